//! Slurm's `topology.conf`, or `scontrol show topology`: the hosts of each `Nodes=`, with their switch,
//! block or ring as the site.
//!
//! As topology.conf(5) has it, keys may be in any letter case, and `#` starts a comment anywhere.

use std::collections::HashMap;

use super::entry::Entry;
use crate::clustershell::NodeSet;
use crate::read::table::is_title;
use crate::read::text::{Cell, data_lines};
use crate::support::{Error, Result, quoted};

const SITE_KEYS: [&str; 3] = ["switchname", "blockname", "ringname"];
/// `scontrol` lists each larger block under this key, by the blocks that it is made of.
const AGGREGATE_KEY: &str = "aggregatedblock";
const UNUSED_KEYS: [&str; 7] =
    ["linkspeed", "blocksizes", "level", "blockindex", "blocksize", "ringindex", "ringsize"];

/// A longer list of switches is cut short, which affects only the order of the racks.
const MOST_SWITCHES: usize = 1 << 16;

/// One line of the file, with its continuations.
#[derive(Default)]
struct Group<'a> {
    name: Option<Cell<'a>>,
    nodes: Vec<Cell<'a>>,
    /// The switches or blocks below it.
    switches: Vec<Cell<'a>>,
}

pub(in crate::read) fn is_topology(text: &str) -> bool {
    let Some(line) = lines_of(text).next() else { return false };
    let key = line.split('=').next().unwrap_or(line).trim();
    let mut first_keys = SITE_KEYS.iter().chain(&["blocksizes", AGGREGATE_KEY]);
    is_include(line) || first_keys.any(|known| known.eq_ignore_ascii_case(key))
}

/// The lines below any title or prompt.
fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    let is_above = |line: &&str| {
        line.starts_with("$ ") || (is_title(line) && !is_include(line) && !line.contains('='))
    };
    data_lines(text).filter(|line| !line.starts_with("```")).skip_while(is_above)
}

/// Whether a line is `Include FILE`, with which Slurm takes in another file.
fn is_include(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(|first| first.eq_ignore_ascii_case("include"))
        && words.next().is_some_and(|file| !file.starts_with('#'))
}

pub(super) fn read(text: &str) -> Result<Vec<Entry<'_>>> {
    let groups = groups(text)?;
    let ranks = ranks(&groups, text)?;
    // An upper switch repeats the nodes of the switches below it.
    let lowest = groups.iter().zip(ranks).filter(|(group, _)| group.switches.is_empty());
    let entries = lowest.flat_map(|(group, site_rank)| {
        group.nodes.iter().map(move |nodes| Entry {
            site_rank,
            is_slurms: true,
            ..Entry::new(nodes, group.name.clone())
        })
    });
    Ok(entries.collect())
}

fn groups(text: &str) -> Result<Vec<Group<'_>>> {
    let mut groups = Vec::<Group>::new();
    let mut key = String::new();
    for line in lines_of(text) {
        let line = line.split('#').next().unwrap_or(line).trim_end();
        if is_include(line) {
            let found = format!("{}, which names another file", quoted(line));
            let help = "give the output of `scontrol show topology`, or put that file's lines in place of the `Include`";
            return Err(Error::expected("hosts", found).at_part(text, line).with_help(help));
        }

        let mut rest = line.trim_end_matches('\\').trim();
        while !rest.is_empty() {
            let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
            if let Some((new_key, value)) =
                rest.split_once('=').filter(|(key, _)| !key.trim().contains(char::is_whitespace))
            {
                key = new_key.trim().to_lowercase();
                rest = value.trim_start();
            }
            let (value, after) = match rest.strip_prefix('"') {
                Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
                None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
            };

            let cells = value.split_whitespace().map(|part| Cell::within(text, part));
            match (&*key, groups.last_mut()) {
                // The next key would be taken for the name, and its hosts would be lost.
                (known, _) if SITE_KEYS.contains(&known) && value.contains('=') => {
                    return Err(Error::expected_in(text, "a name", value));
                }
                (known, _) if SITE_KEYS.contains(&known) => {
                    groups.push(Group { name: Some(Cell::within(text, value)), ..Group::default() })
                }
                (AGGREGATE_KEY, _) => {
                    groups.push(Group { switches: cells.collect(), ..Group::default() })
                }
                ("nodes", Some(group)) => group.nodes.extend(cells),
                ("switches", Some(group)) => group.switches.extend(cells),
                (known, _) if UNUSED_KEYS.contains(&known) => {}
                _ => {
                    let expected = "a key of Slurm's topology.conf, such as `Nodes=`";
                    return Err(Error::expected_in(text, expected, word));
                }
            }

            rest = after.trim_start();
            // A backslash may cut a list after a comma, and the next line then starts with no key.
            if !(rest.is_empty() && line.ends_with(",\\")) {
                key.clear();
            }
        }
    }
    Ok(groups)
}

/// Each group's place in a walk down the switches, so that the racks of one pod come together.
fn ranks(groups: &[Group], text: &str) -> Result<Vec<usize>> {
    let by_name: HashMap<_, _> = groups
        .iter()
        .enumerate()
        .filter_map(|(index, group)| Some((group.name.as_ref()?.text(), index)))
        .collect();
    let mut below = vec![Vec::new(); groups.len()];
    let mut is_top = vec![true; groups.len()];
    for (group, below) in groups.iter().zip(&mut below) {
        for cell in &group.switches {
            let set = NodeSet::parse_as_slurm(cell.text())
                .map_err(|error| error.at(text, cell.span.clone()))?;
            let switches = set.names().take(MOST_SWITCHES);
            below.extend(switches.filter_map(|name| by_name.get(&*name).copied()));
        }
    }
    for &lower in below.iter().flatten() {
        is_top[lower] = false;
    }

    let mut waiting: Vec<_> = (0..groups.len()).rev().filter(|&index| is_top[index]).collect();
    let mut ranks = vec![usize::MAX; groups.len()];
    let mut next = 0;
    while let Some(index) = waiting.pop() {
        if ranks[index] == usize::MAX {
            ranks[index] = next;
            next += 1;
            waiting.extend(below[index].iter().rev());
        }
    }
    Ok(ranks)
}
