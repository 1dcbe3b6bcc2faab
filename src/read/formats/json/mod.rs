//! JSON: telling its shapes apart. Each is then read as records, as a table or as a map.

mod map;
mod node_link;
mod tabular;
mod wrapper;

use crate::read::options::ReadOptions;
use crate::read::table::Table;
use crate::read::text::{Document, Members, Value};
use crate::read::values::{Reading, is_entry, is_whole};
use crate::support::Result;

const NETWORK: &str =
    "an object with `links` or `edges`, an array of links, or a map {from: {to: latency}}";

/// Reads the network, unless it is a table. That is given back, to be read as other tables are.
pub(crate) fn read<'a>(
    document: &'a Document<'a>,
    reading: &mut Reading,
) -> Result<Option<Table<'a>>> {
    let mut value = match document.values()?[..] {
        [root] => root,
        ref lines => return read_array(lines, &Members::default(), reading),
    };

    let mut beside = Members::default();
    for depth in 0.. {
        if value.is_array() {
            break;
        }
        let root = value.members(NETWORK)?;
        refuse_prometheus(&root, value)?;
        if let Some(table) = tabular::of_object(&root, value.text(), reading.options)? {
            return Ok(Some(table));
        }
        if let Some(links) = lone_or_numbered_links(&root, value, reading.options)? {
            return node_link::read(&links, &Members::default(), reading).map(|()| None);
        }
        let Some(inner) = wrapper::inner_network(&root, depth, reading)? else {
            return map::read(&root, reading).map(|()| None);
        };
        beside =
            Members(root.0.into_iter().filter(|(_, other)| other.span() != inner.span()).collect());
        if inner.is_object() {
            node_link::account_for_unused(&beside, &[], reading)?;
        }
        value = inner;
    }
    read_array(&value.items(NETWORK)?, &beside, reading)
}

/// `beside` has the other members of the object that holds the array.
fn read_array<'a>(
    items: &[Value<'a>],
    beside: &Members<'a>,
    reading: &mut Reading,
) -> Result<Option<Table<'a>>> {
    match items.first() {
        Some(first) if first.is_array() => {
            return tabular::of_arrays(items, beside, reading).map(Some);
        }
        Some(first) if !first.is_object() => {
            return Err(first.unexpected("a link or a row of a table"));
        }
        Some(_) if beside.get("nodes").is_none() => {
            if let Some(table) = tabular::of_square_records(items)? {
                return Ok(Some(table));
            }
        }
        _ => {}
    }
    node_link::read(items, beside, reading).map(|()| None)
}

/// JSON Lines with only one line, or `{"0": {"source": ...}, ...}`, which pandas writes for the
/// orientation `index`.
fn lone_or_numbered_links<'a>(
    root: &Members<'a>,
    object: Value<'a>,
    options: &ReadOptions,
) -> Result<Option<Vec<Value<'a>>>> {
    let plain_values = root.values().filter(|value| !value.is_nested()).count();
    if plain_values > 1
        && !root.values().any(|value| value.is_array_of('{') || value.is_array_of('['))
        && (plain_values == root.0.len() || node_link::are_links(&[object], options))
    {
        return Ok(Some(vec![object]));
    }

    let records: Vec<_> = root.values().collect();
    if records.is_empty()
        || !root.keys().all(is_whole)
        || !records.iter().all(|record| record.is_object())
    {
        return Ok(None);
    }

    // In a map, the inner keys would be numbers too, or the inner values objects.
    let first = records[0].members(NETWORK)?;
    let is_word =
        |value: Value| !value.is_object() && value.cell().is_ok_and(|cell| !is_entry(cell.text()));
    let are_links = first.0.len() > 1
        && !first.values().all(Value::is_object)
        && (first.values().any(is_word)
            || (!first.keys().any(is_whole) && node_link::are_links(&records, options)));
    Ok(are_links.then_some(records))
}

fn refuse_prometheus(root: &Members, object: Value) -> Result<()> {
    if root.get("resultType").is_none() || root.get("result").is_none() {
        return Ok(());
    }
    let help = "make a list of links, with your own labels for `instance` and `target`: \
                `jq -r '.data.result[] | [.metric.instance, .metric.target, .value[1] + \" s\"] | @csv' FILE`";
    Err(object.error("expected a network, found the result of a Prometheus query").with_help(help))
}
