//! Tools that know nothing of networks or plans.

mod buffer;
mod decimal;
mod error;
pub(crate) mod formula_guard;
mod memory;
pub(crate) mod parallel;
mod place;
mod random;
mod text;
mod vector;
mod warning;
mod watch;

pub(crate) use buffer::*;
pub(crate) use decimal::*;
pub use error::*;
pub(crate) use memory::*;
pub use place::*;
pub(crate) use random::*;
pub use text::*;
pub(crate) use vector::*;
pub use warning::*;
pub use watch::*;
