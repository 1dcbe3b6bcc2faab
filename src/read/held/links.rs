//! Links that a program holds as numbered ends and floats.

use super::figures::time_of;
use super::provenance::Provenance;
use crate::model::{Gaps, LinkRule, Network, NetworkBuilder, NodeId};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::is_word_for_total;
use crate::read::text::Input;
use crate::read::values::{Reading, latency_between};
use crate::support::{Error, Result, WarningKind, counted, quoted};

const LINKS_PER_CHECK: usize = 4096;

/// The positions of two ends among the nodes, and the figure between them.
type Link = ([NodeId; 2], f64);

/// The links of a table, a graph or a sparse matrix.
#[derive(Clone, derive_more::Debug)]
#[debug("HeldLinks {{ count: {}, .. }}", builder.link_count())]
pub struct HeldLinks {
    builder: NetworkBuilder,
    /// The links with an empty cell, which take `--latency` if it is given.
    empty: Vec<[NodeId; 2]>,
    /// The links with a mark for no measurement.
    unmeasured: Vec<[NodeId; 2]>,
    pub(crate) provenance: Provenance,
    /// Whether a link may only lead from a parent to its child.
    pub is_directed: bool,
    /// Whether the links are the stored entries of a sparse matrix, in which a 0 is a link.
    pub is_matrix: bool,
    /// The text of a table with the nodes' own settings.
    pub nodes: Option<String>,
}

impl HeldLinks {
    /// The `links` between nodes of those `names`.
    ///
    /// # Errors
    /// If a name is empty or repeated, an end has no name, a figure is out of range, or memory is short.
    pub fn of_names(
        names: &[String],
        links: impl ExactSizeIterator<Item = Link>,
        provenance: Provenance,
    ) -> Result<HeldLinks> {
        HeldLinks::new(NetworkBuilder::of_names(names.iter())?, links, provenance)
    }

    /// The same for nodes that are named by `numbers`, which must differ. Those need no look-up.
    ///
    /// # Errors
    /// As [`HeldLinks::of_names`].
    pub fn of_numbers(
        numbers: &[i64],
        links: impl ExactSizeIterator<Item = Link>,
        provenance: Provenance,
    ) -> Result<HeldLinks> {
        let mut builder = NetworkBuilder::new();
        for &number in numbers {
            builder.add_new_node(itoa::Buffer::new().format(number));
        }
        HeldLinks::new(builder, links, provenance)
    }

    fn new(
        mut builder: NetworkBuilder,
        links: impl ExactSizeIterator<Item = Link>,
        provenance: Provenance,
    ) -> Result<HeldLinks> {
        builder.reserve_links(links.len());
        let node_count = builder.node_count();
        let mut empty = Vec::new();
        let mut unmeasured = Vec::new();

        for (row, ([from, to], figure)) in links.enumerate() {
            if from.max(to) as usize >= node_count {
                return Err(Error::input("expected a node's name, found nothing").on_line(row + 2));
            }

            if figure.is_nan() || figure == f64::INFINITY || (figure == -1.0 && provenance.is_table)
            {
                let gaps = if figure.is_nan() { &mut empty } else { &mut unmeasured };
                gaps.extend((from != to).then_some([from, to]));
                continue;
            }

            let time = time_of(figure).map_err(|error| {
                let what = latency_between(builder.name(from), builder.name(to));
                Error::input(format!("{what}: {error}")).on_line(row + 2)
            })?;
            if from == to
                && provenance.is_table
                && figure > 0.0
                && is_word_for_total(builder.name(from))
            {
                let found = format!("a total, from {} to itself", quoted(builder.name(from)));
                let help = "drop the totals, or give that node another name";
                return Err(Error::expected("links alone", found).on_line(row + 2).with_help(help));
            }
            builder.add_link(from, to, time);
            if row % LINKS_PER_CHECK == 0 {
                builder.check_size()?;
            }
        }

        Ok(HeldLinks {
            builder,
            empty,
            unmeasured,
            provenance,
            is_directed: false,
            is_matrix: false,
            nodes: None,
        })
    }

    pub(crate) fn into_network(mut self, options: &ReadOptions) -> Result<Network> {
        let options = ReadOptions {
            links: options.links.or(self.is_directed.then_some(LinkRule::Listed)),
            zero_links: options.zero_links || self.is_matrix,
            ..options.clone()
        };
        let mut reading = self.provenance.start(&options);
        reading.builder = self.builder;

        if self.is_matrix {
            reading.gaps = Gaps::of_square(reading.builder.node_count());
        } else {
            reading.figures.has_taken_default = options.latency.is_some() && !self.empty.is_empty();
            match options.latency {
                Some(latency) => {
                    for &ends in &self.empty {
                        reading.add_tried(ends, Some(latency));
                    }
                }
                None => self.unmeasured.append(&mut self.empty),
            }
            leave_out(&self.unmeasured, &mut reading);
        }

        let format = if self.is_matrix { Format::Matrix } else { Format::Links };
        let network = self.provenance.finish(reading, format)?;
        match self.nodes {
            Some(table) => network.with_nodes(Input::from_bytes("the nodes' settings", table)),
            None => Ok(network),
        }
    }
}

fn leave_out(links: &[[NodeId; 2]], reading: &mut Reading) {
    for &ends in links {
        reading.add_tried(ends, None);
    }

    if let Some(first) = links.first() {
        let [from, to] = first.map(|end| quoted(reading.builder.name(end)));
        let links = counted(links.len(), "link");
        let message = format!("left out {links} with no measurement, first from {from} to {to}");
        reading.warn(WarningKind::MissingMeasurement, message);
    }
}
