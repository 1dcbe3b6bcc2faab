//! The order in which the inputs of a request are joined into one network.

use std::collections::HashSet;
use std::sync::Arc;

use super::job::Job;
use super::settings::{Id, Settings};
use super::source::Source;
use super::unused;
use crate::clustershell::NodeSet;
use crate::support::{Detail, Error, ErrorKind, Result, Watch};
use crate::{
    Costs, Head, MeasureOptions, Measurements, Network, ReadOptions, SolveOptions, Stage, Watcher,
};

pub(super) struct Inputs {
    pub networks: Vec<Source>,
    pub hosts: Option<Source>,
    pub nodes: Option<Source>,
}

/// The network as the inputs have it, before it gets its costs.
pub(super) struct Today {
    pub network: Network,
    pub head: Head,
    /// Whether the nodes are a list of hosts, which may differ from those of a saved plan.
    pub has_hosts: bool,
}

impl Inputs {
    pub fn read(
        self,
        job: &Job,
        settings: &Settings,
        watcher: Option<&Arc<dyn Watcher>>,
    ) -> Result<Today> {
        let has_hosts = self.hosts.is_some() || settings.exclude.is_some();
        // The kept plan's head stays the head, and is added to a list of hosts that lacks it.
        let kept_head = match job {
            Job::Keep(kept) if !settings.best_head => Some(kept.plan().head().name().into_owned()),
            _ => None,
        };
        let options = ReadOptions {
            head: settings.head.clone().or(kept_head.clone()),
            ..settings.read_options()
        };

        let network = self.join(job, settings, &options, watcher)?;
        let network = with_relays(network, settings, job)?;
        let kept_head = kept_head.filter(|head| network.node(head).is_some());
        let head = match settings.head.clone().or(kept_head) {
            Some(name) => Head::Named(name),
            None if settings.best_head => Head::Best,
            None => Head::First,
        };
        exclude(Today { network, head, has_hosts }, settings)
    }

    /// With no networks and no hosts, the network is the hosts of the saved plan.
    fn join(
        self,
        job: &Job,
        settings: &Settings,
        options: &ReadOptions,
        watcher: Option<&Arc<dyn Watcher>>,
    ) -> Result<Network> {
        let mut measured = None;
        if !self.networks.is_empty() {
            measured = Some(combine(self.networks, settings, watcher)?);
        }

        let network = match (self.hosts, measured, job.saved()) {
            (Some(hosts), sites, _) => Network::read_hosts(hosts.open_hosts()?, sites, options)?,
            (None, Some(measured), _) => measured,
            (None, None, Some(saved)) => saved.hosts(options.head.as_deref(), options)?,
            (None, None, None) => {
                return Err(Error::setting("expected a network or hosts, found neither"));
            }
        };

        match self.nodes {
            Some(table) => network.with_nodes(table.open()?),
            None => Ok(network),
        }
    }
}

/// A script may give an empty set, when no host is down.
fn set_to_exclude(settings: &Settings) -> Option<&str> {
    settings.exclude.as_deref().filter(|set| !set.trim().is_empty())
}

/// Applies `--relays`, which may name a host that is excluded, or that only the saved plan still has.
fn with_relays(network: Network, settings: &Settings, job: &Job) -> Result<Network> {
    let Some(relays) = &settings.relays else { return Ok(network) };

    let excluded = set_to_exclude(settings).and_then(|set| NodeSet::parse(set).ok());
    let excluded: HashSet<_> = excluded.iter().flat_map(NodeSet::names).collect();
    let earlier =
        job.saved().map(|saved| saved.own_network(settings.head.as_deref())).transpose()?;
    let was_a_host = |name: &str| {
        excluded.contains(name) || earlier.as_ref().is_some_and(|own| own.find(name).is_some())
    };

    let relays =
        network.find_set(relays, was_a_host).map_err(|error| Id::Relays.setting().blame(error))?;
    Ok(network.with_only_relays(relays.into_iter()))
}

fn exclude(mut today: Today, settings: &Settings) -> Result<Today> {
    let Some(set) = set_to_exclude(settings) else { return Ok(today) };
    let network = &today.network;
    let blame = |error| Id::Exclude.setting().blame(error);

    let excluded = network.find_set(set, |_| true).map_err(blame)?;
    if excluded.is_empty() {
        let unused = unused::warning(Id::Exclude, "here, as it names none of the hosts");
        today.network.origin_mut().warnings.push(unused);
        return Ok(today);
    }

    let (head_id, head) = match today.head {
        // The hosts that are left go by their full names alone.
        Head::Named(name) => {
            let id = network.find_head(&name)?;
            (id, Head::Named(network.name(id).into_owned()))
        }
        unnamed => (0, unnamed),
    };
    if head != Head::Best && excluded.contains(&head_id) {
        let error = Error::expected("hosts other than the head", network.shown(head_id));
        return Err(blame(error.with_help("`--head` names another head")));
    }
    Ok(Today { network: network.without(&excluded)?, head, has_hosts: today.has_hosts })
}

/// Reads the files one at a time, so that only one is ever open.
fn combine(
    files: Vec<Source>,
    given: &Settings,
    watcher: Option<&Arc<dyn Watcher>>,
) -> Result<Network> {
    let mut measurements = Measurements::new();
    let mut options = given.read_options();
    let count = files.len();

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
        SolveOptions {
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
