//! JSON networks.

mod value;

pub(super) use value::{Value, start_of_json};
