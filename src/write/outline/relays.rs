//! The rows of a plan over hosts: one for each relay, with its leaves as a node set. If that is too
//! many, siblings that are alike share a row, from the lowest level up.

use std::cmp::Reverse;

use super::row::{Group, Row, is_on, label, rows_of_branches};
use crate::clustershell::{fold, grouped};
use crate::model::{PlanNode, Round};
use crate::support::{counted, printable};

/// Siblings are folded until the rows are no more than this.
const SCREENFUL: usize = 64;
/// A longer node set is told by its first and last names. A row for one relay may take more room.
const LONGEST_SHARED: usize = 40;
const LONGEST_OWN: usize = 500;

pub(super) struct Rows<'a> {
    pub rows: Vec<Row<'a>>,
    /// Whether some relays share a row.
    pub is_folded: bool,
}

/// `None` if the plan needs more than `most` rows however it is folded.
pub(super) fn rows<'a>(round: &'a Round, path: &[PlanNode<'a>], most: usize) -> Option<Rows<'a>> {
    let heights = heights(round);
    let folding = |height, is_by_site| Folding { path, heights: &heights, height, is_by_site };
    let top = heights[round.head().id as usize];
    let mut finest_first =
        (0..top).flat_map(|height| [folding(height, true), folding(height, false)]);
    let folding = finest_first
        .find(|folding| folding.fits(SCREENFUL))
        .or_else(|| Some(folding(top, false)).filter(|coarsest| coarsest.fits(most)))?;

    let rows = rows_of_branches(path, &|group| folding.below(group), &text);
    let relays = heights.iter().filter(|&&height| height > 0).count();
    // The last row of the critical path is a leaf's.
    Some(Rows { is_folded: rows.len() <= relays, rows })
}

/// For each node, the count of links down to its deepest leaf.
fn heights(round: &Round) -> Vec<u32> {
    let mut relays: Vec<_> = round.nodes().filter(|node| node.descendants() > 0).collect();
    relays.sort_unstable_by_key(|relay| Reverse(relay.depth()));

    let mut heights = vec![0; round.network().node_count()];
    for relay in relays {
        let below = relay.children().map(|child| heights[child.id as usize]).max();
        heights[relay.id as usize] = below.unwrap_or_default() + 1;
    }
    heights
}

/// Which siblings count as alike. A node of the critical path always has its own row.
struct Folding<'f, 'a> {
    path: &'f [PlanNode<'a>],
    heights: &'f [u32],
    /// Siblings of one height share a row, up to this height.
    height: u32,
    /// Whether those siblings must also share a site.
    is_by_site: bool,
}

impl<'a> Folding<'_, 'a> {
    fn below(&self, group: &[PlanNode<'a>]) -> Vec<Group<'a>> {
        let children = group.iter().flat_map(|node| node.children());
        let shown = children.filter(|&child| child.descendants() > 0 || is_on(self.path, child));
        let keyed = shown.map(|child| {
            let height = self.heights[child.id as usize];
            let is_alone = height > self.height || is_on(self.path, child);
            let site = self.is_by_site.then(|| child.network().site_of(child.id));
            ((is_alone.then_some(child.id), height, site), child)
        });
        let with_slowest_first = |(_, mut group): (_, Group<'a>)| {
            let slowest = (0..group.len()).min_by_key(|&index| group[index].slack());
            group[..=slowest.unwrap_or_default()].rotate_right(1);
            group
        };
        grouped(keyed).into_iter().map(with_slowest_first).collect()
    }

    fn fits(&self, most_rows: usize) -> bool {
        let mut waiting = vec![vec![self.path[0]]];
        for _ in 0..=most_rows {
            let Some(group) = waiting.pop() else { return true };
            waiting.extend(self.below(&group));
        }
        false
    }
}

fn text(group: &[PlanNode]) -> (String, String) {
    let (label, longest) = match *group {
        [leaf] if leaf.descendants() == 0 && leaf.depth() > 0 => {
            (format!("{} (last to reply)", label(leaf)), LONGEST_OWN)
        }
        [relay] => (label(relay), LONGEST_OWN),
        _ => {
            let names = node_set(group.to_vec(), LONGEST_SHARED).unwrap_or_else(|ends| ends);
            (format!("{}: {names}", counted(group.len(), "relay")), LONGEST_SHARED)
        }
    };

    let children = group.iter().flat_map(|node| node.children());
    let leaves: Vec<_> = children.filter(|child| child.descendants() == 0).collect();
    let count = counted(leaves.len(), "host");
    (label, node_set(leaves, longest).unwrap_or_else(|ends| format!("{count}: {ends}")))
}

/// The nodes as a node set, or their first and last names if the set is longer than `longest`.
fn node_set(mut nodes: Vec<PlanNode>, longest: usize) -> Result<String, String> {
    nodes.sort_unstable_by_key(|node| node.id);
    match (fold(nodes.iter().map(|node| node.name())), &nodes[..]) {
        (set, [first, .., last]) if set.len() > longest => {
            Err(format!("{} … {}", first.shown(), last.shown()))
        }
        (_, [only]) => Ok(only.shown()),
        (set, _) => Ok(printable(&set).into_owned()),
    }
}
