//! What a caller can say about how to read a network.

use std::sync::Arc;

use crate::model::{LinkRule, Time};
use crate::support::{Watch, Watcher};

/// A way to write a network down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `n`, then `lag count contact...` for each of Z0 to Zn.
    Contest,
    /// Rows of `from, to[, latency]`, or a DIMACS or Matrix Market file.
    Links,
    /// A row for each sender and a column for each receiver.
    Matrix,
    /// NetworkX node-link, records, a table from pandas, or a map `{from: {to: latency}}`.
    Json,
    /// The Graph Modelling Language.
    Gml,
    /// The output of `fping -q -C N` or `-c N`, with `SENDER: ` in front of each line. Its figures are
    /// always round trips.
    Fping,
}

impl Format {
    pub(super) fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Format::Contest => "a contest file",
            Format::Links => "a list of links",
            Format::Matrix => "a matrix",
            Format::Json => "JSON",
            Format::Gml => "GML",
            Format::Fping => "fping output",
        }
    }
}

/// How to read a network. Start from `ReadOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, if it is not to be recognised from the content.
    pub format: Option<Format>,
    /// Who may be a node's parent. By default `Listed` for contest files and directed JSON
    /// or GML, and `Either` for the rest.
    pub links: Option<LinkRule>,
    /// The lag of nodes that the input gives none.
    pub lag: Time,
    /// The latency of links that the input gives none. In contest files it is 10 by default.
    pub latency: Option<Time>,
    /// The column or key that holds the sending end of a link: its name, or its position from 1.
    pub source: Option<String>,
    /// The same for the receiving end.
    pub target: Option<String>,
    /// The same for the latency.
    pub weight: Option<String>,
    /// The column of a table of hosts that holds the site: its name, or its position from 1.
    pub site: Option<String>,
    /// A host to add to a file of hosts that lacks it, where there is no network of sites.
    pub head: Option<String>,
    /// The latencies are ping times: each direction takes half.
    pub round_trips: bool,
    /// A 0 is a link: a matrix keeps it, and a list does not warn of it.
    pub zero_links: bool,
    /// Is told how far the reading has come.
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl ReadOptions {
    pub(super) fn watch(&self) -> Watch<'_> {
        Watch(self.watcher.as_deref())
    }

    /// Whether the user gave `name` for a field of a link, as a name and not as a position.
    pub(super) fn gives_field(&self, name: &str) -> bool {
        self.given_fields()
            .any(|given| given.eq_ignore_ascii_case(name) && given.parse::<usize>().is_err())
    }

    /// Whether the user said where the ends of a link are, so that whatever stands there is a name.
    pub(super) fn gives_ends(&self) -> bool {
        self.source.is_some() && self.target.is_some()
    }

    /// What the user gave for the fields of a link.
    pub(super) fn given_fields(&self) -> impl Iterator<Item = &str> {
        [&self.source, &self.target, &self.weight].into_iter().filter_map(Option::as_deref)
    }
}
