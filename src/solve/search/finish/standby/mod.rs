//! A standby for every relay: a leaf beside the relay that has a link to each of its children.

mod families;
mod pair;
mod racks;

pub(crate) use pair::pair;
pub(crate) use racks::{can_split_a_pair, split_over_racks};

use crate::model::{Network, NodeId};
use crate::support::{Error, ErrorKind};

pub(crate) const WHAT_IT_NEEDS: &str = "a standby is a leaf with the same parent as its relay, and a link to each of the relay's children; it counts as a child";

pub(crate) fn none_found(network: &Network, relay: NodeId) -> Error {
    let relay = network.shown(relay);
    let message = format!("no plan was found in which every relay has a standby: {relay} has none");
    Error::new(ErrorKind::NoPlanFound, message).with_help(WHAT_IT_NEEDS)
}
