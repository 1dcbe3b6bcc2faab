//! Slurm's `topology.conf`: the hosts of each `Nodes=`, with their switch or block as the site.
//!
//! As topology.conf(5) has it, keys may be in any letter case, and `#` starts a comment anywhere.

use super::entry::Entry;
use crate::read::text::{Cell, data_lines};
use crate::support::error::Error;
use crate::support::text::quoted;

const SITE_KEYS: [&str; 2] = ["switchname", "blockname"];
const UNUSED_KEYS: [&str; 3] = ["switches", "linkspeed", "blocksizes"];

pub(in crate::read) fn is_topology(text: &str) -> bool {
    let key = data_lines(text)
        .find(|line| !line.starts_with("```"))
        .and_then(|line| line.split('=').next());
    key.is_some_and(|key| SITE_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key.trim())))
}

pub(super) fn read(text: &str) -> Result<Vec<Entry<'_>>, Error> {
    let (mut entries, mut site, mut is_continued) = (Vec::new(), None, false);
    for line in data_lines(text).filter(|line| !line.starts_with("```")) {
        let line = line.split('#').next().unwrap_or(line).trim_end();
        // A backslash may cut a list of nodes, so the next line then starts with no key.
        let mut key = if is_continued { "nodes".to_owned() } else { String::new() };
        for word in line.trim_end_matches('\\').split_whitespace() {
            let value = match word.split_once('=') {
                Some((new_key, value)) => {
                    key = new_key.to_lowercase();
                    value
                }
                None => word,
            };
            let value = Cell::within(text, value.trim_matches('"'));
            match std::mem::take(&mut key).as_str() {
                "nodes" => entries.push(Entry::new(&value, site.clone())),
                known if SITE_KEYS.contains(&known) => site = Some(value),
                known if UNUSED_KEYS.contains(&known) => {}
                _ => {
                    let message = format!(
                        "expected a key of Slurm's topology.conf, such as `Nodes=`, found {}",
                        quoted(word)
                    );
                    return Err(Error::input(message).at(text, Cell::within(text, word).span));
                }
            }
        }
        is_continued = line.ends_with(",\\")
            && entries
                .last()
                .is_some_and(|last| last.span.end + 1 == Cell::within(text, line).span.end);
    }
    Ok(entries)
}
