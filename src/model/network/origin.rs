//! What is known of where a network came from.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{FailureRecord, Gaps, LinkList, LossyLinks, Network, NodeId, Snapshot};
use crate::model::time::Time;
use crate::model::unit::TimeUnit;
use crate::support::{Warning, WarningKind, counted};

#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// What messages call the input.
    pub name: String,
    /// What it was read from, for people: "a matrix".
    pub format: &'static str,
    /// The columns or keys that were taken for the ends and the latency.
    pub fields: Option<String>,
    /// Whether the format has no columns or keys at all, as a matrix has none.
    pub has_fixed_layout: bool,
    pub openings: Openings,
    /// What the file of hosts is, if its form leaves no column of sites to choose.
    pub fixed_sites: Option<&'static str>,
    pub unit: Option<TimeUnit>,
    pub warnings: Vec<Warning>,
    pub notes: Vec<String>,
    /// Which of each direction's measurements counts, unless that was left to the reader.
    pub percentile: Option<Time>,
    /// Whether that percentile had several measurements of some direction to choose from.
    pub has_repeats: bool,
    /// Whether the format itself says that the figures are ping times.
    pub has_only_round_trips: bool,
    /// The measurements of each input, if there were several.
    pub snapshots: Arc<[Snapshot]>,
    /// The links that the input lists with no figure.
    pub gaps: Arc<Gaps>,
    /// The links that a single input has only lossy lines for.
    pub lossy_links: Arc<LossyLinks>,
    /// The hosts that refused the login, and that the input names nowhere else.
    pub absent_refusers: Vec<String>,
    /// The records of the measured nodes that failed more often than the percentile allows.
    pub failing_hosts: Arc<BTreeMap<NodeId, FailureRecord>>,
    /// The links that were left out as failing or as doubtful.
    pub left_out: Arc<LinkList>,
    /// How many links were left out as failing. `None` if no link fails.
    pub failing_links: Option<usize>,
    /// How the latency within a site is taken from its figures.
    pub within_sites: WithinSites,
    /// The hosts whose state is neither empty nor known to be up.
    pub down_hosts: Vec<String>,
    /// How many doubtful links were left out, if that was asked for.
    pub dropped_links: Option<usize>,
    /// How many sites of several hosts were given no latency within them, and so took 0.
    pub sites_taken_as_zero: usize,
}

/// What an input has that an option could choose or fill in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Openings {
    pub end_fields: bool,
    pub weight_field: bool,
    /// Whether some link or site has no latency of its own.
    pub latency: bool,
}

impl Openings {
    /// The openings of either input.
    pub fn or(self, other: Openings) -> Openings {
        Openings {
            end_fields: self.end_fields || other.end_fields,
            weight_field: self.weight_field || other.weight_field,
            latency: self.latency || other.latency,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct WithinSites {
    /// The latency within a site that has no figure.
    pub default: Time,
    /// A 0 on a diagonal is usually no measurement.
    pub keeps_zeros: bool,
}

impl WithinSites {
    /// The figure at that percentile among one site's `figures`, which are sorted.
    pub fn measured(self, figures: &[(NodeId, Time)], percentile: Time) -> Option<Time> {
        let zeros =
            figures.partition_point(|&(_, figure)| figure == Time::ZERO && !self.keeps_zeros);
        Some(figures.get(zeros + percentile.as_rank_among(figures.len() - zeros))?.1)
    }
}

impl Origin {
    /// The origin of a network that does not come from a single input.
    pub fn unnamed() -> Origin {
        Origin { name: "a network".to_owned(), format: "a network", ..Origin::default() }
    }

    pub fn warn(&mut self, kind: WarningKind, message: String) {
        self.warnings.push(Warning::new(kind, message));
    }
}

impl Network {
    /// One line on what was read.
    pub(crate) fn describe(&self, head: NodeId) -> String {
        let figures = if self.graph.has_round_trips() { "round trips" } else { "one way" };
        let fields =
            self.origin.fields.as_ref().map_or(String::new(), |fields| format!(" ({fields})"));
        let input = match self.origin.snapshots.len() {
            0 => self.origin.format.to_owned(),
            files => format!("{files} files"),
        };
        let head = self.shown(head);
        let how_read = format!("{fields}; head {head}; figures taken as {figures}");

        let measured = self.measured();
        let Some(sites) = self.graph.sites() else {
            let nodes = counted(measured.node_count(), "node");
            let links = counted(measured.graph.link_count(), "link");
            return format!("{input} with {nodes} and {links}{how_read}");
        };

        let hosts = counted(self.node_count(), "host");
        if measured.node_count() > 1 {
            let sites = counted(sites.used().count(), "site");
            return format!("{hosts} at {sites} of {input}{how_read}");
        }

        match self.racks.as_ref().map_or(1, |racks| racks.names.iter().flatten().count()) {
            1 => format!("{hosts} at one site; head {head}"),
            racks => format!("{hosts} at {}; head {head}", counted(racks, "site")),
        }
    }

    /// Lines for people on what [`Network::read_hosts`] added, dropped or matched.
    pub fn notes(&self) -> &[String] {
        &self.origin.notes
    }

    /// One line on the latency that [`Network::read_hosts`] assumed within sites, if it had to.
    pub fn describe_sites(&self) -> Option<String> {
        let sites = match self.origin.sites_taken_as_zero {
            0 => return None,
            _ if self.measured().node_count() == 1 => "between the hosts".to_owned(),
            count => format!("within {}", counted(count, "site")),
        };
        Some(format!("took the latency {sites} as 0 (see `--latency`)"))
    }

    /// One line on what was made of the measurements, if anything was: the count of inputs, the
    /// percentile, the count of links that were left out, and the hosts that failed too often to relay.
    pub fn describe_measurements(&self) -> Option<String> {
        let Origin { percentile, ref snapshots, dropped_links, failing_links, .. } = self.origin;

        let mut steps = Vec::new();
        if let Some(percentile) = percentile {
            let files = match snapshots.len() {
                0 => String::new(),
                count => format!(" in {count} files"),
            };
            steps.push(format!(
                "took percentile {percentile} of each direction's measurements{files}"
            ));
        }
        if let Some(count @ 1..) = failing_links {
            steps.push(format!("left out {} that failed too often", counted(count, "link")));
        }
        if let Some(count) = dropped_links {
            steps.push(format!("left out {}", counted(count, "doubtful link")));
        }
        steps.extend(self.describe_failing_hosts());

        (!steps.is_empty()).then(|| steps.join(", and "))
    }
}
