//! Holding a contest file to the contest's own limits.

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
}

/// Lists, in line order, where a contest file breaks the contest's limits or is odd.
///
/// # Errors
/// If the input is not a contest file at all.
pub fn validate(input: Input) -> Result<Vec<Finding>> {
    let ContestFile { network, header_line, node_lines, extras } = ContestFile::read(input)?;
    let extra = |(line, what)| Finding {
        line,
        is_breach: false,
        message: format!("the file has {what}, which a plain solution cannot read"),
    };
    let mut findings: Vec<_> = extras.into_iter().map(extra).collect();
    let n = network.node_count() - 1;
    if !(1..=GREATEST_N).contains(&n) {
        let message = format!("expected n from 1 to {GREATEST_N}, found {n}");
        findings.push(Finding { line: header_line, is_breach: true, message });
    }
    for warning in network.warnings() {
        findings.push(Finding {
            line: header_line,
            is_breach: false,
            message: warning.to_string(),
        });
    }

    let mutual = network.graph().relinked(LinkRule::Mutual);
    let routes = quickest_routes(network.graph(), 0);
    for (node, line) in network.node_ids().zip(node_lines) {
        let mut report = |is_breach, message| findings.push(Finding { line, is_breach, message });
        match network.lag(node) {
            lag if node == 0 && lag > Time::ZERO => {
                report(true, format!("expected lag 0 for the head Z0, found {lag}"))
            }
            lag if lag > GREATEST_LAG.into() => {
                report(true, format!("expected a lag below 1000 for Z{node}, found {lag}"))
            }
            _ => {}
        }
        if routes.parents.get(node).is_none() {
            report(true, format!("Z0 cannot reach Z{node}"));
        }
        for note in odd_contacts(
            node,
            &network.graph().contacts(node).collect::<Vec<_>>(),
            mutual.view().contacts(node),
        ) {
            report(false, note);
        }
    }
    findings.sort_by_key(Finding::line);
    Ok(findings)
}

fn odd_contacts(node: NodeId, contacts: &[NodeId], sorted_mutual: &[NodeId]) -> Vec<String> {
    let mut sorted = contacts.to_vec();
    sorted.sort_unstable();
    let (mut one_sided, mut repeated) = (Vec::new(), Vec::new());
    for run in sorted.chunk_by(|first, second| first == second).filter(|run| run[0] != node) {
        one_sided.extend(sorted_mutual.binary_search(&run[0]).is_err().then_some(run[0]));
        repeated.extend(run.get(1));
    }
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
