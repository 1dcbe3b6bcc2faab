//! What is true of ClusterShell 1.10.1 alone: its node sets, its `topology.conf`, its router and its
//! costs. This uses only `model/` and `support/`.

mod conf;
mod costs;
mod fold;
mod names;
mod node_set;
mod ranges;
mod router;

pub(crate) use conf::*;
pub(crate) use costs::*;
pub(crate) use fold::*;
pub(crate) use names::*;
pub(crate) use node_set::*;
pub(crate) use router::*;
