//! The plan as ClusterShell's `topology.conf`.

use std::collections::HashMap;
use std::io::{self, Write};

use super::cluster::{check_names, refusal};
use super::verdict;
use crate::clustershell::{
    NAME_RULE, SETTINGS_COMMENT, UserText, fold, is_taken_as_it_is, mixed_paddings, short_form,
    short_host_name,
};
use crate::model::{PlanNode, Round};
use crate::result::Solution;
use crate::support::{Warning, WarningKind, is_unprintable, quoted};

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
    let header = header(solution, &head)?;

    let user_text = &solution.extras().user_text;
    let mut lines = [&user_text.above_header[..], &header, &user_text.above_routes].concat();
    lines.push(format!("[routes]{}", user_text.beside_heading));
    lines.extend(routes(round, &head, user_text));

    let line_end = if user_text.has_crlf { "\r\n" } else { "\n" };
    for line in lines.iter().chain(&user_text.below_routes) {
        write!(out, "{line}{line_end}")?;
    }
    Ok(())
}

/// `--keep` must tell these lines from the user's, so a new word here also goes into `user_text.rs`.
fn header(solution: &Solution, head: &str) -> io::Result<Vec<String>> {
    let mut sentences = verdict::times(solution);
    sentences.extend(verdict::describe_small_calls(solution.under_clush()));
    sentences.push(format!("Run clush on the head: `hostname -s` there must print {head}."));
    let mut lines: Vec<_> = sentences.iter().map(|sentence| format!("# {sentence}")).collect();

    if let Some(options) = &solution.extras().options {
        if options.contains(is_unprintable) {
            let found = quoted(options);
            let message =
                format!("expected settings that fit on one line of a comment, found {found}");
            return Err(refusal(message, "name the column by its position"));
        }
        lines.push(format!("{SETTINGS_COMMENT} {options}").trim_end().to_owned());
    }
    Ok(lines)
}

/// A user's comment stays above the route of its relay. If the relay is gone, the comment comes last.
fn routes(round: &Round, head: &str, user_text: &UserText) -> Vec<String> {
    let mut comments_of = HashMap::<&str, Vec<usize>>::new();
    for (index, comment) in user_text.of_routes.iter().enumerate() {
        for member in &comment.pool {
            comments_of.entry(member).or_default().push(index);
        }
    }
    let mut unwritten: Vec<_> =
        user_text.of_routes.iter().map(|comment| &comment.lines[..]).collect();

    // The line `a,b: c,d` lets either of `a` and `b` serve either child, so only a relay and its
    // standby may share a line.
    let mut lines = Vec::new();
    for parent in [round.head()].into_iter().chain(round.relays()) {
        let mut pool = vec![if parent.depth() == 0 { head.into() } else { parent.name() }];
        pool.extend(parent.standby().map(PlanNode::name));

        for &index in pool.iter().filter_map(|member| comments_of.get(&**member)).flatten() {
            lines.extend_from_slice(std::mem::take(&mut unwritten[index]));
        }
        lines.push(format!("{}: {}", pool.join(","), fold(parent.children().map(PlanNode::name))));
    }

    lines.extend(unwritten.concat());
    lines
}
