//! The order in which the inputs of a request are joined into one network.

use std::collections::HashSet;
use std::sync::Arc;

use super::settings::Settings;
use super::source::Source;
use crate::clustershell::NodeSet;
use crate::support::{Detail, Error, ErrorKind, Result, Watch};
use crate::{
    Costs, Head, MeasureOptions, Measurements, Network, ReadOptions, SavedPlan, SolveOptions,
    Stage, Warning, Watcher,
};

pub(super) struct Inputs {
    pub networks: Vec<Source>,
    pub hosts: Option<Source>,
    pub nodes: Option<Source>,
}

impl Inputs {
    /// With no networks and no hosts, the network is the hosts of the `saved` plan.
    pub fn read(
        self,
        saved: Option<&SavedPlan>,
        given: &Settings,
        watcher: Option<&Arc<dyn Watcher>>,
    ) -> Result<Network> {
        let options = given.read_options();
        let has_networks = !self.networks.is_empty();
        let measured = has_networks.then(|| combine(self.networks, given, watcher)).transpose()?;
        let mut network = match (self.hosts, measured, saved) {
            (Some(hosts), sites, _) => Network::read_hosts(hosts.open_hosts()?, sites, &options)?,
            (None, Some(measured), _) => measured,
            (None, None, Some(saved)) => saved.hosts(given.head.as_deref(), &options)?,
            (None, None, None) => {
                return Err(Error::setting("expected a network or hosts, found neither"));
            }
        };
        if let Some(table) = self.nodes {
            network = network.with_nodes(table.open()?)?;
        }
        Ok(network)
    }
}

/// Applies `--relays` and `--exclude`, and settles the head by its full name. `earlier` has the names of
/// the plan that is kept or checked.
pub(super) fn narrow(
    mut network: Network,
    given: &mut Settings,
    earlier: Option<&Network>,
) -> Result<Network> {
    let blame = |option| move |error: Error| error.of_setting().in_file(option);
    // A script may give an empty set, when no host is down.
    let exclude = given.exclude.as_deref().filter(|set| !set.trim().is_empty());
    let excluded = exclude.map(|set| network.find_set(set, |_| true)).transpose();
    let excluded = excluded.map_err(blame("--exclude"))?.unwrap_or_default();
    if let Some(relays) = &given.relays {
        let unlisted = exclude.and_then(|set| NodeSet::parse(set).ok());
        let unlisted: HashSet<_> = unlisted.iter().flat_map(NodeSet::names).collect();
        let was_a_host = |name: &str| {
            unlisted.contains(name) || earlier.is_some_and(|earlier| earlier.find(name).is_some())
        };
        let relays = network.find_set(relays, was_a_host).map_err(blame("--relays"))?;
        network = network.with_only_relays(relays.into_iter());
    }
    if excluded.is_empty() {
        let unused =
            exclude.map(|_| Warning::unused("exclude", "here, as it names none of the hosts"));
        network.origin_mut().warnings.extend(unused);
        return Ok(network);
    }
    let head = given.head.as_deref().map_or(Ok(0), |name| network.find_head(name))?;
    if excluded.contains(&head) && !given.best_head {
        let error = Error::expected("hosts other than the head", network.shown(head));
        return Err(blame("--exclude")(error.with_help("`--head` names another head")));
    }
    given.head.iter_mut().for_each(|name| *name = network.name(head).into_owned());
    network.without(&excluded)
}

/// Reads the files one at a time, so that only one is ever open.
fn combine(
    files: Vec<Source>,
    given: &Settings,
    watcher: Option<&Arc<dyn Watcher>>,
) -> Result<Network> {
    let (mut measurements, mut options, count) =
        (Measurements::new(), given.read_options(), files.len());
    for (index, file) in files.into_iter().enumerate() {
        if index > 0 && watcher.is_some_and(|watcher| watcher.should_stop()) {
            let stopped = Error::new(ErrorKind::NoPlanFound, "stopped before every input was read");
            return Err(stopped.with_detail(Detail::Stopped));
        }
        Watch(watcher.map(Arc::as_ref)).report(Stage::Reading, index, count);
        options.watcher =
            watcher.map(|whole| Arc::new(Part { whole: whole.clone(), index, count }) as _);
        measurements.add(file.read_network(&options)?)?;
    }
    let Settings { percentile, drop_doubtful, .. } = *given;
    measurements.combine(&MeasureOptions { percentile, drop_doubtful })
}

/// Watches the piece at `index` among `count` equal pieces of the work that `whole` watches.
struct Part {
    whole: Arc<dyn Watcher>,
    index: usize,
    count: usize,
}

impl Watcher for Part {
    fn progress(&self, stage: Stage, done: f64) {
        self.whole.progress(stage, (self.index as f64 + done) / self.count as f64);
    }
}

impl Settings {
    fn read_options(&self) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            links: self.links,
            lag: self.lag.unwrap_or_default(),
            latency: self.latency,
            source: self.source.clone(),
            target: self.target.clone(),
            weight: self.weight.clone(),
            site: self.site.clone(),
            head: self.head.clone(),
            round_trips: self.round_trips,
            zero_links: self.zero_links,
            watcher: None,
        }
    }

    pub(super) fn costs(&self) -> Costs {
        Costs { lag: self.lag, send_time: self.send_time, trips: self.trips, unit: None }
    }

    pub(super) fn solve_options(&self) -> SolveOptions {
        let unnamed = if self.best_head { Head::Best } else { Head::First };
        SolveOptions {
            head: self.head.clone().map_or(unnamed, Head::Named),
            skip_unreachable: self.skip_unreachable,
            fanout: self.fanout,
            depth: self.depth,
            fewest_relays: self.fewest_relays,
            standby: self.standby,
            time_limit: self.time_limit,
            seed: self.seed.unwrap_or_default(),
            ..SolveOptions::default()
        }
    }
}
