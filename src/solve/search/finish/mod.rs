//! What is done to a plan once its round is short.

pub(crate) mod neighbours;
pub(crate) mod relays;
pub(crate) mod standby;
