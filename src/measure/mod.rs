//! From measurements to figures that hold up. `docs/measuring.md` gives the rules.

mod doubt;
mod failures;
mod hosts;
mod percentile;
mod replay;
mod spellings;
mod usage;
mod warnings;

use std::sync::Arc;

use itertools::Itertools;

pub(crate) use doubt::doubt_warning;
pub(crate) use replay::replays;
use spellings::Spellings;
pub(crate) use usage::{NeedlessFailures, needless_failures};
pub(crate) use usage::{failing_relays, warnings as failure_warnings};
use warnings::InputWarnings;

use crate::model::{
    LinkRule, Network, NetworkBuilder, Origin, Plan, Snapshot, Time, TimeUnit, unordered,
};
use crate::support::{Error, Result, Warning, WarningKind, check_room, counted, quoted};

pub(crate) const PERCENTILE_OF_SEVERAL: Time = Time::whole(90);
/// The memory that a measurement needs while its snapshot is made.
const SNAPSHOT_BYTES: usize = 16;
/// The memory that a measurement needs while a new network is made of it.
const COMBINING_BYTES: usize = 48;

/// How to turn measurements into one network. Start from `MeasureOptions::default()` and set what
/// you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MeasureOptions {
    /// Which of a direction's measurements counts, from 0 for the quickest to 100 for the slowest.
    /// By default it is 90 for several inputs and 0 for one.
    pub percentile: Option<f64>,
    /// Leave out the links that are far quicker than the other measurements allow.
    pub drop_doubtful: bool,
}

/// One or more measurements of a network, taken at different times.
///
/// ```
/// use spamway::{Input, MeasureOptions, Measurements, Network, ReadOptions, SolveOptions, solve};
///
/// let mut measurements = Measurements::new();
/// for table in ["a,b,2", "a,b,3", "a,b,31"] {
///     measurements.add(Network::read(Input::from_bytes("pings", table), &ReadOptions::default())?)?;
/// }
/// let network = measurements.combine(&MeasureOptions::default())?;
/// let solution = solve(&network, &SolveOptions::default())?;
/// assert_eq!(solution.round_time(), 62.into());
/// assert_eq!(solution.replays(), [4, 6, 62].map(|time| Some(time.into())));
/// # Ok::<(), spamway::Error>(())
/// ```
#[derive(Default, derive_more::Debug)]
#[debug("Measurements {{ count: {}, .. }}", snapshots.len() + only.iter().len())]
pub struct Measurements {
    /// The only network so far, which may need no combining.
    only: Option<Network>,
    nodes: NetworkBuilder,
    snapshots: Vec<Snapshot>,
    spellings: Spellings,
    /// The unit, and the input that first gave it.
    unit: Option<(TimeUnit, String)>,
    warnings: InputWarnings,
    /// What is true of every input so far.
    common: Option<Origin>,
}

impl Measurements {
    /// No measurements yet.
    pub fn new() -> Measurements {
        Measurements::default()
    }

    /// Adds a network's measurements. Nodes are matched by name. The first network to name a node
    /// gives its place in the order, its lag, its send time and its limit.
    ///
    /// # Errors
    /// If its unit differs from an earlier network's.
    pub fn add(&mut self, network: Network) -> Result<()> {
        let name = &network.origin().name;
        if let Some(found) = network.unit()
            && let (expected, first) = self.unit.get_or_insert_with(|| (found, name.clone()))
            && *expected != found
        {
            return Err(Error::expected(format!("figures in {expected}, as in {first}"), found)
                .in_file(name)
                .with_help("convert the files to one unit"));
        }

        if self.snapshots.is_empty() && self.only.is_none() {
            self.only = Some(network);
            return Ok(());
        }
        if let Some(first) = self.only.take() {
            self.take_in(&first)?;
        }
        self.take_in(&network)
    }

    fn take_in(&mut self, network: &Network) -> Result<()> {
        let ids = self.nodes.add_nodes_of(network, |node| node);
        self.nodes.check_size().map_err(|error| error.in_file(&network.origin().name))?;
        check_room(SNAPSHOT_BYTES * network.graph().measurement_count())?;

        let snapshot = Snapshot::new(network, &ids);
        self.spellings.add(network, &ids, &snapshot);
        self.snapshots.push(snapshot);
        self.warnings.add(network.origin());
        self.common = Some(in_common(self.common.take(), network.origin()));
        Ok(())
    }

    /// The network in which each direction has the figure at the chosen percentile. One with no
    /// measurement takes the other direction's. A link that failed in a larger share of its tries than
    /// the percentile allows is left out, unless a node would then be out of reach.
    ///
    /// A host that failed in such a share of its inputs may not relay. [`solve`](crate::solve()) keeps to
    /// that, and a [`Request`](crate::Request) lifts the ban where no plan is found under it.
    ///
    /// # Errors
    /// If nothing was added, or the percentile is not from 0 to 100.
    pub fn combine(mut self, options: &MeasureOptions) -> Result<Network> {
        let given = options.percentile.map(percentile::checked).transpose()?;

        let only = if given.is_some() || options.drop_doubtful { self.only.as_ref() } else { None };
        let counts = self.snapshots.iter().map(Snapshot::len);
        let most = counts.chain(only.map(|only| only.graph().measurement_count())).max();
        check_room(COMBINING_BYTES * most.unwrap_or(0))?;

        let network = match (self.only.take(), given) {
            (Some(only), None) => only,
            (Some(only), Some(percentile)) => at_percentile(only, percentile),
            (None, _) => self.combine_several(given)?,
        };
        Ok(if options.drop_doubtful { doubt::without_doubtful(network) } else { network })
    }

    fn combine_several(mut self, given: Option<Time>) -> Result<Network> {
        let mut warnings = self.warnings.summarise();
        let round_trips = self.snapshots.iter().filter(|snapshot| snapshot.round_trips).count();
        if (1..self.snapshots.len()).contains(&round_trips) {
            let message = "some files have round trips, but the others were taken as one way; `--round-trips` takes them all as round trips";
            warnings.push(Warning::new(WarningKind::RoundTrips, message));
        }
        warnings.extend(self.join_spellings()?);
        warnings.extend(self.nodes.letter_case_warning());

        let percentile = given.unwrap_or(PERCENTILE_OF_SEVERAL);
        let (mut links, suspects) =
            percentile::of_each_direction(&self.snapshots, self.nodes.node_count(), percentile);
        let failing_links = failures::failing_among(suspects, &self.snapshots, percentile);
        let failing_hosts = hosts::failing(&self.nodes, &self.snapshots, percentile);

        let rules = self.snapshots.iter().map(|snapshot| snapshot.rule);
        let rule =
            rules.reduce(|common, rule| if common == rule { rule } else { LinkRule::Either });
        let mut network = self.nodes.finish(rule.unwrap_or(LinkRule::Either))?;
        network.set_round_trips(round_trips > 0);
        *network.origin_mut() = Origin {
            unit: self.unit.map(|(unit, _)| unit),
            warnings,
            percentile: Some(percentile),
            snapshots: Arc::from(self.snapshots),
            has_repeats: true,
            ..self.common.unwrap_or_else(Origin::unnamed)
        };
        network.origin_mut().leave_out(failing_links, &mut links);
        network.ban_failing_hosts(failing_hosts);
        Ok(network.with_links(links))
    }

    /// Makes one node of a host that the inputs spell in two ways, and says so.
    fn join_spellings(&mut self) -> Result<Option<Warning>> {
        let namesakes = self.spellings.namesakes(&self.nodes);
        let Some((&lost, &kept)) = namesakes.iter().min() else { return Ok(None) };

        let apart = std::mem::take(&mut self.nodes).finish(LinkRule::Either)?;
        let ids =
            self.nodes.add_nodes_of(&apart, |node| namesakes.get(&node).copied().unwrap_or(node));
        for snapshot in &mut self.snapshots {
            snapshot.renumber(&ids);
        }

        let [lost, kept] = [lost, kept].map(|node| quoted(&apart.name(node)));
        let hosts = counted(namesakes.len(), "host");
        let message = format!("gave {hosts} one name in all the files, such as {kept} for {lost}");
        Ok(Some(Warning::new(WarningKind::Names, message)))
    }
}

/// The network with the links put back that were left out as failing, if there are any.
pub(crate) fn with_failing_links(network: &Network) -> Option<Network> {
    network.with_left_out(|ends| failures::failing(network, ends).is_some())
}

/// The network in which no host is banned as failing. Bans by `--relays` or by a state stay.
pub(crate) fn trusting_every_host(network: &Network) -> Network {
    network.trusting(|_| true)
}

/// The network with the links put back that the `plan` uses, if any of those were left out.
pub(crate) fn with_links_of(network: &Network, plan: &Plan) -> Option<Network> {
    let used = usage::links_used(plan);
    network.with_left_out(|ends| used.contains(&unordered(ends)))
}

/// The same, but only for the links that were left out as doubtful.
pub(crate) fn with_doubtful_links_of(network: &Network, plan: &Plan) -> Option<Network> {
    let used = usage::links_used(plan);
    network.with_left_out(|ends| {
        used.contains(&unordered(ends)) && failures::failing(network, ends).is_none()
    })
}

fn at_percentile(mut network: Network, percentile: Time) -> Network {
    let snapshots = [Snapshot::new(&network, &network.node_ids().collect_vec())];
    let measurement_count = snapshots[0].len() + snapshots[0].lossy_lines.len();
    let (mut links, suspects) =
        percentile::of_each_direction(&snapshots, network.node_count(), percentile);
    let failing_links = failures::failing_among(suspects, &snapshots, percentile);
    drop(snapshots);

    let repeats_own_figure = !network.own_figures().iter().map(|&(node, _)| node).all_unique();
    let has_repeats = links.len() < measurement_count || repeats_own_figure;

    network.origin_mut().leave_out(failing_links, &mut links);
    let mut network = network.with_links(links);
    let origin = network.origin_mut();
    origin.percentile = Some(percentile);
    origin.has_repeats = has_repeats;
    origin.warnings.retain(|warning| warning.kind() != WarningKind::UnsteadyRepeats);
    network
}

/// The form that the inputs `so_far` share with the `next`, which decides what use an option has.
fn in_common(so_far: Option<Origin>, next: &Origin) -> Origin {
    let so_far = so_far.as_ref().unwrap_or(next);
    let mut common = Origin { openings: so_far.openings.or(next.openings), ..Origin::unnamed() };
    if so_far.format == next.format {
        common.format = next.format;
        common.has_fixed_layout = next.has_fixed_layout;
        common.has_only_round_trips = next.has_only_round_trips;
    }
    common
}
