//! Measures plans under limits and send times on made-up networks, and prints the table of `docs/limits.md`.
//!
//!     cargo bench --bench limits                  every case
//!     cargo bench --bench limits -- racks dense   those kinds of network
//!     cargo bench --bench limits -- 30            with a time limit of 30 s, to find better plans

use std::time::{Duration, Instant};

use fastrand::Rng;
use spamway::{
    Costs, Error, Input, Network, NetworkBuilder, ReadOptions, Round, Shape, Solution,
    SolveOptions, Time, Tool,
};

const SEEDS: u64 = 3;

/// The network's kind and size, the fan-out, the depth, the send time, and the least time that any
/// run has found. `+standby` and `+clush` after the kind add those options, and change the time that counts.
type Case = (&'static str, u32, Option<u32>, Option<u32>, u32, f64);

const CASES: &[Case] = &[
    ("clustered", 14, Some(1), None, 0, 1210.6),
    ("clustered", 14, Some(2), None, 0, 313.4),
    ("clustered", 50, Some(1), None, 0, 1786.4),
    ("clustered", 50, Some(2), None, 0, 304.4),
    ("clustered", 50, Some(3), None, 0, 304.4),
    ("clustered", 50, Some(7), Some(2), 0, 308.0),
    ("clustered", 200, Some(2), None, 0, 300.2),
    ("clustered", 200, Some(4), None, 0, 298.6),
    ("clustered", 200, None, Some(2), 0, 300.6),
    ("clustered", 200, Some(6), Some(3), 0, 298.6),
    ("clustered", 500, None, None, 0, 304.0),
    ("clustered", 500, Some(2), None, 0, 304.0),
    ("clustered", 500, Some(4), None, 0, 304.0),
    ("racks", 1024, Some(4), None, 0, 776.0),
    ("dense", 99, Some(2), None, 0, 2336.0),
    ("dense", 300, Some(2), None, 0, 2454.0),
    ("dense", 300, Some(8), None, 0, 1097.0),
    ("grid", 2500, Some(2), None, 0, 51139.0),
    ("sparse", 2000, Some(2), None, 0, 3821.0),
    ("sparse", 2000, Some(4), None, 0, 2326.0),
    ("sparse", 2000, None, Some(5), 0, 2532.0),
    ("sparse", 100_000, Some(4), None, 0, 3504.0),
    ("clustered", 14, None, None, 20, 398.0),
    ("clustered", 50, None, None, 20, 434.4),
    ("clustered", 200, None, None, 5, 341.2),
    ("clustered", 200, Some(8), Some(3), 5, 356.8),
    ("racks", 1024, None, None, 20, 1103.0),
    ("dense", 300, None, None, 100, 2929.0),
    ("sparse", 2000, None, None, 100, 4606.0),
    ("sparse", 100_000, None, None, 100, 7568.0),
    ("regions", 1051, None, None, 20, 2842.0),
    ("regions", 21_001, None, None, 20, 3506.0),
    ("regions", 105_001, None, None, 20, 3858.0),
    ("gateways", 1051, Some(55), None, 0, 2314.0),
    ("gateways", 21_001, None, None, 20, 22834.0),
    ("gateways+clush", 1051, Some(64), None, 20, 3771.056),
    ("regions+clush", 1051, None, None, 20, 3247.336),
    ("regions+standby", 1051, None, None, 20, 3154.0),
    ("pairs+standby", 1051, Some(55), None, 20, 3814.0),
    ("pairs+standby+clush", 1051, Some(55), None, 20, 3769.056),
    ("backbones+standby", 1501, None, None, 20, 3028.0),
    ("backbones+standby", 1501, Some(110), None, 0, 2220.0),
    ("backbones+standby+clush", 1501, None, None, 20, 3453.092),
    ("clustered+standby", 50, Some(8), None, 0, 311.8),
];

/// Sites in eight clusters on a plane. A latency is the distance, with up to 30% for detours.
fn clustered(size: usize) -> Result<Network, Error> {
    let mut rng = Rng::with_seed(1);
    let centres: Vec<_> =
        (0..8).map(|_| (200.0 * rng.f64(), 120.0 * rng.f64(), 10.0 + 50.0 * rng.f64())).collect();
    let mut site = |index: usize| {
        let (x, y, width) = centres[index % centres.len()];
        (x + width * rng.f64(), y + width * rng.f64())
    };
    let sites: Vec<_> = (0..size).map(&mut site).collect();
    let mut builder = NetworkBuilder::new();
    for (from, to) in (0..size).flat_map(|from| (from + 1..size).map(move |to| (from, to))) {
        let (across, down) = (sites[from].0 - sites[to].0, sites[from].1 - sites[to].1);
        let latency = 1.0 + (across * across + down * down).sqrt() * (1.0 + 0.3 * rng.f64());
        builder.link(
            &from.to_string(),
            &to.to_string(),
            ((10.0 * latency).round() / 10.0).try_into()?,
        );
    }
    builder.build()
}

/// A made-up data centre: racks of 32 nodes, eight to a pod, and a lag of 30 at every node.
fn racks(size: usize) -> Result<Network, Error> {
    let (mut rng, mut builder) = (Rng::with_seed(1), NetworkBuilder::new());
    for from in 0..size {
        builder.node(&from.to_string(), 30.into());
    }
    for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
        let switches = [32, 256].iter().filter(|&&group| from / group != to / group).count();
        builder.link(
            &from.to_string(),
            &to.to_string(),
            ([20, 60, 150][switches] + rng.u32(..10)).into(),
        );
    }
    builder.build()
}

/// A head, and as many hosts in each of 21 made-up regions, with the lag and trips of clush.
fn regions(size: u32) -> Result<Network, Error> {
    const REGIONS: u32 = 21;
    let mut rng = Rng::with_seed(1);
    let places: Vec<_> = (0..REGIONS).map(|_| [rng.u32(..200), rng.u32(..100)]).collect();
    let (mut pings, mut hosts) = (String::new(), "name,site\nadmin,r0\n".to_owned());
    for (from, [x, y]) in places.iter().enumerate() {
        hosts += &format!("r{from}n[1-{}],r{from}\n", size / REGIONS);
        for (to, other) in places.iter().enumerate() {
            let distance = (x.abs_diff(other[0]).pow(2) + y.abs_diff(other[1]).pow(2)).isqrt();
            pings += &format!("r{from},r{to},{}\n", 1 + distance + rng.u32(..=distance / 3));
        }
    }
    hosts_at_sites(pings, hosts)
}

/// The same in 15 made-up regions that are linked as a binary tree, with the head's region at the top.
fn backbones(size: u32) -> Result<Network, Error> {
    const REGIONS: u32 = 15;
    let mut rng = Rng::with_seed(1);
    let (mut pings, mut hosts) = (String::new(), "name,site\nadmin,r0\n".to_owned());
    for region in 0..REGIONS {
        hosts += &format!("r{region}n[1-{}],r{region}\n", size / REGIONS);
        if region > 0 {
            pings += &format!("r{},r{region},{}\n", (region - 1) / 2, rng.u32(10..40));
        }
    }
    hosts_at_sites(pings, hosts)
}

fn hosts_at_sites(pings: String, hosts: String) -> Result<Network, Error> {
    let (mut options, mut costs) = (ReadOptions::default(), Costs::default());
    (options.round_trips, options.lag, costs.trips) = (true, 160.into(), Some(12));
    let sites = Network::read(Input::from_bytes("made up", pings), &options)?;
    Network::read_hosts(Input::from_bytes("hosts", hosts), Some(sites), &options)?
        .with_costs(&costs)
}

fn generated(shape: Shape, n: u32) -> Result<Network, Error> {
    Network::read(
        Input::from_bytes("made up", spamway::generate(shape, n, 1)?.to_string()),
        &ReadOptions::default(),
    )
}

fn network(kind: &str, size: u32) -> Result<Network, Error> {
    match kind.split('+').next().unwrap_or(kind) {
        "clustered" => clustered(size as usize),
        "racks" => racks(size as usize),
        "regions" => regions(size),
        "gateways" => regions(size)?.with_relays("r[0-20]n1"),
        "pairs" => regions(size)?.with_relays("r[0-20]n[1-2]"),
        "backbones" => backbones(size),
        "dense" => generated(Shape::Dense, size),
        "grid" => generated(Shape::Grid, size),
        _ => generated(Shape::Sparse, size),
    }
}

fn relay_count(solution: &Solution) -> usize {
    let round = Round::play(solution.plan());
    round.nodes().filter(|node| node.depth() > 0 && node.children().len() > 0).count()
}

/// The time that the plan was chosen for.
fn judged_time(solution: &Solution) -> Time {
    let in_the_model =
        solution.round_time().max(solution.round_time_after_a_loss().unwrap_or_default());
    solution.clush_time().unwrap_or(in_the_model)
}

fn mean(figures: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = figures.len();
    figures.sum::<f64>() / count as f64
}

/// Gives the mean of the seeds' percentages over the best known time, and of their seconds.
fn print_row(case: Case, time_limit: Option<Duration>) -> Result<[f64; 2], Error> {
    let (kind, size, fanout, depth, send_time, best_known) = case;
    let mut costs = Costs::default();
    costs.send_time = Some(send_time.into());
    let mut options = SolveOptions::default();
    options.standby = kind.contains("+standby");
    if kind.contains("+clush") {
        Tool::Clush.fill_in(&mut costs, &mut options, None);
    }
    let network = network(kind, size)?.with_costs(&costs)?;
    (options.fanout, options.depth, options.time_limit) = (fanout, depth, time_limit);
    let (mut solutions, started) = (Vec::new(), Instant::now());
    for seed in 0..SEEDS {
        options.seed = seed;
        solutions.push(spamway::solve(&network, &options)?);
    }
    let seconds = started.elapsed().as_secs_f64() / SEEDS as f64;
    (options.seed, options.time_limit, options.fewest_relays) = (0, None, true);
    let (relays, fewest) =
        (relay_count(&solutions[0]), relay_count(&spamway::solve(&network, &options)?));

    let percent_over =
        |solution: &Solution, base: f64| 100.0 * (judged_time(solution).to_f64() / base - 1.0);
    let excess = mean(solutions.iter().map(|solution| percent_over(solution, best_known)));
    let gap =
        match mean(solutions.iter().map(|found| percent_over(found, found.lower_bound().to_f64())))
        {
            _ if kind.contains("+clush") => "–".to_owned(),
            0.0 => "proved".to_owned(),
            gap => format!("{gap:.1}%"),
        };
    let mut times: Vec<_> = solutions.iter().map(|found| judged_time(found).to_string()).collect();
    times.dedup();
    let [fanout, depth] =
        [fanout, depth].map(|limit| limit.map_or("–".to_owned(), |limit| limit.to_string()));
    println!(
        "| {kind} {size} | {fanout} | {depth} | {send_time} | {best_known} | {} | {excess:.1}% | {gap} | {seconds:.1} | {relays} → {fewest} |",
        times.join(", ")
    );
    Ok([excess, seconds])
}

fn main() -> Result<(), Error> {
    let arguments = || std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let time_limit = arguments().find_map(|word| word.parse().ok()).map(Duration::from_secs);
    let kinds: Vec<_> = arguments().filter(|word| word.parse::<u64>().is_err()).collect();
    println!(
        "| network | K | D | send | best known | plans | over the best | gap | seconds | relays |\n{}|",
        "| --- ".repeat(10)
    );
    let cases = CASES
        .iter()
        .filter(|case| kinds.is_empty() || kinds.iter().any(|kind| case.0.contains(kind)));
    let rows = cases.map(|&case| print_row(case, time_limit)).collect::<Result<Vec<_>, _>>()?;
    println!(
        "\nOn average {:.2}% over the best known, and {:.1} s for all the cases.",
        mean(rows.iter().map(|row| row[0])),
        rows.iter().map(|row| row[1]).sum::<f64>()
    );
    Ok(())
}
