//! The parents that a node could have, each with the round that it would give.

use std::collections::HashSet;
use std::time::Duration;

use serde_json::{Value, json};
use spamway::{Outcome, Time, printable};
use web_time::Instant;

use crate::tree::Tree;

/// Timing one tree visits every node, so a large network has more parents than the user would wait for.
const PATIENCE: Duration = Duration::from_secs(2);

/// In a large network only some parents can be timed, and those that are `drawn` come first.
pub fn offers(best: &Outcome, tree: &Tree, node: usize, drawn: &HashSet<usize>) -> Value {
    let network = best.network();
    let current = tree.parents[node];
    let mut linked: Vec<_> = network.nodes_linked_to(node).collect();
    linked
        .sort_by_key(|parent| (Some(parent.index()) != current, !drawn.contains(&parent.index())));

    let start = Instant::now();
    let mut untried = linked.len();
    let mut offers = Vec::new();
    for parent in linked.iter().take_while(|_| start.elapsed() < PATIENCE) {
        untried -= 1;
        if let Ok(own) = best.with_parents(&tree.with_parent(node, parent.index()).parents) {
            offers.push((own.clush_time(), own.round_time(), parent));
        }
    }
    offers.sort_by_key(|&(clush, time, parent)| (clush, time, Some(parent.index()) != current));

    let offers = offers.iter().map(|(clush, time, parent)| {
        json!({
            "node": parent.index(),
            "name": printable(&parent.name()),
            "time": time.to_string(),
            "clushTime": clush.map(Time::to_f64),
            "isCurrent": Some(parent.index()) == current,
        })
    });
    let linked_nodes = linked.iter().map(|parent| parent.index());
    json!({
        "offers": Value::from_iter(offers),
        "untried": untried,
        "linked": Value::from_iter(linked_nodes.filter(|parent| drawn.contains(parent))),
    })
}
