//! What is true of ClusterShell 1.10.1 alone: its node sets, its `topology.conf`, its router and its
//! costs. This uses only `model/` and `support/`.

pub(crate) mod conf;
pub(crate) mod costs;
pub(crate) mod fold;
pub(crate) mod names;
pub(crate) mod node_set;
mod ranges;
pub(crate) mod router;
