//! ClusterShell's `topology.conf`: under `[routes]`, lines of `POOL: CHILDREN`.

use std::collections::HashSet;
use std::ops::Range;

use crate::clustershell::ranges::{Pattern, split_outside_ranges};
use crate::read::text::{Cell, lines};
use crate::support::error::Error;
use crate::support::text::quoted;

/// Older releases of ClusterShell have the second.
const SECTIONS: [&str; 2] = ["[routes]", "[Main]"];
/// Union, difference, intersection and symmetric difference, which apply from left to right.
const OPERATORS: [char; 4] = [',', '!', '&', '^'];

pub(super) struct Route {
    /// In the order of the file.
    pub pool: Vec<String>,
    /// In ClusterShell's order.
    pub children: Vec<String>,
    pub span: Range<usize>,
}

pub(super) fn is_topology(text: &str) -> bool {
    lines(text).any(|line| SECTIONS.contains(&line))
}

/// No set may name many more than `node_count` hosts.
pub(super) fn routes(text: &str, node_count: usize) -> Result<Vec<Route>, Error> {
    let mut routes = Vec::new();
    for (entry, span) in entries(text) {
        let fault = |message: String| Error::input(message).at(text, span.clone());
        let Some((pool, children)) = entry.split_once([':', '=']) else {
            return Err(fault(format!(
                "expected a route, `PARENTS: CHILDREN`, found {}",
                quoted(&entry)
            )));
        };
        let most = (2 * node_count as u64).max(1 << 16);
        let (pool, mut children) =
            (hosts(pool, most).map_err(fault)?, hosts(children, most).map_err(fault)?);
        children.sort_by_cached_key(|name| sorting_key(name));
        routes.extend((!pool.is_empty()).then_some(Route { pool, children, span }));
    }
    Ok(routes)
}

/// The entries of the section of routes, each with its first line's place. An entry goes on over
/// the lines that are indented further.
fn entries(text: &str) -> Vec<(String, Range<usize>)> {
    let wanted = SECTIONS.into_iter().find(|&section| lines(text).any(|line| line == section));
    let (mut entries, mut section, mut indent) = (Vec::<(String, _)>::new(), None, None);
    for line in text.split(['\n', '\r']) {
        let (content, own_indent) = (line.trim(), line.len() - line.trim_start().len());
        if content.is_empty() || content.starts_with(['#', ';']) {
            continue;
        }
        match entries.last_mut() {
            Some((entry, _)) if indent.is_some_and(|indent| own_indent > indent) => {
                *entry += &format!(" {content}")
            }
            _ if content.starts_with('[') && content.ends_with(']') && !content.contains(':') => {
                (section, indent) = (Some(content), None)
            }
            _ if section == wanted => {
                entries.push((content.to_owned(), Cell::within(text, content).span));
                indent = Some(own_indent);
            }
            _ => {}
        }
    }
    entries
}

/// The hosts of a set such as `n[1-9],m1!n5`, or the message for its fault.
fn hosts(set: &str, most: u64) -> Result<Vec<String>, String> {
    let (mut listed, mut chosen, mut operator) = (Vec::new(), HashSet::new(), ',');
    for part in split_outside_ranges(set.trim(), |character| OPERATORS.contains(&character)) {
        let term = part.trim_end_matches(OPERATORS).trim();
        if term.starts_with('@') || term.contains(['*', '?']) {
            return Err(format!(
                "expected hosts and ranges, found the group {}; `nodeset -f` gives its hosts",
                quoted(term)
            ));
        }
        let pattern = Pattern::parse(term)
            .map_err(|expected| format!("expected {expected}, found {}", quoted(term)))?;
        if pattern.count().saturating_add(listed.len() as u64) > most {
            return Err(format!(
                "expected the network's nodes, found many more in {}",
                quoted(set.trim())
            ));
        }
        let start = listed.len();
        listed.extend(pattern.names().filter(|name| !name.is_empty()));
        let named: HashSet<_> = listed[start..].iter().cloned().collect();
        match operator {
            ',' => chosen.extend(named),
            '!' => chosen = &chosen - &named,
            '&' => chosen = &chosen & &named,
            _ => chosen = &chosen ^ &named,
        }
        operator = part.chars().next_back().unwrap_or(',');
    }
    listed.retain(|name| chosen.remove(name));
    Ok(listed)
}

/// ClusterShell sorts by the text around the numbers, and then by each number's length and digits.
fn sorting_key(name: &str) -> (String, Vec<(usize, String)>) {
    let runs =
        name.as_bytes().chunk_by(|first, second| first.is_ascii_digit() == second.is_ascii_digit());
    let (mut pattern, mut numbers) = (String::new(), Vec::new());
    for run in runs.map(String::from_utf8_lossy) {
        let is_number = run.starts_with(|first: char| first.is_ascii_digit());
        pattern += if is_number { "%s" } else { &run };
        numbers.extend(is_number.then(|| (run.len(), run.into_owned())));
    }
    (pattern, numbers)
}
