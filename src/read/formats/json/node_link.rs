//! An array of links, and perhaps one of nodes beside it, as in NetworkX's node-link form.

use std::collections::HashSet;

use itertools::Itertools;

use crate::read::options::{Format, ReadOptions};
use crate::read::text::{Cell, Members, Value};
use crate::read::values::{Keys, Reading, Record, SAMPLE_RECORDS, SETTINGS, records};
use crate::support::{Error, Result, WarningKind, first_few, quoted};

const LINK: &str = "a link: an object with `source` and `target`";
const NODE_LIST: &str = "a list of nodes is read if each has the `id` that the links use";
const NODE: &str = "a node: an object with an `id`";

/// Whether the records are links, by their keys or by their values.
pub(super) fn are_links(records: &[Value], options: &ReadOptions) -> bool {
    let keys =
        Keys::of(records.iter().take(SAMPLE_RECORDS).map(|&link| Record::of_json(link, LINK)));
    keys.is_ok_and(|keys| keys.fields().are_of_links(options))
}

/// `beside` has the other members of the object that holds the `links`.
pub(super) fn read(links: &[Value], beside: &Members, reading: &mut Reading) -> Result<()> {
    if let Some(directed) = beside.get("directed") {
        reading.set_directed(&directed.cell()?)?;
    }
    let nodes = beside
        .get("nodes")
        .or_else(|| beside.values().find(|list| names_ends(&list.items_if_any(), links)));
    if let Some(nodes) = nodes {
        add_nodes(&nodes.items("an array of nodes")?, reading)?;
    }

    let has_node_list = reading.builder.node_count() > 0;
    let find_end = |end: &Cell, reading: &mut Reading| {
        if !has_node_list {
            return reading.add_node(end);
        }
        let node =
            reading.builder.find(&end.untrimmed).or_else(|| reading.builder.find(end.text()));
        node.ok_or_else(|| reading.unexpected("the `id` of one of the `nodes`", end))
    };
    records::read_links(links.iter().map(|&link| Record::of_json(link, LINK)), reading, find_end)?;

    account_for_unused(beside, nodes.as_slice(), reading)
}

/// A node's `id`, or its `name` if the first of the `nodes` has no `id`. A node may be its name alone.
fn ids<'a>(nodes: &[Value<'a>]) -> Result<Vec<Value<'a>>> {
    let first = nodes.first().and_then(|first| first.members(NODE).ok());
    let key = if first.is_some_and(|first| first.get("id").is_some()) { "id" } else { "name" };
    let id = |&node: &Value<'a>| match node.is_object() {
        true => node.members(NODE)?.get(key).ok_or_else(|| node.unexpected(NODE)),
        false => Ok(node),
    };
    nodes.iter().map(id).collect()
}

/// Whether each of the `links` has two values that name some of the `nodes`.
fn names_ends(nodes: &[Value], links: &[Value]) -> bool {
    let ids = ids(nodes).unwrap_or_default();
    let names: HashSet<_> = ids.iter().filter_map(|id| Some(id.cell().ok()?.to_text())).collect();
    let has_ends = |link: Record| {
        link.members.iter().filter(|member| names.contains(member.value.text())).count() > 1
    };
    !names.is_empty() && links.iter().all(|&link| Record::of_json(link, LINK).is_ok_and(has_ends))
}

fn add_nodes(nodes: &[Value], reading: &mut Reading) -> Result<()> {
    let ids = ids(nodes)?;
    let names = ids.iter().map(|id| id.name()).collect::<Result<Vec<_>, _>>()?;
    // Spaces around a name are dropped, unless they are all that tells two nodes apart.
    let has_spaces = names.iter().any(|name| name.trim() != name);
    let keeps_spaces = has_spaces && !names.iter().map(|name| name.trim()).all_unique();

    for ((entry, id), name) in nodes.iter().zip(ids).zip(&names) {
        let name = if keeps_spaces { name } else { name.trim() };
        let builder = &mut reading.builder;
        if builder.find(name).is_some() {
            return Err(id.unexpected("an `id` that no other node has"));
        }
        let node = builder.add_node(name);
        let members = if entry.is_object() { entry.members(NODE)? } else { Members::default() };
        let label =
            members.get("name").or(members.get("label")).and_then(|label| label.name().ok());
        if let Some(label) = label.filter(|label| label.trim() != name.trim()) {
            builder.set_label(node, &label);
        }
    }

    let record = |&node: &_| {
        if Value::is_object(node) { Record::of_json(node, NODE) } else { Ok(Record::default()) }
    };
    records::read_node_figures(nodes.iter().map(record), reading)
}

/// Names the members `beside` the network that may tell of its nodes, and are not among the `used`.
/// One that has their lags or limits is refused, as the answer depends on those.
pub(super) fn account_for_unused(
    beside: &Members,
    used: &[Value],
    reading: &mut Reading,
) -> Result<()> {
    let names_node = |object: Value| {
        object
            .members("")
            .is_ok_and(|members| members.keys().any(|key| reading.builder.find(key).is_some()))
    };
    let may_tell_of_nodes = |value: Value| {
        if value.is_object() { names_node(value) } else { !value.items_if_any().is_empty() }
    };
    let is_setting =
        |key: &str| SETTINGS.iter().any(|role| role.is_named_by(key.trim_end_matches('s')));
    let has_settings = |&(key, value): &(&str, Value)| {
        let first = value.items_if_any().first().and_then(|first| first.members("").ok());
        is_setting(key) || first.is_some_and(|members| members.keys().any(is_setting))
    };

    let others: Vec<_> = beside
        .keys()
        .zip(beside.values())
        .filter(|(_, value)| {
            value.is_nested() && used.iter().all(|used| used.span() != value.span())
        })
        .collect();
    let unused: Vec<_> = others
        .iter()
        .filter(|&&(_, value)| may_tell_of_nodes(value))
        .map(|(key, _)| quoted(key))
        .collect();
    if let Some(&(key, value)) = others.iter().find(|member| has_settings(member)) {
        let found = format!("{}, which would not be read", quoted(key));
        let doubt = Error::expected("the nodes' settings in a list of nodes", found)
            .at(reading.text, value.span());
        reading.refuse_unless_named(Format::Json, doubt.with_help(NODE_LIST))?;
    }
    if !unused.is_empty() {
        reading
            .warn(WarningKind::Skipped, format!("did not read {}; {NODE_LIST}", first_few(unused)));
    }
    Ok(())
}
