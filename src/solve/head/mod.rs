//! Choosing the head: first the part of the network to cover, and then the best head for it.

mod best;
mod components;
mod hosts;
mod reach;

pub(super) use best::best_peer_of;
pub(super) use reach::widest_reach;
