//! What the other folders pass to each other. Each type guards its own fields.

mod loss;
mod network;
mod plan;
mod replay;
mod round;
mod solution;
mod time;
mod unit;
mod verify;

pub use network::*;
pub use plan::*;
pub(crate) use replay::*;
pub use round::*;
pub use solution::*;
pub use time::*;
pub use unit::*;
