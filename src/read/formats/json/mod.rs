//! JSON: telling its shapes apart. Each is then read as records, as a table or as a map.

mod map;
mod node_link;
mod tabular;

use std::collections::HashSet;

use tabular::{CellRows, are_link_fields};

use crate::read::table::Table;
use crate::read::text::json::{Document, Members, Value};
use crate::read::values::fields::{Fields, LATENCY};
use crate::read::values::figures::{is_entry, is_whole};
use crate::read::values::heading::Heading;
use crate::read::values::reading::Reading;
use crate::support::error::Error;
use crate::support::text::quoted;
use crate::support::warning::{Warning, WarningKind};

const MOST_WRAPPER_KEYS: usize = 16;
/// Keys that wrap a network, and that no host is taken to be called.
const WRAPPER_WORDS: &[&str] = &[
    "data",
    "graph",
    "network",
    "result",
    "results",
    "matrix",
    "latencies",
    "pings",
    "links",
    "edges",
];
const NETWORK: &str =
    "an object with `links` or `edges`, an array of links, or a map {from: {to: latency}}";

pub(in crate::read) fn read(reading: &mut Reading) -> Result<(), Error> {
    let document = Document::new(reading.text)?;
    match document.values()?[..] {
        [root] => read_value(root, true, reading),
        ref lines => read_array(lines, reading),
    }
}

fn read_value(value: Value, may_be_wrapped: bool, reading: &mut Reading) -> Result<(), Error> {
    if value.is_array() {
        return read_array(&value.items(NETWORK)?, reading);
    }
    let root = value.members(NETWORK)?;
    if let Some(links) = link_array(&root) {
        return node_link::read(&root, links, reading);
    }
    let options = reading.options;
    if let Some(rows) = tabular::of_split(&root)? {
        return read_table(rows, reading);
    }
    if let Some(rows) = tabular::of_columns(&root, options)? {
        return read_table(rows, reading);
    }
    // JSON Lines with only one line.
    if is_one_link(&root, reading)
        || root.values().all(|value| !value.is_object() && !value.is_array()) && root.0.len() > 1
    {
        return node_link::read_links(&[value], reading);
    }
    if is_numbered_links(&root, reading)? {
        return node_link::read_links(&root.values().collect::<Vec<_>>(), reading);
    }
    match if may_be_wrapped { wrapped_network(&root, reading)? } else { None } {
        Some(inner) => read_value(inner, false, reading),
        None => map::read(&root, reading),
    }
}

fn read_array(items: &[Value], reading: &mut Reading) -> Result<(), Error> {
    match items.first() {
        None => Ok(()),
        Some(first) if first.is_array() => {
            reading.read_table(&Table::of_cells(reading.text, tabular::of_arrays(items)?)).map(drop)
        }
        Some(first) if !first.is_object() => Err(first.unexpected("a link or a row of a table")),
        Some(_) => match tabular::of_square_records(items, reading.options)? {
            Some(rows) => read_table(rows, reading),
            None => node_link::read_links(items, reading),
        },
    }
}

/// The first of `rows` is the header.
fn read_table(rows: CellRows, reading: &mut Reading) -> Result<(), Error> {
    reading.read_table(&Table::of_cells(reading.text, rows).with_marked_header()).map(drop)
}

fn link_array<'a>(root: &Members<'a>) -> Option<Value<'a>> {
    ["links", "edges"].iter().find_map(|key| root.get(key).filter(|links| links.is_array()))
}

fn is_one_link(root: &Members, reading: &Reading) -> bool {
    let plain_values =
        root.values().filter(|value| !value.is_object() && !value.is_array()).count();
    plain_values > 1 && are_link_fields(root, reading.options)
}

/// `{"0": {"source": ...}, ...}`, which pandas writes for the orientation `index`.
fn is_numbered_links(root: &Members, reading: &Reading) -> Result<bool, Error> {
    let Some(first) = root.values().next().filter(|first| first.is_object()) else {
        return Ok(false);
    };
    let first = first.members(NETWORK)?;
    let has_words = || {
        first.values().any(|value| {
            value.cell().is_ok_and(|cell| !value.is_object() && !is_entry(cell.text()))
        })
    };
    Ok(root.keys().all(is_whole)
        && first.0.len() > 1
        && (is_one_link(&first, reading) || has_words()))
}

/// The network under a wrapping key, as in `{"metadata": {...}, "data": {...}}`, if it is wrapped.
fn wrapped_network<'a>(
    root: &Members<'a>,
    reading: &mut Reading,
) -> Result<Option<Value<'a>>, Error> {
    let mut networks = Vec::new();
    for (key, value) in root
        .0
        .iter()
        .filter(|(_, value)| value.is_object() || value.is_array())
        .take(MOST_WRAPPER_KEYS)
    {
        if let Some(is_certain) = holds_network(root, key, *value, reading)? {
            networks.push((&**key, *value, is_certain));
        }
    }
    let chosen = match networks[..] {
        [] => return Ok(None),
        [_] => Some(0),
        _ => {
            // A map's senders are as deep as several networks are, so only a key's name can choose.
            let keys = Fields::of_names("key", networks.iter().map(|&(key, ..)| key));
            let wanted = reading
                .options
                .weight
                .as_deref()
                .filter(|&wanted| networks.iter().any(|&(key, ..)| key == wanted));
            keys.pick_latency(wanted, &[], &mut reading.warnings)?
        }
    };
    let Some((key, value, is_certain)) = chosen.map(|index| networks[index]) else {
        return Ok(None);
    };
    if !is_certain {
        let message =
            format!("took {} as a wrapper around the network, and not as a node", quoted(key));
        reading.warnings.push(Warning::new(WarningKind::Choice, message));
    }
    reading.figures.note_heading(key, &value.span());
    reading.takes_weight_alone = networks.len() > 1;
    Ok(Some(value))
}

/// Whether that is certain, if `value` holds a whole network. `{"a": {"b": {"weight": 3}}}` is as
/// deep as a wrapped map, but there `a` is a node and its links have attributes.
fn holds_network(
    root: &Members,
    key: &str,
    value: Value,
    reading: &Reading,
) -> Result<Option<bool>, Error> {
    let is_known_word = Heading::parse(key).is(WRAPPER_WORDS) || LATENCY.is_named_by(key);
    if value.is_array() {
        let first = value
            .items(NETWORK)?
            .first()
            .copied()
            .filter(|first| first.is_object() || first.is_array());
        let has_links = |first: Value| {
            first.members(NETWORK).is_ok_and(|link| are_link_fields(&link, reading.options))
        };
        return Ok(first.is_some_and(|first| is_known_word || has_links(first)).then_some(true));
    }
    let inner = value.members(NETWORK)?;
    if link_array(&inner).is_some() {
        return Ok(Some(true));
    }
    if !inner.0.first().is_some_and(|(name, first)| first.is_object() && root.get(name).is_none()) {
        return Ok(None);
    }
    let rows =
        inner.values().filter(|row| row.is_object()).take(100).map(|row| row.members(NETWORK));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    let senders: HashSet<_> = inner.keys().collect();
    if rows.iter().any(|row| row.keys().any(|receiver| senders.contains(receiver))) {
        return Ok(Some(true));
    }
    let is_latency =
        |key: &str| LATENCY.is_named_by(key) || reading.options.weight.as_deref() == Some(key);
    let have_same_keys = rows.len() > 1 && rows.iter().all(|row| row.keys().eq(rows[0].keys()));
    let has_attributes = rows[0].keys().any(is_latency) || (have_same_keys && !is_known_word);
    Ok((!has_attributes).then_some(is_known_word))
}
