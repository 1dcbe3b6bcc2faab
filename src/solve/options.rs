//! What to solve for.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use crate::clustershell::{Clush, Router, UserText};
use crate::model::{Network, NodeId, Rules, Time};
use crate::support::{Watch, Watcher, parallel};

/// Which node starts the round.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// The first node that the input names; in a matrix, its first row.
    #[default]
    First,
    /// The node with this name or label.
    Named(String),
    /// The node that gives the shortest round; of several, the first.
    Best,
}

/// What to solve for. Start from `SolveOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Which node starts the round.
    pub head: Head,
    /// Plan for the nodes that the head can reach, and name the rest in a warning.
    pub skip_unreachable: bool,
    /// The most children that a node may have, unless it has a limit of its own. For clush it is
    /// also the window, `clush -f`.
    pub fanout: Option<u32>,
    /// The most links that a node may be from the head.
    pub depth: Option<u32>,
    /// Of the plans with the round time that is found, look for one with few relays.
    pub fewest_relays: bool,
    /// Give every relay a standby: a leaf with the same parent, which serves the relay's children if
    /// the relay is lost. Limits hold with the standbys counted.
    pub standby: bool,
    /// Search this long for a plan under limits or send times, and not for a fixed amount of work. The
    /// plan then depends on the machine.
    pub time_limit: Option<Duration>,
    /// Seeds that search.
    pub seed: u64,
    /// How many threads look for the best head and for a plan within the limits; by default one
    /// for each core. The plan does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// Is told how far a long search has come, and may stop it.
    pub watcher: Option<Arc<dyn Watcher>>,
    /// The hosts that `check` gives the time under clush for, if not all.
    pub(crate) only: Option<Vec<NodeId>>,
    /// One millisecond in the network's unit, if clush is to run the plan.
    pub(crate) clush_millisecond: Option<Time>,
    pub(crate) extras: Arc<FileExtras>,
}

/// What a saved plan is to carry besides its tree. Only a request fills this in.
#[derive(Debug, Default)]
pub(crate) struct FileExtras {
    /// The keys of JSON that record the settings, each with its value as JSON.
    pub json: Vec<(&'static str, String)>,
    /// The same record, as the options of the command.
    pub options: Option<String>,
    /// What the user wrote in the `topology.conf` that is kept.
    pub user_text: UserText,
}

impl SolveOptions {
    pub(super) fn thread_count(&self) -> usize {
        self.threads.map_or_else(parallel::cores, usize::from)
    }

    pub(crate) fn rules(&self) -> Rules {
        Rules { fanout: self.fanout, depth: self.depth, standby: self.standby }
    }

    pub(crate) fn router<'n>(&self, network: &'n Network) -> Option<Router<'n>> {
        Some(Router::new(network, Clush::new(self.clush_millisecond?, self.fanout)))
    }

    pub(super) fn watch(&self) -> Watch<'_> {
        Watch(self.watcher.as_deref())
    }
}
