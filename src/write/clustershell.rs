//! The plan as ClusterShell's `topology.conf`.

use std::io::{self, Write};

use super::cluster::{check_names, refusal};
use super::verdict;
use crate::clustershell::fold::fold;
use crate::clustershell::names::{RULE, is_taken_as_it_is};
use crate::model::round::{PlanNode, Round};
use crate::model::solution::Solution;
use crate::support::text::quoted;
use crate::support::warning::{Warning, WarningKind};

pub(super) fn warnings(solution: &Solution) -> Vec<Warning> {
    let no_send_time = "this plan has no send time, so under clush it may be slower than no tree; `--for clush` counts what each connection costs";
    let head = solution.plan.head().name();
    let dotted_head = || {
        format!(
            "clush refuses a head with a dot in its name, as {} has; call the head by its short name (`hostname -s`)",
            quoted(&head)
        )
    };
    let messages = [
        (!solution.plan.network().has_send_times()).then(|| no_send_time.to_owned()),
        head.contains('.').then(dotted_head),
    ];
    messages.into_iter().flatten().map(|message| Warning::new(WarningKind::Tool, message)).collect()
}

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    check_names(round, "ClusterShell", RULE, is_taken_as_it_is)?;
    if round.node_count() == 1 {
        let message = "expected a plan of two nodes or more for ClusterShell, found only the head";
        return Err(refusal(message.to_owned(), "run `clush` without `--topology`"));
    }
    let head = round.head().name();
    for line in solution.describe_clush().into_iter().chain([verdict::headline(solution)]) {
        writeln!(out, "# {line}")?;
    }
    writeln!(out, "# Run clush on the head: `hostname -s` there must print {head}.")?;
    if head.contains('.') {
        writeln!(
            out,
            "# A short host name has no dot, so rename the head below before you use this file."
        )?;
    }
    writeln!(out, "[routes]")?;
    // `a,b: c,d` makes a pool in which either serves either, so only a relay and its standby share a line.
    let relays = round.nodes().filter(|node| node.depth() > 0 && node.children().len() > 0);
    for parent in [round.head()].into_iter().chain(relays) {
        let standby =
            parent.standby().map_or(String::new(), |standby| format!(",{}", standby.name()));
        writeln!(
            out,
            "{}{standby}: {}",
            parent.name(),
            fold(parent.children().map(PlanNode::name))
        )?;
    }
    Ok(())
}
