//! The few lines that an operator needs once a plan is in a file.

use std::path::Path;

use super::shape::TreeShape;
use super::verdict::{describe_rack_loss, describe_small_calls, headline};
use crate::clustershell::fold;
use crate::model::{PlanNode, Round};
use crate::result::Solution;
use crate::support::{for_shell, printable};

/// A longer node set is no help on the screen, so the command takes the hosts from the file.
const LONGEST_NODE_SET: usize = 72;
/// Linux allows 128 KiB for one argument, and `nodeset` may fold less well than we do.
const LONGEST_ARGUMENT: usize = 16 << 10;

pub(super) fn lines(solution: &Solution, topology: Option<&Path>) -> Vec<String> {
    let round = Round::play(solution.plan());
    let shape = TreeShape::of(&round);

    let mut lines = Vec::new();
    if let Some(under_clush) = solution.describe_clush() {
        lines.push(followed_by(under_clush, describe_small_calls(solution.under_clush())));
    } else {
        lines.push(followed_by(headline(solution), shape.describe_star(solution)));
        if let Some(replays) = solution.describe_replays() {
            lines.push(replays);
        }
    }

    lines.push(shape.describe_relays(solution));
    lines.extend(solution.plan().worst_rack_loss().as_ref().map(describe_rack_loss));
    if let Some(path) = topology {
        lines.push(format!("Run: {}", clush_command(solution, &round, path)));
    }
    lines
}

fn followed_by(sentence: String, next: Option<String>) -> String {
    match next {
        Some(next) => format!("{sentence} {next}"),
        None => sentence,
    }
}

fn clush_command(solution: &Solution, round: &Round, topology: &Path) -> String {
    let file = as_argument(topology);
    let window = match (solution.under_clush(), solution.rules().fanout) {
        (Some(_), Some(window)) => format!(" -f {}", window.max(1)),
        _ => String::new(),
    };
    let clush = format!("clush --topology {file}{window} -S");
    // A user's own comments and sections may have colons too.
    let script = if solution.extras().user_text.is_blank() {
        "s/^[^#]*: //p"
    } else {
        r"/^\[routes]/,/^\[/s/^[^#;[]*: //p"
    };
    let hosts = format!("sed -n '{script}' {file}");

    let targets = fold(round.nodes().filter(|node| node.depth() > 0).map(PlanNode::name));
    if targets.len() <= LONGEST_NODE_SET {
        format!("{clush} -w '{targets}' COMMAND")
    } else if targets.len() <= LONGEST_ARGUMENT {
        format!("{clush} -w \"$({hosts} | nodeset -f)\" COMMAND")
    } else {
        format!("{hosts} | {clush} -n --hostfile /dev/stdin COMMAND")
    }
}

/// The path as one word of a POSIX shell, which no program takes for an option.
fn as_argument(path: &Path) -> String {
    let path = path.to_string_lossy();
    let prefix = if path.starts_with('-') { "./" } else { "" };
    for_shell(&format!("{prefix}{}", printable(&path))).into_owned()
}
