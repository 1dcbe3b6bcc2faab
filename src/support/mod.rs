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

pub(crate) use buffer::Buffer;
pub(crate) use decimal::{Decimal, POWERS_OF_TEN};
pub(crate) use error::{Detail, Result};
pub use error::{Error, ErrorKind};
pub(crate) use memory::{check_room, out_of_memory, reserve};
pub use place::Place;
pub(crate) use place::{Span, line_of, span_within};
pub(crate) use random::Random;
pub use text::printable;
pub(crate) use text::{
    counted, first_few, first_line, first_of, for_shell, is_blank, is_unprintable, loosely, quoted,
    route, short_name, split_route,
};
pub(crate) use vector::{prefetch, room_for_numbers, scan_numbers};
pub use warning::{Warning, WarningKind};
pub(crate) use watch::Watch;
pub use watch::{Stage, Watcher};
