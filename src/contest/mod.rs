//! Tools for those who set or practise the contest problem.

pub(crate) mod generate;
pub(crate) mod judge;
pub(crate) mod one_sided;
pub(crate) mod validate;
