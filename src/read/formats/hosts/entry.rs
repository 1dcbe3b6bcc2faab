//! What each form of a file of hosts comes down to.

use std::borrow::Cow;
use std::ops::Range;

use crate::clustershell::NodeSet;
use crate::model::NodeSettings;
use crate::read::text::Cell;
use crate::support::Result;

/// Some hosts that have the same site and settings.
pub(super) struct Entry<'a> {
    pub node_set: Cow<'a, str>,
    pub span: Range<usize>,
    pub site: Option<Cell<'a>>,
    pub settings: NodeSettings,
    /// Sites whose ranks are close are close in the network.
    pub site_rank: usize,
    /// Whether the ranges are to be read as Slurm reads them.
    pub is_slurms: bool,
}

impl<'a> Entry<'a> {
    pub fn new(hosts: &Cell<'a>, site: Option<Cell<'a>>) -> Entry<'a> {
        Entry {
            node_set: hosts.to_text(),
            span: hosts.span.clone(),
            site,
            settings: NodeSettings::default(),
            site_rank: 0,
            is_slurms: false,
        }
    }

    pub fn hosts(&self) -> Result<NodeSet<'_>> {
        if self.is_slurms {
            NodeSet::parse_as_slurm(&self.node_set)
        } else {
            NodeSet::parse(&self.node_set)
        }
    }
}
