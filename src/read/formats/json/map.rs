//! A map `{from: {to: latency}}`, where a latency may be one of a link's attributes.

use super::wrapper;
use crate::model::NodeId;
use crate::read::text::{Cell, Members, Value};
use crate::read::values::{Reading, Record, records};
use crate::support::{Error, Result};

/// The senders come first in the input order, as a matrix's rows do.
pub(super) fn read(root: &Members, reading: &mut Reading) -> Result<()> {
    const LINKS: &str = "a node's links as {to: latency}, or else a `links` or `edges` array";
    wrapper::refuse_as_node(root)?;
    let senders: Vec<_> =
        root.0.iter().map(|(name, row)| add_key(name, *row, reading)).collect::<Result<_, _>>()?;

    let mut with_attributes = Vec::new();
    for (from, row) in senders.into_iter().zip(root.values()) {
        for (name, value) in row.members(LINKS)?.0 {
            let to = add_key(&name, value, reading)?;
            if value.is_object() {
                with_attributes.push(([from, to], value));
            } else {
                reading.add_listed([from, to], &value.cell()?, None)?;
            }
        }
    }

    let links =
        with_attributes.iter().map(|&(ends, link)| Ok((ends, Record::of_json(link, LINKS)?)));
    records::read_attributes(links, reading)
}

fn add_key(name: &str, value: Value, reading: &mut Reading) -> Result<NodeId> {
    if name.trim().is_empty() {
        let error = Error::input("expected the name of a node as the key, found nothing");
        return Err(error.at(reading.text, value.span()));
    }
    reading.add_node(&Cell { untrimmed: name.trim().into(), span: value.span() })
}
