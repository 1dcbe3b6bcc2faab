//! Finds the request-and-reply tree with the shortest round.
//!
//! ```
//! use spamway::{Input, Network, ReadOptions, SolveOptions, solve};
//!
//! let input = Input::from_bytes("sample", "3\n0 2 1 3\n50 1 0\n7 1 3\n3 2 0 2\n");
//! let network = Network::read(input, &ReadOptions::default())?;
//! let solution = solve(&network, &SolveOptions::default())?;
//! assert_eq!(solution.round_time().to_string(), "70");
//! # Ok::<(), spamway::Error>(())
//! ```

mod buffer;
mod check;
mod decimal;
mod error;
mod formula_guard;
mod generate;
mod network;
mod parallel;
mod place;
mod plan;
mod random;
mod read;
mod round;
mod solution;
mod solve;
mod text;
mod time;
mod validate;
mod vector;
mod watch;
mod write;

pub use check::check;
pub use error::{Error, ErrorKind, Warning};
pub use generate::{Shape, generate};
pub use network::{LinkRule, Network, NetworkBuilder};
pub use place::Place;
pub use plan::Plan;
pub use read::{Format, Input, ReadOptions};
pub use round::{PlanNode, Round};
pub use solution::{Comparison, Solution};
pub use solve::{Head, SolveOptions, solve};
pub use time::Time;
pub use validate::{Finding, validate};
pub use watch::{Stage, Watcher};
pub use write::PlanFormat;
