//! What each form of a file of hosts comes down to.

use std::borrow::Cow;
use std::ops::Range;

use crate::model::network::NodeSettings;
use crate::read::text::Cell;

/// Some hosts that have the same site and settings.
pub(super) struct Entry<'a> {
    pub node_set: Cow<'a, str>,
    pub span: Range<usize>,
    pub site: Option<Cell<'a>>,
    pub settings: NodeSettings,
}

impl<'a> Entry<'a> {
    pub fn new(hosts: &Cell<'a>, site: Option<Cell<'a>>) -> Entry<'a> {
        Entry {
            node_set: hosts.to_text(),
            span: hosts.span.clone(),
            site,
            settings: NodeSettings::default(),
        }
    }
}
