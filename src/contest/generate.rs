//! Made-up contest networks: connected, mutual, and the same for a seed on every platform.

use std::fmt;

use crate::model::{LinkRule, ListedLink, NodeId, PackedTime, TimeStore, assemble};
use crate::support::{Error, Random, Result};

/// The layout of a generated network.
///
/// A trap makes a solver with the mistake that it is named for give a wrong answer. That takes
/// `n` of 4 or more; below that it is a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Random links, about 16 a node, over a random tree.
    Sparse,
    /// Half of all pairs linked.
    Dense,
    /// A square lattice with the head in a corner.
    Grid,
    /// One path from the head.
    Chain,
    /// Every node linked to the head alone.
    Star,
    /// New nodes prefer nodes that have many links already.
    Hubs,
    /// The route with the fewest hops is slow.
    TrapFewestHops,
    /// A relay's lag must be counted twice.
    TrapLagOnce,
    /// A queue ordered by `cost + lag` takes the wrong relay first.
    TrapQueueOrder,
}

impl Shape {
    /// The least `n` that has room for the shape. [`generate`] makes something plainer below that.
    pub fn least_n(self) -> u32 {
        match self {
            Shape::TrapFewestHops | Shape::TrapLagOnce | Shape::TrapQueueOrder => 4,
            Shape::Grid => 3,
            _ => 1,
        }
    }
}

/// Building takes about 36 bytes a link.
const MOST_LINKS: u64 = 200_000_000;
const LINKS_PER_NODE: u32 = 8;
const LAG_LIMIT: u32 = 1000;

/// Makes a network of `n` nodes besides the head. Its `Display` is the contest format.
///
/// # Errors
/// If `n` is 0, or the network would have more than 200 million links.
pub fn generate(shape: Shape, n: u32, seed: u64) -> Result<impl fmt::Display + use<>> {
    let size = u64::from(n);
    let link_count = match shape {
        Shape::Dense => size * size / 4,
        Shape::Sparse | Shape::Hubs => size * u64::from(LINKS_PER_NODE),
        Shape::Grid => size * 2,
        _ => size,
    };
    if n == 0 {
        return Err(Error::input("expected N of 1 or more, found 0"));
    }
    if link_count > MOST_LINKS {
        let found = format!("that N = {n} would make about {link_count}");
        return Err(Error::expected(format!("at most {MOST_LINKS} links"), found));
    }

    let mut generator = Generator { random: Random::new(seed), lags: vec![0], links: Vec::new() };
    match shape {
        Shape::TrapFewestHops | Shape::TrapLagOnce | Shape::TrapQueueOrder
            if n >= shape.least_n() =>
        {
            generator.trap(shape, n)
        }
        _ => generator.plain(shape, n),
    }

    let Generator { lags, links, .. } = generator;
    let adjacency = assemble(lags.len(), &links, LinkRule::Either, &TimeStore::default()).adjacency;
    Ok(fmt::from_fn(move |f| {
        writeln!(f, "{n}")?;
        for (node, lag) in (0..).zip(&lags) {
            let contacts = adjacency.view().contacts(node);
            write!(f, "{lag} {}", contacts.len())?;
            for contact in contacts {
                write!(f, " {contact}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }))
}

struct Generator {
    random: Random,
    lags: Vec<u32>,
    links: Vec<ListedLink>,
}

impl Generator {
    fn link(&mut self, from: NodeId, to: NodeId) {
        self.links.push(ListedLink { from, to, latency: PackedTime(0) });
    }

    /// Links each new node to at least one before it, which keeps the network connected.
    fn plain(&mut self, shape: Shape, n: u32) {
        let side = n.isqrt() + 1;
        // Small networks get fewer links, or they would be dense.
        let most_links = LINKS_PER_NODE.min(2 + n / 50);

        for node in 1..=n {
            self.lags.push(self.random.below(LAG_LIMIT));
            let mut contacts = Vec::new();
            match shape {
                Shape::Sparse => {
                    contacts.push(self.random.below(node));
                    contacts.extend((1..most_links).map(|_| self.random.below(n + 1)));
                }
                Shape::Dense => contacts.extend(
                    (0..node).filter(|&other| other + 1 == node || self.random.below(2) == 0),
                ),
                Shape::Grid => {
                    if node % side > 0 {
                        contacts.push(node - 1);
                    }
                    if node >= side {
                        contacts.push(node - side);
                    }
                }
                Shape::Star => contacts.push(0),
                Shape::Hubs => contacts.extend((0..most_links).map(|_| self.end_of_any_link())),
                _ => contacts.push(node - 1),
            }
            for contact in contacts {
                self.link(node, contact);
            }
        }
    }

    /// A random node, whose chance grows with its links. It is the head while there are no links.
    fn end_of_any_link(&mut self) -> NodeId {
        let Some(link) = self.random.pick(&self.links) else { return 0 };
        if self.random.below(2) == 0 { link.from } else { link.to }
    }

    /// Z4 answers last, by Z1 or by Z2 and Z3. The second route is quicker, and looks slower to
    /// the mistaken solver. The other nodes are too quick to hide that.
    fn trap(&mut self, shape: Shape, n: u32) {
        let third = if shape == Shape::TrapLagOnce { 0 } else { self.random.below(100) };
        // The extra hop costs 20, so Z1 loses once its lag is more than 10 over Z3's. Counted
        // once, it seems to win until it is 20 over.
        let excess = if shape == Shape::TrapFewestHops { 100 } else { 11 + self.random.below(9) };
        self.lags.extend([third + excess, 0, third, 900 + self.random.below(100)]);
        for (from, to) in [(0, 1), (1, 4), (0, 2), (2, 3), (3, 4)] {
            self.link(from, to);
        }

        let mut relays = vec![0];
        for node in 5..=n {
            self.lags.push(self.random.below(100));
            let parent = self.random.pick(&relays).unwrap_or(0);
            self.link(parent, node);
            if parent == 0 {
                relays.push(node);
            }
        }
    }
}
