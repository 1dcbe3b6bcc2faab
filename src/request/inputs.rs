//! The order in which the inputs of a request are joined into one network.

use std::collections::HashSet;
use std::sync::Arc;

use itertools::Itertools;

use super::job::{Job, Kept};
use super::record::{Need, has_network};
use super::settings::{Id, Settings};
use super::source::Source;
use super::unused;
use crate::clustershell::{NodeSet, fold};
use crate::support::{Detail, Error, ErrorKind, Result, Watch, for_shell, printable, quoted};
use crate::{
    Costs, Head, MeasureOptions, Measurements, Network, ReadOptions, SolveOptions, Stage,
    WarningKind, Watcher,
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
    /// The inputs that a later call on the plan must have too.
    pub needs: Vec<Need>,
}

impl Today {
    /// False if the network is only a list of hosts.
    pub fn has_measurements(&self) -> bool {
        has_network(&self.needs)
    }
}

impl Inputs {
    pub fn read(
        self,
        job: &Job,
        settings: &Settings,
        watcher: Option<&Arc<dyn Watcher>>,
    ) -> Result<Today> {
        let has_hosts = self.hosts.is_some() || settings.exclude.is_some();
        let (network, needs) = self.join(job, settings, watcher)?;
        let network = with_relays(network, settings, job)?;

        let head = match (&settings.head, job) {
            (Some(name), _) => Head::Named(name.clone()),
            (None, _) if settings.best_head => Head::Best,
            (None, Job::Keep(kept)) => Head::Named(kept_head(kept, &network, &needs)?),
            (None, _) => Head::First,
        };
        exclude(Today { network, head, has_hosts, needs }, settings)
    }

    /// With no networks and no hosts, the network is the hosts of the saved plan.
    pub fn join(
        self,
        job: &Job,
        settings: &Settings,
        watcher: Option<&Arc<dyn Watcher>>,
    ) -> Result<(Network, Vec<Need>)> {
        let options = settings.read_options();
        let mut needs = Vec::new();
        let mut measured = None;
        if !self.networks.is_empty() {
            measured = Some(combine(self.networks, settings, watcher)?);
            needs.push(if self.hosts.is_some() { Need::Sites } else { Need::Network });
        }

        let mut network = match (self.hosts, measured, job.saved()) {
            (Some(hosts), sites, _) => {
                let network = Network::read_hosts(hosts.open_hosts()?, sites, &options)?;
                if has_own_costs(&network) {
                    needs.push(Need::Hosts);
                }
                network
            }
            (None, Some(measured), _) => measured,
            (None, None, Some(saved)) => saved.hosts(settings.head.as_deref(), &options)?,
            (None, None, None) => {
                return Err(Error::setting("expected a network or hosts, found neither"));
            }
        };

        if let Some(table) = self.nodes {
            network = network.with_nodes(table.open()?)?;
            needs.push(Need::Nodes);
        }
        Ok((network, needs))
    }
}

fn has_own_costs(network: &Network) -> bool {
    network.node_ids().any(|node| {
        let own = network.own_settings(node);
        own.lag.is_some() || own.send_time.is_some() || own.fanout.is_some()
    })
}

/// The kept plan's head stays the head. If it is gone, only the user knows whether it was renamed.
fn kept_head(kept: &Kept, network: &Network, needs: &[Need]) -> Result<String> {
    if let Some(head) = kept.beside(network).head_today() {
        return Ok(network.name(head).into_owned());
    }

    let [old, first] = [kept.plan().head().name(), network.name(0)]
        .map(|name| printable(&for_shell(&name)).into_owned());
    let message = format!("expected the kept plan's head among today's hosts, found no `{old}`");
    let to_keep = if has_network(needs) {
        format!("to keep that head, add it to the inputs and give `--head {old}`")
    } else {
        format!("`--head {old}` adds that head to the hosts")
    };
    let help =
        format!("{to_keep}; `--head {first}`, or any other host's name, gives the plan a new head");
    Err(kept.file.blame(Error::setting(message).with_help(help), None))
}

/// A script may give an empty set, when no host is down.
fn set_to_exclude(settings: &Settings) -> Option<&str> {
    settings.exclude.as_deref().filter(|set| !set.trim().is_empty())
}

/// Applies `--relays`. That may name a host that is excluded, and beside a saved plan any that is gone.
fn with_relays(mut network: Network, settings: &Settings, job: &Job) -> Result<Network> {
    let Some(relays) = &settings.relays else { return Ok(network) };

    let excluded = set_to_exclude(settings).and_then(|set| NodeSet::parse(set).ok());
    let excluded: HashSet<_> = excluded.iter().flat_map(NodeSet::names).collect();
    let blame = |error| Id::Relays.setting().blame(error);

    let found = network.find_present(relays).map_err(blame)?;
    let gone = found.absent.iter().filter(|&name| !excluded.contains(name)).unique().collect_vec();
    if let Some(first) = gone.first() {
        if job.saved().is_none() {
            return Err(blame(network.unknown_name(ErrorKind::Input, first)));
        }
        let names = quoted(&fold(gone.iter()));
        let note = format!("`--relays` names {names}, which today's hosts lack");
        network.origin_mut().notes.push(note);
    }
    Ok(network.with_only_relays(found.nodes.into_iter()))
}

fn exclude(mut today: Today, settings: &Settings) -> Result<Today> {
    let Some(set) = set_to_exclude(settings) else { return Ok(today) };
    let blame = |error| Id::Exclude.setting().blame(error);

    let found = today.network.find_present(set).map_err(blame)?;
    let excluded = found.nodes;
    if excluded.is_empty() {
        let unused = unused::warning(Id::Exclude, "here, as it names none of the hosts");
        today.network.origin_mut().warnings.push(unused);
        return Ok(today);
    }
    if !found.absent.is_empty() {
        let names = quoted(&fold(found.absent.iter().unique()));
        let message = format!("`--exclude` names {names}, which the hosts lack");
        today.network.origin_mut().warn(WarningKind::Names, message);
    }

    let network = &today.network;
    let (head_id, head) = match today.head.clone() {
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
    Ok(Today { network: network.without(&excluded)?, head, ..today })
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
    pub(super) fn read_options(&self) -> ReadOptions {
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
