//! Methods that prove their result, and so suit small or easy networks.

pub(super) mod branch;
pub(crate) mod every_tree;
pub(super) mod subsets;
