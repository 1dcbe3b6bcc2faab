//! Data that a program holds in arrays.

mod array;

pub(crate) use array::Array;
