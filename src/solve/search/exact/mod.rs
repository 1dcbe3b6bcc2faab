//! Methods that prove their result, and so suit small or easy networks.

pub(super) mod branch;
pub(super) mod subsets;
