//! NetworkX's node-link form: an array of links, and perhaps one of nodes.

use crate::read::text::json::{Members, Value};
use crate::read::values::reading::Reading;
use crate::read::values::records;
use crate::read::values::records::Record;
use crate::support::error::Error;

const LINK: &str = "a link: an object with `source` and `target`";
const NODE: &str = "a node: an object with an `id`";

pub(super) fn read(root: &Members, links: Value, reading: &mut Reading) -> Result<(), Error> {
    if let Some(directed) = root.get("directed") {
        reading.set_directed(&directed.cell()?)?;
    }
    if let Some(nodes) = root.get("nodes") {
        let nodes = nodes.items("an array of nodes")?;
        for &node in &nodes {
            add_node(node, reading)?;
        }
        let record = |node: &_| {
            if Value::is_object(*node) { node.record(NODE) } else { Ok(Record::default()) }
        };
        records::read_node_figures(nodes.iter().map(record), reading)?;
    }
    read_links(&links.items(LINK)?, reading)
}

/// If nodes have been added, the links may name no others.
pub(super) fn read_links(links: &[Value], reading: &mut Reading) -> Result<(), Error> {
    let has_node_list = reading.builder.node_count() > 0;
    records::read_links(links.iter().map(|link| link.record(LINK)), reading, |end, reading| {
        if !has_node_list {
            return Ok(reading.builder.add_node(&end.untrimmed));
        }
        reading
            .builder
            .find(&end.untrimmed)
            .ok_or_else(|| reading.unexpected("the `id` of one of the `nodes`", end))
    })
}

fn add_node(entry: Value, reading: &mut Reading) -> Result<(), Error> {
    let members =
        if entry.is_object() { entry.members(NODE)? } else { Members(vec![("id".into(), entry)]) };
    let id = members.get("id").ok_or_else(|| entry.unexpected(NODE))?;
    let (name, builder) = (id.name()?, &mut reading.builder);
    if builder.find(&name).is_some() {
        return Err(id.unexpected("an `id` that no other node has"));
    }
    let node = builder.add_node(&name);
    let label = members.get("name").or(members.get("label")).and_then(|label| label.name().ok());
    if let Some(label) = label.filter(|label| *label != name) {
        builder.set_label(node, &label);
    }
    Ok(())
}
