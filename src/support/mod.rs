//! Tools that know nothing of networks or plans.

pub(crate) mod buffer;
pub(crate) mod decimal;
pub(crate) mod error;
pub(crate) mod formula_guard;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod place;
pub(crate) mod random;
pub(crate) mod text;
pub(crate) mod vector;
pub(crate) mod warning;
pub(crate) mod watch;
