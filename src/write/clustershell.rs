//! The plan as ClusterShell's `topology.conf`.

use std::io::{self, Write};

use super::cluster::{check_names, refusal};
use super::verdict;
use crate::clustershell::{
    NAME_RULE, fold, is_taken_as_it_is, mixed_paddings, short_form, short_host_name,
};
use crate::model::{PlanNode, Round};
use crate::result::Solution;
use crate::support::{Warning, WarningKind, quoted};

pub(super) fn warnings(solution: &Solution) -> Vec<Warning> {
    let network = solution.plan().network();
    let mut warnings = Vec::new();
    if !network.has_send_times() {
        let message = "this plan has no send time, so under clush it may be slower than no tree; `--for clush` counts what each connection costs";
        warnings.push(Warning::new(WarningKind::Tool, message));
    }
    if let Some(names) = mixed_paddings(network.nodes().map(|node| node.name())) {
        let [one, other] = names.map(|name| quoted(&name));
        let message = format!(
            "{one} and {other} are padded differently; ClusterShell 1.8 gives such names one padding, and would run on other hosts"
        );
        warnings.push(Warning::new(WarningKind::Tool, message));
    }
    warnings
}

pub(super) fn notes(solution: &Solution) -> Vec<String> {
    let head = solution.plan().head().name();
    match short_form(&head) {
        Some(short) => vec![format!("wrote the head by its short name {}", quoted(short))],
        None => Vec::new(),
    }
}

/// The name by which clush knows the head.
fn root_name(round: &Round) -> io::Result<String> {
    let head = round.head().name();
    let Some(short) = short_host_name(&head) else {
        let message = format!(
            "expected a host name for ClusterShell's head, found the address {}",
            quoted(&head)
        );
        return Err(refusal(
            message,
            "give `--head NAME`, with the name that `hostname -s` prints where clush is to run",
        ));
    };
    if short != head && round.nodes().any(|node| node.name() == short) {
        let message = format!(
            "expected one host with the head's short name, found both {} and {}",
            quoted(short),
            quoted(&head)
        );
        return Err(refusal(message, "list the head once, or choose another with `--head`"));
    }
    Ok(short.to_owned())
}

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    check_names(round, "ClusterShell", NAME_RULE, is_taken_as_it_is)?;
    if round.node_count() == 1 {
        let message = "expected a plan of two nodes or more for ClusterShell, found only the head";
        return Err(refusal(message.to_owned(), "run `clush` without `--topology`"));
    }
    let head = root_name(round)?;

    for line in verdict::times(solution) {
        writeln!(out, "# {line}")?;
    }
    if let Some(advice) = verdict::describe_small_calls(solution.under_clush()) {
        writeln!(out, "# {advice}")?;
    }
    writeln!(out, "# Run clush on the head: `hostname -s` there must print {head}.")?;

    writeln!(out, "[routes]")?;
    // The line `a,b: c,d` lets either of `a` and `b` serve either child, so only a relay and its
    // standby may share a line.
    for parent in [round.head()].into_iter().chain(round.relays()) {
        let name = if parent.depth() == 0 { head.as_str().into() } else { parent.name() };
        let standby =
            parent.standby().map_or(String::new(), |standby| format!(",{}", standby.name()));
        writeln!(out, "{name}{standby}: {}", fold(parent.children().map(PlanNode::name)))?;
    }
    Ok(())
}
