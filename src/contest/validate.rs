//! Holding a contest file to the contest's own limits.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::judge::case::{GREATEST_LAG, GREATEST_N};
use crate::model::{LinkRule, NodeId, Time};
use crate::read::{ContestFile, Input};
use crate::solve::quickest_routes;
use crate::support::{Result, first_few};

/// A breach of the contest's limits, or a note on something odd that is allowed.
#[derive(Clone, Debug, derive_more::Display)]
#[display("line {line}: {}: {message}", if *is_breach { "breach" } else { "note" })]
pub struct Finding {
    line: usize,
    is_breach: bool,
    message: String,
}

impl Finding {
    /// The line that it is about, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// True for a breach and false for a note.
    pub fn is_breach(&self) -> bool {
        self.is_breach
    }

    fn breach(line: usize, message: String) -> Finding {
        Finding { line, is_breach: true, message }
    }

    fn note(line: usize, message: String) -> Finding {
        Finding { line, is_breach: false, message }
    }
}

/// Lists, in line order, where a contest file breaks the contest's limits or is odd.
///
/// # Errors
/// If the input is not a contest file at all.
pub fn validate(input: Input) -> Result<Vec<Finding>> {
    let ContestFile { network, header_line, node_lines, empty_lines, extras } =
        ContestFile::read(input)?;

    let mut findings = Vec::new();
    for (line, what) in extras {
        let message = format!("the file has {what}, which a plain solution cannot read");
        findings.push(Finding::note(line, message));
    }
    let n = network.node_count() - 1;
    if !(1..=GREATEST_N).contains(&n) {
        let message = format!("expected n from 1 to {GREATEST_N}, found {n}");
        findings.push(Finding::breach(header_line, message));
    }
    for warning in network.warnings() {
        findings.push(Finding::note(header_line, warning.to_string()));
    }
    findings.extend(layout_breaches(header_line, &node_lines));
    let empty =
        |line| Finding::breach(line, "expected a line of numbers, found an empty one".to_owned());
    findings.extend(empty_lines.into_iter().map(empty));

    let mutual = network.graph().relinked(LinkRule::Mutual);
    let routes = quickest_routes(network.graph(), 0);
    for (node, line) in network.node_ids().zip(node_lines.iter().map(|lines| *lines.start())) {
        if let Some(message) = wrong_lag(node, network.lag(node)) {
            findings.push(Finding::breach(line, message));
        }
        if routes.parents.get(node).is_none() {
            findings.push(Finding::breach(line, format!("Z0 cannot reach Z{node}")));
        }
        let contacts = network.graph().contacts(node).sorted().collect_vec();
        for message in odd_contacts(node, &contacts, mutual.view().contacts(node)) {
            findings.push(Finding::note(line, message));
        }
    }

    findings.sort_by_key(Finding::line);
    Ok(findings)
}

/// The statement gives n and each node a line of its own, and a solution may read the file by lines.
fn layout_breaches(header_line: usize, node_lines: &[RangeInclusive<usize>]) -> Vec<Finding> {
    let line_before = [header_line].into_iter().chain(node_lines.iter().map(|lines| *lines.end()));
    let breaches =
        node_lines.iter().zip(line_before).enumerate().filter_map(|(node, (lines, before))| {
            let found = if *lines.start() > before {
                (lines.start() < lines.end())
                    .then(|| format!("its last number on line {}", lines.end()))?
            } else if node == 0 {
                "it beside n".to_owned()
            } else {
                format!("it beside Z{}", node - 1)
            };
            Some(Finding::breach(
                *lines.start(),
                format!("expected Z{node} on one line of its own, found {found}"),
            ))
        });
    breaches.dedup_by(|one, other| one.line == other.line).collect()
}

fn wrong_lag(node: NodeId, lag: Time) -> Option<String> {
    if node == 0 && lag > Time::ZERO {
        Some(format!("expected lag 0 for the head Z0, found {lag}"))
    } else if lag > GREATEST_LAG.into() {
        Some(format!("expected a lag below 1000 for Z{node}, found {lag}"))
    } else {
        None
    }
}

/// Notes on the node's `contacts`, of which the `mutual` ones list the node too. Both must be sorted.
fn odd_contacts(node: NodeId, contacts: &[NodeId], mutual: &[NodeId]) -> Vec<String> {
    let others = || contacts.iter().copied().filter(|&other| other != node);
    let repeated = others().duplicates().collect_vec();
    let one_sided = others().dedup().filter(|other| mutual.binary_search(other).is_err()).collect();

    let mut notes = Vec::new();
    if contacts.contains(&node) {
        notes.push(format!("Z{node} lists itself"));
    }
    for (others, oddity) in [(repeated, "more than once"), (one_sided, "but is not listed back")] {
        if !others.is_empty() {
            let names = first_few(others.iter().map(|other| format!("Z{other}")));
            notes.push(format!("Z{node} lists {names} {oddity}"));
        }
    }
    notes
}
