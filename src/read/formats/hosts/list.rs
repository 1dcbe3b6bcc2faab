//! A list of hosts: node sets between white space, as `clush --hostfile` reads them.

use super::entry::Entry;
use super::state::State;
use crate::clustershell::{is_plain_name, split_outside_ranges};
use crate::model::Origin;
use crate::read::table::{headings_in, is_decoration, is_title};
use crate::read::text::{Cell, data_lines, lines};
use crate::read::values::{HOST, is_figure};
use crate::support::{Error, Result, WarningKind, is_blank, quoted};

pub(super) const HEADER: &str = "a table needs a header, such as `name,site`";

/// What `nodeset -ll` prints: a group and its hosts on each line, and with `-lll` their count. `None` for
/// any other text.
pub(super) fn read_groups(text: &str) -> Option<Vec<Entry<'_>>> {
    let mut entries = Vec::new();
    for line in data_lines(text) {
        let (group, hosts) = match line.strip_prefix('@')?.split_whitespace().collect::<Vec<_>>()[..]
        {
            [_] | [_, "0"] => continue,
            [group, hosts] => (group, hosts),
            [group, hosts, count] if is_figure(count) => (group, hosts),
            _ => return None,
        };
        let site = Cell::within(text, group.rsplit(':').next()?);
        entries.push(Entry::new(&Cell::within(text, hosts), Some(site)));
    }
    (!entries.is_empty()).then_some(entries)
}

pub(super) fn read<'a>(
    text: &'a str,
    head: Option<&str>,
    origin: &mut Origin,
) -> Result<Vec<Entry<'a>>> {
    let mut entries = Vec::<Entry>::new();
    let mut dropped = None;
    let mut odd_word = None;

    // The first line of hosts, how many such lines there are, and whether they all look like rows.
    let mut first_line = "";
    let mut line_count = 0;
    let mut are_rows = true;

    let mut lines = lines(text).peekable();
    while let Some(line) = lines.next() {
        if line.starts_with('#') || is_decoration(line) {
            refuse_include(text, line)?;
            continue;
        }
        let start = entries.len();
        if is_plain_name(line) {
            entries.push(Entry::new(&Cell::within(text, line), None));
        } else if entries.is_empty() && lines.peek().is_some() && is_title(line) {
            // Ansible counts the hosts above its list of them.
            if !line.starts_with("hosts (") {
                origin.warn(WarningKind::Skipped, format!("skipped {} as a title", quoted(line)));
            }
        } else {
            read_line(text, line, &mut entries, &mut dropped)?;
            // Hosts are listed head first, so a plain word after a numbered host may be a remark.
            let has_no_digit = |entry: &&Entry| {
                !entry.node_set.contains(|character: char| character.is_ascii_digit())
            };
            let after_a_host = entries[start..].iter().skip_while(has_no_digit).find(has_no_digit);
            odd_word = odd_word.or(after_a_host.map(|entry| entry.span.clone()));
        }
        if entries.len() > start {
            if line_count == 0 {
                first_line = line;
            }
            line_count += 1;
            are_rows = are_rows && is_like_a_row(&entries[start..]);
        }
    }

    if line_count > 1 && are_rows {
        let message = "expected a list of hosts, found what looks like a table with no header";
        let first = quoted(first_line.split([',', ';', '|', '\t', ' ']).next().unwrap_or_default());
        let help = format!(
            "{HEADER}; if {first} heads the hosts, call it `name`; if these are all hosts, put each on a line of its own"
        );
        return Err(Error::input(message).at_part(text, first_line).with_help(help));
    }

    if let [first, _, ..] = &entries[..]
        && line_count > 1
        && dropped.is_some_and(|part| part.contains('='))
        && entries.iter().all(|entry| entry.node_set == first.node_set)
    {
        let found = format!("{} on every line", quoted(&first.node_set));
        let error = Error::expected("a host at the start of each line", found);
        return Err(error.at(text, first.span.clone()).with_help("list the hosts' names alone"));
    }
    // On a file's only line, the words are a list and have no remarks.
    if let Some(word) = odd_word.filter(|_| line_count > 1) {
        let found = format!("{}, which could be a host or a remark", quoted(&text[word.clone()]));
        let help = "put a host on a line of its own, and `#` before a remark";
        return Err(Error::expected("a host", found).at(text, word).with_help(help));
    }
    if let [first, _, ..] = &entries[..]
        && HOST.is_named_by(&first.node_set)
        && head != Some(&first.node_set)
    {
        let name = quoted(&first.node_set);
        let found = format!("{name}, which could be a host or a heading");
        let help = format!(
            "`--head` or a line `name` above it says that {name} is a host; write `name` for a heading"
        );
        return Err(Error::expected("a host", found).at(text, first.span.clone()).with_help(help));
    }
    if let Some(part) = dropped {
        origin.notes.push(format!("dropped {} and the like", quoted(part)));
    }
    Ok(entries)
}

/// To pdsh this is no comment, and the hosts of the other file would be missing from the plan.
fn refuse_include(text: &str, line: &str) -> Result<()> {
    if !line.starts_with("#include ") || line.split_whitespace().count() != 2 {
        return Ok(());
    }
    let error = Error::expected("hosts", format!("{}, which names another file", quoted(line)));
    Err(error.at_part(text, line).with_help("put that file's hosts in place of the `#include`"))
}

/// `dropped` keeps the first user, count or setting that is left out.
fn read_line<'a>(
    text: &'a str,
    line: &'a str,
    entries: &mut Vec<Entry<'a>>,
    dropped: &mut Option<&'a str>,
) -> Result<()> {
    // In MPI's rankfile, a line is `rank 0=n1 slot=0`.
    let ranked = line
        .strip_prefix("rank ")
        .and_then(|rest| rest.split_once('='))
        .filter(|(rank, _)| is_figure(rank.trim()));
    if let Some((_, host)) = ranked {
        dropped.get_or_insert(&line[..line.len() - host.len()]);
    }
    let line = ranked.map_or(line, |(_, host)| host);

    let is_separator = |character| is_blank(character) || [';', '|'].contains(&character);
    let words =
        split_outside_ranges(line, is_separator).map(|word| word.trim_matches(is_separator));
    let words = words
        .take_while(|word| !word.starts_with('#') && !word.starts_with("//"))
        .map(|word| word.trim_matches([',', '"', '\'']));
    let start = entries.len();

    for word in words.filter(|word| !word.is_empty()) {
        let is_first = entries.len() == start;
        let is_setting = |(key, value): (_, &str)| is_plain_name(key) && !value.is_empty();
        if !is_first && word.split_once('=').is_some_and(is_setting) {
            dropped.get_or_insert(word);
            continue;
        }
        if !is_first && let State { is_known: true, bars_relaying } = State::of(word) {
            for entry in &mut entries[start..] {
                entry.settings.may_not_relay |= bars_relaying;
            }
            dropped.get_or_insert(word);
            continue;
        }

        let hosts = without_additions(word.split('#').next().unwrap_or(word), dropped);
        let is_count = !is_first && is_figure(hosts) && !is_figure(&entries[start].node_set);
        let has_loose_operator = hosts.trim_matches(['!', '&', '^', '-']) != hosts;
        let is_no_name =
            !hosts.contains(char::is_alphanumeric) || hosts.contains(['=', '(', '{', '<', '"']);
        if is_count || has_loose_operator || is_no_name {
            let help = format!("{HEADER}, and a title needs a `#` before it");
            return Err(Error::expected_in(text, "a host or a node set", word).with_help(help));
        }
        entries.push(Entry::new(&Cell::within(text, hosts), None));
    }

    if headings_in(entries[start..].iter().flat_map(|entry| entry.node_set.split(','))) > 1 {
        let error =
            Error::expected("hosts", format!("the header {} below other lines", quoted(line)));
        return Err(error.at_part(text, line).with_help("put the header first"));
    }
    Ok(())
}

/// A word without the `user@` and the `:4` that pssh and MPI add. An IPv6 address keeps its colons.
fn without_additions<'a>(mut word: &'a str, dropped: &mut Option<&'a str>) -> &'a str {
    if let Some((user, host)) = word.split_once('@')
        && is_plain_name(user)
    {
        dropped.get_or_insert(&word[..=user.len()]);
        word = host;
    }
    match word.split_once(':') {
        Some((host, count)) if is_figure(count) => {
            dropped.get_or_insert(&word[host.len()..]);
            host
        }
        _ => word,
    }
}

/// Whether a line has several cells, of which two are plain names or the last is, as a site would be.
fn is_like_a_row(line: &[Entry]) -> bool {
    let cells = line
        .iter()
        .flat_map(|entry| split_outside_ranges(&entry.node_set, |character| character == ','));
    let are_plain: Vec<_> = cells.map(|cell| !cell.contains(['[', '!', '&', '^'])).collect();
    matches!(are_plain[..], [_, true]) || are_plain.iter().filter(|&&is_plain| is_plain).count() > 1
}
