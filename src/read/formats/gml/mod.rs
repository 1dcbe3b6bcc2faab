//! GML, as NetworkX, igraph, Topology Zoo and the Shadow simulator write it.

mod syntax;

use std::collections::HashMap;

use itertools::Itertools;
use syntax::Pairs;

use crate::model::{NodeId, canonical};
use crate::read::options::Format;
use crate::read::text::Cell;
use crate::read::values::{Reading, Record, records};
use crate::support::{Error, Result, quoted};

/// The `graph [` of a GML file is looked for in this many bytes.
const MOST_BYTES_ABOVE: usize = 8000;

/// Where the first `graph [` starts. Above it may stand a title, comments, and keys such as `Creator`.
pub(crate) fn start_of_graph(text: &str) -> Option<usize> {
    let opening = text[..text.floor_char_boundary(MOST_BYTES_ABOVE)].to_ascii_lowercase();
    opening.match_indices("graph").map(|(at, _)| at).find(|&at| {
        let line_before = opening[..at].rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_own_word = !line_before.ends_with(|last: char| !last.is_whitespace())
            && !line_before.contains('#');
        is_own_word
            && opening[at + "graph".len()..].trim_start().starts_with('[')
            && !opening[..at].contains('{')
    })
}

pub(crate) fn read(reading: &mut Reading) -> Result<()> {
    let text = reading.text;
    let start =
        start_of_graph(text).ok_or_else(|| Error::input("expected GML, found no `graph [`"))?;
    let mut file = Pairs::of_file(text, start);
    let Some(graph) = file.next().transpose()? else { return Ok(()) };
    for other in file.clone() {
        let other = other?;
        if other.is_nested {
            let found = format!("the block {} after it", quoted(&other.key));
            let doubt = Error::expected("one graph", found).at(text, other.value.span);
            reading.refuse_unless_named(
                Format::Gml,
                doubt.with_help("only the first would be read"),
            )?;
            break;
        }
    }

    let graph = file.inside(&graph.value.span);
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    for member in graph.clone() {
        let member = member?;
        match &*member.key.to_ascii_lowercase() {
            "node" if member.is_nested => nodes.push(member.value.span),
            "edge" if member.is_nested => edges.push(member.value.span),
            "directed" => reading.set_directed(&member.value)?,
            _ => {}
        }
    }

    let nodes = nodes.iter().map(|block| graph.record(block));
    let by_id = add_nodes(&nodes.clone().collect::<Result<Vec<_>, _>>()?, reading)?;
    records::read_node_figures(nodes, reading)?;
    records::read_links(edges.iter().map(|block| graph.record(block)), reading, |id, reading| {
        if by_id.is_empty() {
            return Ok(reading.builder.add_node(id.text()));
        }
        by_id
            .get(&*canonical(id.text()))
            .copied()
            .ok_or_else(|| reading.unexpected("the `id` of a node", id))
    })
}

/// Adds the nodes and gives them by their ids. They are named by their labels if every node has a
/// label of its own, since most programs write only a position as the id.
fn add_nodes(nodes: &[Record], reading: &mut Reading) -> Result<HashMap<String, NodeId>> {
    let labels_under =
        |key| nodes.iter().map(|node| node.name(key).map(Cell::text)).collect::<Vec<_>>();
    let are_names = |labels: &Vec<Option<&str>>| {
        labels.iter().flatten().map(|label| canonical(label)).unique().count() == nodes.len()
    };
    let names = ["label", "name"].map(labels_under).into_iter().find(are_names);

    let mut by_id = HashMap::new();
    for (index, record) in nodes.iter().enumerate() {
        let id =
            record.name("id").ok_or_else(|| record.lacking(reading.text, "a node with an `id`"))?;
        if by_id.insert(canonical(id.text()).into_owned(), index as NodeId).is_some() {
            return Err(reading.unexpected("an `id` that no other node has", id));
        }
        let name = names.as_ref().and_then(|names| names[index]);
        let node = reading.builder.add_node(name.unwrap_or(id.text()));
        if name.is_some() {
            reading.builder.set_alias(node, id.text());
        } else if let Some(label) = record.name("label").or(record.name("name")) {
            reading.builder.set_label(node, label.text());
        }
    }
    Ok(by_id)
}
