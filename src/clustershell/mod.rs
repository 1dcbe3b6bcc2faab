//! What is true of ClusterShell alone.

pub(crate) mod ranges;
