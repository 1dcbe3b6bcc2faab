//! The node that reaches the most others.
//!
//! Only a source component, one with no link into it, can reach the most. No linear method is known
//! for counting what each of them reaches. So each gets an upper bound, the most promising are
//! counted 64 at a time, and the counting ends when no bound can beat the best count.

use std::cmp::Reverse;

use super::components::{Component, components};
use super::hosts;
use crate::model::{Graph, NodeId};

/// One bit for each source of a batch.
type Sources = u64;

/// The first node that reaches the most nodes, and how many that is.
pub(crate) fn widest_reach(graph: &Graph) -> (NodeId, usize) {
    if let Some(sites) = graph.sites() {
        return hosts::widest_reach(graph, sites);
    }
    if first_reaches_all(graph) {
        return (0, graph.node_count());
    }

    let components = components(graph);
    let rank = |source: usize, count| (count, Reverse(components[source].first_node));
    let mut sources = bounded_sources(&components);
    sources.sort_unstable_by_key(|&(source, bound)| Reverse(rank(source, bound)));

    let mut widest = (0, Reverse(0));
    for batch in sources.chunks(Sources::BITS as usize) {
        if rank(batch[0].0, batch[0].1) < widest {
            break;
        }
        for (&(source, _), count) in batch.iter().zip(count_reach(&components, batch)) {
            widest = widest.max(rank(source, count));
        }
    }
    let (count, Reverse(node)) = widest;
    (node, count)
}

/// The usual case, which needs no components.
fn first_reaches_all(graph: &Graph) -> bool {
    let mut is_reached = vec![false; graph.node_count()];
    is_reached[0] = true;
    let mut waiting = vec![0];
    let mut count = 1;
    while count < graph.node_count()
        && let Some(node) = waiting.pop()
    {
        for contact in graph.contacts(node) {
            if !std::mem::replace(&mut is_reached[contact as usize], true) {
                waiting.push(contact);
                count += 1;
            }
        }
    }
    count == graph.node_count()
}

/// Each source component, with a number of nodes that its reach does not exceed.
fn bounded_sources(components: &[Component]) -> Vec<(usize, usize)> {
    let mut is_source = vec![true; components.len()];
    let mut below_sources = 0;
    for &successor in components.iter().flat_map(|component| &component.successors) {
        if std::mem::take(&mut is_source[successor]) {
            below_sources += components[successor].size;
        }
    }

    // The sum counts a node once for each way to it, so it is exact on a tree.
    let mut bounds: Vec<usize> = Vec::with_capacity(components.len());
    for component in components {
        let below: usize = component.successors.iter().map(|&successor| bounds[successor]).sum();
        bounds.push(component.size + below.min(below_sources));
    }
    bounds.into_iter().enumerate().filter(|&(index, _)| is_source[index]).collect()
}

/// How many nodes each source of the batch reaches.
fn count_reach(components: &[Component], batch: &[(usize, usize)]) -> Vec<usize> {
    let mut reached_by: Vec<Sources> = vec![0; components.len()];
    for (bit, &(source, _)) in batch.iter().enumerate() {
        reached_by[source] |= 1 << bit;
    }

    // Counting by whole bytes of the set takes 8 additions for a component, and not 64.
    let mut sizes_by_byte = [[0; 256]; size_of::<Sources>()];
    for (index, component) in components.iter().enumerate().rev() {
        let sources = reached_by[index];
        if sources == 0 {
            continue;
        }
        for &successor in &component.successors {
            reached_by[successor] |= sources;
        }
        for (sizes, byte) in sizes_by_byte.iter_mut().zip(sources.to_le_bytes()) {
            sizes[usize::from(byte)] += component.size;
        }
    }

    let count = |bit: usize| {
        let bytes_with_bit = (0..256).filter(|byte| byte >> (bit % 8) & 1 == 1);
        bytes_with_bit.map(|byte| sizes_by_byte[bit / 8][byte]).sum()
    };
    (0..batch.len()).map(count).collect()
}
