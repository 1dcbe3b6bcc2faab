//! From an input's bytes to text, and the text's parts with their places.

pub(super) mod cell;
pub(super) mod decode;
pub(super) mod input;
pub(super) mod json;
pub(super) mod tally;
pub(super) mod units;
