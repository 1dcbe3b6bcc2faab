//! An outcome as the page shows it.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value, json};
use spamway::{Failure, FailureKind, Note, Outcome, PlanFormat, Shown};

use crate::drawing::{MOST_DRAWN, Opened};
use crate::round::round;

/// With more unused links than this, the picture shows only those of the chosen node.
const MOST_UNUSED_LINKS: usize = 8;
const USE_THE_COMMAND: &str = "the command `spamway plan` takes far larger networks than this page";

/// A plan for hosts is summed up as the command does once it has saved the `topology`.
pub fn answer(outcome: &Outcome, topology: Option<&Path>) -> Value {
    let best = outcome.solution();
    let network = outcome.network();
    let mut remarks = match topology {
        Some(path) => best.describe_saved(PlanFormat::ClusterShell, path),
        None => best.remarks(Shown::Drawing),
    };
    let run = topology.and_then(|_| remarks.pop());

    json!({
        "kind": "answer",
        "unit": network.unit().map(|unit| unit.to_string()),
        "isOptimal": best.is_optimal(),
        "isContest": network.is_contest(),
        "lowerBound": best.lower_bound().to_string(),
        "remarks": remarks,
        "run": run,
        "read": best.describe_input(),
        "notes": notes(outcome.notes()),
        "links": if topology.is_some() { Vec::new() } else { links_if_few(outcome) },
        "round": round(best, &Opened::new(), &HashSet::new(), topology.is_some()),
    })
}

fn links_if_few(outcome: &Outcome) -> Vec<[usize; 2]> {
    let network = outcome.network();
    if network.node_count() > MOST_DRAWN {
        return Vec::new();
    }

    let too_many = network.node_count() + MOST_UNUSED_LINKS;
    let links = network.links().map(|link| [link.from().index(), link.to().index()]);
    let links: Vec<_> = links.take(too_many).collect();
    if links.len() < too_many { links } else { Vec::new() }
}

pub fn refusal(failure: &Failure) -> Value {
    let error = failure.error();
    let place = error.place().map(|place| {
        let text = place.excerpt();
        let marked = place.marked();
        let excerpt = [&text[..marked.start], &text[marked.clone()], &text[marked.end..]];
        json!({"line": place.line(), "column": place.column(), "excerpt": excerpt})
    });
    json!({
        "kind": "refusal",
        "message": error.message(),
        "help": if failure.kind() == FailureKind::Memory { Some(USE_THE_COMMAND) } else { error.help() },
        "file": error.file(),
        "place": place,
        "notes": notes(failure.notes()),
    })
}

fn notes(notes: &[Note]) -> Value {
    notes
        .iter()
        .map(|note| json!({"text": note.to_string(), "isWarning": note.is_warning()}))
        .collect()
}
