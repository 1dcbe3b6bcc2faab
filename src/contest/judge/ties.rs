//! The ways in which a program may break the ties that its mistake leaves open.

use crate::support::Random;

/// A heap breaks ties in no simple order, so this many shuffles stand for the heaps.
const SHUFFLES: u64 = 58;

#[derive(Clone, Copy)]
pub(super) enum Ties {
    OldestFirst,
    NewestFirst,
    LowestNode,
    HighestNode,
    Cheapest,
    Dearest,
    Shuffled(u64),
}

impl Ties {
    pub fn all() -> impl Iterator<Item = Ties> {
        use Ties::{Cheapest, Dearest, HighestNode, LowestNode, NewestFirst, OldestFirst};
        let plain = [OldestFirst, NewestFirst, LowestNode, HighestNode, Cheapest, Dearest];
        plain.into_iter().chain((0..SHUFFLES).map(Ties::Shuffled))
    }

    /// Of nodes that tie, the one with the least rank goes first. `position` is the node's place in a queue.
    pub fn rank(self, position: usize, node: usize, cost: u32) -> u64 {
        match self {
            Ties::OldestFirst => position as u64,
            Ties::NewestFirst => !(position as u64),
            Ties::LowestNode => node as u64,
            Ties::HighestNode => !(node as u64),
            Ties::Cheapest => u64::from(cost),
            Ties::Dearest => !u64::from(cost),
            Ties::Shuffled(shuffle) => Random::new(shuffle << 32 | node as u64).next(),
        }
    }
}
