//! Tables as consoles and pages print them.

mod bars;

pub(crate) use bars::{find, is_rule};
