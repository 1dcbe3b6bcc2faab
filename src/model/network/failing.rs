//! Records of failure, and the ban on relaying that a failing host is under.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Network, NodeId, NodeSettings};
use crate::model::time::Time;
use crate::support::{counted, first_few};

#[derive(Clone, Copy)]
pub(crate) struct FailingLink {
    /// The lower end comes first.
    pub ends: [NodeId; 2],
    pub record: FailureRecord,
}

/// How a link or a host fared in the inputs that tried it.
#[derive(Clone, Copy, Default)]
pub(crate) struct FailureRecord {
    pub failures: usize,
    pub tries: usize,
}

impl FailureRecord {
    /// The record of what failed in the only input. It is failing at every percentile.
    pub const ONE_OF_ONE: FailureRecord = FailureRecord { failures: 1, tries: 1 };

    pub fn add_try(&mut self, has_failed: bool) {
        self.tries += 1;
        self.failures += usize::from(has_failed);
    }

    /// Whether a failure, taken as the slowest of figures, would be the one at that percentile.
    pub fn is_failing(self, percentile: Time) -> bool {
        self.failures > 0 && percentile.as_rank_among(self.tries) >= self.tries - self.failures
    }

    /// The share of failures, in a form that can be sorted.
    pub fn share(self) -> u32 {
        (((self.failures as u64) << 31) / self.tries as u64) as u32
    }
}

impl Network {
    /// Keeps the `records` of the failing hosts, and bans those hosts from relaying.
    pub(crate) fn ban_failing_hosts(&mut self, records: BTreeMap<NodeId, FailureRecord>) {
        for &host in records.keys() {
            self.set_own_settings(host, NodeSettings::FAILING);
        }
        self.origin.failing_hosts = Arc::new(records);
    }

    /// The record of a host that is failing, or whose site is. It outlasts the ban.
    pub(crate) fn failing_host(&self, host: NodeId) -> Option<FailureRecord> {
        self.origin.failing_hosts.get(&self.measured_as(host)).copied()
    }

    pub(crate) fn is_banned_as_failing(&self, host: NodeId) -> bool {
        self.settings.failing.contains(host)
    }

    /// Whether some host could relay if it were not banned as failing.
    pub(crate) fn has_bans_to_lift(&self) -> bool {
        self.settings.failing.iter().any(|host| !self.settings.non_relays.contains(host))
    }

    /// The network in which no host that `is_trusted` is banned as failing. Other bans stay.
    pub(crate) fn trusting(&self, is_trusted: impl Fn(NodeId) -> bool) -> Network {
        let mut network = self.clone();
        if !self.settings.failing.is_empty() {
            let still_banned = self.settings.failing.iter().filter(|&host| !is_trusted(host));
            Arc::make_mut(&mut network.settings).failing = still_banned.collect();
        }
        network
    }

    /// "b (in 9 of 10 files)".
    pub(crate) fn shown_with_record(&self, host: NodeId, record: FailureRecord) -> String {
        let files = counted(record.tries, "file");
        format!("{} (in {} of {files})", self.shown(host), record.failures)
    }

    /// Names the failing hosts, or else the failing sites that have hosts.
    pub(super) fn describe_failing_hosts(&self) -> Option<String> {
        let measured = self.measured();
        let mut noun = "host";
        let mut names = Vec::new();
        for (&node, &record) in self.origin.failing_hosts.iter() {
            if let Some(sites) = self.graph.sites() {
                match sites.hosts_at(node) {
                    [] => continue,
                    &[host] if self.name(host) == measured.name(node) => {}
                    _ => noun = "site",
                }
            }
            names.push(measured.shown_with_record(node, record));
        }
        if names.is_empty() {
            return None;
        }

        let count = counted(names.len(), noun);
        let them = if names.len() == 1 { "it" } else { "them" };
        let names = first_few(names);
        Some(format!(
            "found {count} that failed too often to relay, unless a plan needs {them}: {names}"
        ))
    }
}
