//! From the arguments to the network and the options to solve it with.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use spamway::{
    Costs, Head, Input, MeasureOptions, Measurements, Network, ReadOptions, SavedPlan, Solution,
    SolveOptions, Stage,
};

use crate::args::Options;
use crate::progress::{self, with_progress};
use crate::{Failure, messages};

/// The files that were named, or else standard input. A file of hosts needs no other.
pub fn network_files<'a>(files: &'a [PathBuf], given: &Options) -> Vec<&'a Path> {
    if files.is_empty() && given.hosts.is_none() {
        vec![Path::new("-")]
    } else {
        files.iter().map(PathBuf::as_path).collect()
    }
}

pub fn open(path: &Path) -> Result<Input, Failure> {
    if path != "-" {
        return Ok(Input::open(path)?);
    }
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::WrongCall("only one input can come from standard input".to_owned()));
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        messages::note(format_args!(
            "waiting for input; paste it and press {end}, or see `spamway --help`"
        ));
    }
    Ok(Input::stdin())
}

pub struct Prepared {
    pub network: Network,
    pub options: SolveOptions,
    pub notes: Notes,
}

pub struct Notes {
    /// What the reader added, dropped, matched or took for granted.
    pub changes: Vec<String>,
    /// The costs that `--for` filled in.
    assumed: Option<String>,
}

impl Notes {
    /// The changes share one line, so that the notes are never more than three.
    pub fn print(&self) {
        let changes = (!self.changes.is_empty()).then(|| self.changes.join("; "));
        messages::notes([changes, self.assumed.clone()]);
    }

    pub fn print_after_input(&self, solution: &Solution) {
        messages::note(format_args!("read {}", solution.describe_input()));
        self.print();
    }
}

/// With no `files` and no file of hosts, the network is the hosts of the `saved` plan.
pub fn prepare(
    files: &[&Path],
    saved: Option<&SavedPlan>,
    given: &Options,
) -> Result<Prepared, Failure> {
    let (network, mut options) = (read_network(files, saved, given)?, solve_options(given));
    messages::warnings(network.warnings());
    let mut changes = network.notes().to_vec();
    changes.extend(network.describe_measurements());
    // Beside the costs of a tool, the latency within a site is too small to speak of.
    if given.tool.is_none() || given.verbose {
        changes.extend(network.describe_sites());
    }
    let mut costs = Costs::default();
    (costs.lag, costs.send_time, costs.trips) = (given.lag, given.send_time, given.trips);
    let assumed = given.tool.map(|tool| tool.fill_in(&mut costs, &mut options, network.unit()));
    Ok(Prepared {
        network: network.with_costs(&costs)?,
        options,
        notes: Notes { changes, assumed },
    })
}

fn read_network(
    files: &[&Path],
    saved: Option<&SavedPlan>,
    given: &Options,
) -> Result<Network, Failure> {
    let mut network = match (&given.hosts, saved) {
        (Some(hosts), _) => {
            let sites = (!files.is_empty()).then(|| read_measurements(files, given)).transpose()?;
            Network::read_hosts(open(hosts)?, sites, &read_options(given))?
        }
        (None, Some(saved)) if files.is_empty() => {
            saved.hosts(given.head.as_deref(), &read_options(given))?
        }
        (None, _) => read_measurements(files, given)?,
    };
    if let Some(table) = &given.nodes {
        network = network.with_nodes(open(table)?)?;
    }
    if let Some(relays) = &given.relays {
        network = network.with_relays(relays)?;
    }
    Ok(network)
}

/// Reads the files one at a time, so that only one is ever open.
fn read_measurements(files: &[&Path], given: &Options) -> Result<Network, Failure> {
    let mut measurements = Measurements::new();
    with_progress(false, |watcher| {
        let mut options = read_options(given);
        for (index, file) in files.iter().enumerate() {
            watcher.progress(Stage::Reading, index as f64 / files.len() as f64);
            options.watcher = Some(progress::part(&watcher, index, files.len()));
            measurements.add(Network::read(open(file)?, &options)?)?;
        }
        Ok::<_, Failure>(())
    })?;
    let mut options = MeasureOptions::default();
    options.percentile = given.percentile;
    options.drop_doubtful = given.drop_doubtful;
    Ok(measurements.combine(&options)?)
}

fn read_options(given: &Options) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.format = given.from;
    options.links = given.links;
    options.lag = given.lag.unwrap_or_default();
    options.latency = given.latency;
    options.source = given.source.clone();
    options.target = given.target.clone();
    options.weight = given.weight.clone();
    options.site = given.site.clone();
    options.head = given.head.clone();
    options.round_trips = given.round_trips;
    options.zero_links = given.zero_links;
    options
}

fn solve_options(given: &Options) -> SolveOptions {
    let mut options = SolveOptions::default();
    let unnamed = if given.best_head { Head::Best } else { Head::First };
    options.head = given.head.clone().map_or(unnamed, Head::Named);
    options.skip_unreachable = given.skip_unreachable;
    options.fanout = given.fanout;
    options.depth = given.depth;
    options.fewest_relays = given.fewest_relays;
    options.standby = given.standby;
    options.time_limit = given.time_limit;
    options.seed = given.seed;
    options
}
