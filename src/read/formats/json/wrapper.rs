//! Finding the network under a wrapping key, as in `{"metadata": {...}, "data": {...}}`.

use std::collections::HashSet;

use super::node_link::are_links;
use crate::read::options::{Format, ReadOptions};
use crate::read::text::{Members, Value};
use crate::read::values::{Fields, Heading, LATENCY, Reading};
use crate::support::{Error, Result, quoted};

const MOST_KEYS: usize = 16;
const MOST_DEPTH: usize = 3;
/// Keys that wrap a network, and that no host is taken to be called.
const WORDS: &[&str] = &[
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

/// The member of `root` that holds the network, unless `root` is itself a map of nodes.
pub(super) fn inner_network<'a>(
    root: &Members<'a>,
    depth: usize,
    reading: &mut Reading,
) -> Result<Option<Value<'a>>> {
    if let Some(links) =
        ["links", "edges"].iter().find_map(|key| root.get(key).filter(|links| links.is_array()))
    {
        return Ok(Some(links));
    }

    let mut networks = Vec::new();
    for (key, value) in nested(root) {
        let is_certain = match holds_array(key, value, MOST_DEPTH, reading.options) {
            true => Some(true),
            false => holds_map(root, key, value, reading.options)
                .filter(|&is_certain| is_certain || depth == 0),
        };
        if let Some(is_certain) = is_certain {
            networks.push((key, value, is_certain));
        }
    }

    let chosen = match networks[..] {
        [] => None,
        [_] => Some(0),
        // A map's senders are as deep as several networks are, so only a key's name can choose.
        _ => {
            let keys = Fields::of_names("key", networks.iter().map(|&(key, ..)| key));
            let wanted = reading
                .options
                .weight
                .as_deref()
                .filter(|&wanted| networks.iter().any(|&(key, ..)| key == wanted));
            let has_links = |value: Value| are_links(&value.items_if_any(), reading.options);
            let of_links = networks.iter().position(|&(_, value, _)| has_links(value));
            keys.pick_latency(wanted, &[], &mut reading.warnings)?.or(of_links)
        }
    };
    let Some((key, value, is_certain)) = chosen.map(|index| networks[index]) else {
        return Ok(None);
    };

    if !is_certain {
        let found = format!("{}, which could be a node or a wrapper", quoted(key));
        let help = "it would be taken as a wrapper; if it is a node, name its links' latency with `--weight`";
        let doubt = Error::expected("a network", found).at(reading.text, value.span());
        reading.refuse_unless_named(Format::Json, doubt.with_help(help))?;
    }
    reading.figures.note_heading(key, &value.span());
    reading.takes_weight_alone = networks.len() > 1 && !value.is_array_of('{');
    Ok(Some(value))
}

/// Refuses a map in which a wrapping key would become a node, unless some node links to that key.
pub(super) fn refuse_as_node(root: &Members) -> Result<()> {
    let is_receiver =
        |key| root.values().any(|row| row.members("").is_ok_and(|row| row.get(key).is_some()));
    let is_wrapping = |key| Heading::parse(key).is(WORDS) || LATENCY.preference_of(key).is_some();
    let Some((key, value)) = nested(root).find(|&(key, _)| is_wrapping(key) && !is_receiver(key))
    else {
        return Ok(());
    };
    let key = quoted(key);
    let message =
        format!("expected a map {{from: {{to: latency}}}} under {key}, found another shape");
    let help = "write the links as such a map, or as records with `source`, `target` and `latency`";
    Err(value.error(message).with_help(help))
}

fn nested<'m, 'a>(object: &'m Members<'a>) -> impl Iterator<Item = (&'m str, Value<'a>)> {
    object.keys().zip(object.values()).filter(|(_, value)| value.is_nested()).take(MOST_KEYS)
}

fn is_known_word(key: &str) -> bool {
    Heading::parse(key).is(WORDS) || LATENCY.is_named_by(key)
}

/// Whether `value` is a list of links or a table, or has one at most `depth` keys down.
fn holds_array(key: &str, value: Value, depth: usize, options: &ReadOptions) -> bool {
    let is_near = depth + 1 >= MOST_DEPTH;
    if value.is_object() {
        let holds = |(key, value): (&str, Value)| holds_array(key, value, depth - 1, options);
        return depth > 0 && value.members("").is_ok_and(|inner| nested(&inner).any(holds));
    }
    // Further down, a link's attribute may be an array too.
    (value.is_array_of('[') && is_near)
        || (value.is_array_of('{')
            && ((is_known_word(key) && is_near) || are_links(&value.items_if_any(), options)))
}

/// `None` unless `value` holds a whole map, and otherwise whether that is certain.
/// `{"a": {"b": {"weight": 3}}}` is as deep as a wrapped map, but there `a` is a node and its links
/// have attributes.
fn holds_map(root: &Members, key: &str, value: Value, options: &ReadOptions) -> Option<bool> {
    if !value.is_object() {
        return None;
    }
    let inner = value.members("").ok()?;
    inner.0.first().filter(|(name, first)| first.is_object() && root.get(name).is_none())?;

    let rows = inner.values().filter(|row| row.is_object()).take(100);
    let rows: Vec<_> = rows.filter_map(|row| row.members("").ok()).collect();
    let senders: HashSet<_> = inner.keys().collect();
    if rows.iter().any(|row| row.keys().any(|receiver| senders.contains(receiver))) {
        return Some(true);
    }

    let is_latency = |key: &str| LATENCY.is_named_by(key) || options.weight.as_deref() == Some(key);
    let have_same_keys = rows.len() > 1 && rows.iter().all(|row| row.keys().eq(rows[0].keys()));
    let has_attributes =
        rows.first()?.keys().any(is_latency) || (have_same_keys && !is_known_word(key));
    (!has_attributes).then(|| is_known_word(key))
}
