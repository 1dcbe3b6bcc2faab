//! The figures that steer the search within a phase. They were chosen by trial on `benches/limits.rs`. No figure here
//! can make a plan invalid or a bound untrue.
//!
//! Work is counted in steps of a few nanoseconds. A share of `n` is one part in `n`.

/// A count of steps for each node, with a cap on the total.
pub(super) struct Budget {
    pub per_node: u64,
    pub most: u64,
}

impl Budget {
    /// A large network gets fewer steps, as they miss the cache and take longer.
    pub fn steps(&self, nodes: usize) -> u64 {
        let nodes = nodes as u64;
        (self.per_node * nodes).min(self.most * 20_000 / (20_000 + nodes.min(80_000)))
    }
}

// The exact solver.

pub(super) const NODES_ALWAYS_SOLVED: usize = 14;
/// More nodes than these would take too much memory.
pub(super) const MOST_NODES_SOLVED: usize = 18;
pub(super) const SUBSETS_STEPS: u64 = 400_000_000;

// A first plan.

/// The obvious trees of one kind may visit about this many nodes in all. At least `LEAST_OBVIOUS_TREES`
/// are tried, however large they are.
pub(super) const OBVIOUS_NODE_VISITS: usize = 1 << 20;
pub(super) const LEAST_OBVIOUS_TREES: usize = 2;
pub(super) const MOST_UPPER_FANOUT: usize = 1024;
pub(super) const REPAIR: Budget = Budget { per_node: 1_000_000, most: 400_000_000 };
/// This much repair is done even when the time is up, as it usually gives a plan.
pub(super) const FIRST_REPAIR_STEPS_PER_NODE: u64 = 200;
pub(super) const MOST_PARENTS_TRIED: usize = 24;
/// A stuck chain starts again after so many rotations for each node.
pub(super) const ROTATIONS_PER_NODE: usize = 20;

// Relays first, then leaves.

/// The plans of this phase take about this many visits to a host in all.
pub(super) const RELAYS_FIRST_VISITS: usize = 1 << 20;
/// The caps on a host's children that are tried, as percentages of the least cap that has room for all.
pub(super) const CAP_PERCENTAGES: [usize; 8] = [100, 105, 115, 130, 160, 220, 400, 800];
/// Past this many routes in a flow, each relay may serve only the sites that are nearest to it.
pub(super) const MOST_ROUTES_TO_LEAVES: usize = 1 << 15;

// Annealing.

pub(super) const TIDYING: Budget = Budget { per_node: 5_000, most: 20_000_000 };
/// The share of a search's time that goes on tidying.
pub(super) const TIDYING_TIME_SHARE: u32 = 32;
/// The first round is short, as it often settles an easy network.
pub(super) const FIRST_ROUND_SHARE: u64 = 16;

pub(super) struct Schedule {
    pub budget: Budget,
    /// The first and last smoothing, as powers of two times the round time.
    pub smoothing: [f64; 2],
    /// The first and last temperature, as powers of two times an average node's share of the energy.
    pub temperature: [f64; 2],
    /// For each replica, how many routes it pins and its handicap in send times.
    pub steering: &'static [(usize, u64)],
    /// How often a late node is rerouted, and until how far through the stages.
    pub batches_per_reroute: u32,
    pub rerouting_until: f64,
    /// How far through the stages replicas begin to be copied.
    pub copying_from: f64,
}

impl Schedule {
    /// In a large network there is too little work to share among many replicas.
    pub fn population(&self, nodes: usize) -> usize {
        if nodes <= 3000 { self.steering.len() } else { 2 }
    }
}

pub(super) const UNDER_LIMITS: Schedule = Schedule {
    budget: Budget { per_node: 3_000_000, most: 320_000_000 },
    smoothing: [-4.0, -9.5],
    temperature: [4.5, -1.0],
    steering: &[(0, 0), (4, 2), (1, 1), (2, 4), (0, 3), (8, 0), (16, 2), (32, 0)],
    batches_per_reroute: 6,
    rerouting_until: 0.3,
    copying_from: 0.63,
};
pub(super) const WITH_SEND_TIMES: Schedule = Schedule {
    budget: Budget { per_node: 4_000_000, most: 220_000_000 },
    smoothing: [-3.5, -9.0],
    batches_per_reroute: 48,
    rerouting_until: 1.0,
    copying_from: 0.8,
    ..UNDER_LIMITS
};
/// The schedule for a plan whose shape is right already.
pub(super) const REFINING: Schedule = Schedule {
    budget: Budget { per_node: 1_000_000, most: 80_000_000 },
    smoothing: [-6.0, -9.0],
    temperature: [1.0, -2.0],
    steering: &[(0, 0); 2],
    batches_per_reroute: 48,
    rerouting_until: 1.0,
    ..UNDER_LIMITS
};

/// Hosts with so many `pairs` get this share of the steps. Their groups have given a good plan already,
/// and each step misses the cache.
pub(super) fn share_for_hosts(pairs: usize) -> u64 {
    1 + (pairs >> 20) as u64
}

/// How far through the stages the steering ends.
pub(super) const STEERED_UNTIL: f64 = 0.75;
pub(super) const MOST_STAGES: u64 = 48;
/// Starting a stage costs a pass over the plan, so each must be worth that.
pub(super) const LEAST_STAGE_STEPS_PER_NODE: u64 = 30;
/// A move is refused if it makes a node later than the round by this many times the smoothing.
pub(super) const CEILING_MARGIN: f64 = 6.0;
pub(super) const MOST_HANDICAPPED: usize = 4;
pub(super) const FARTHEST_KEPT: usize = 32;
pub(super) const IDEAL_PARENTS_KEPT: usize = 16;
pub(super) const MOST_LATE_NODES: usize = 24;
/// How many near nodes are asked to take a node that loses its slot.
pub(super) const REFUGES_TRIED: usize = 4;
/// A longer path is not reversed.
pub(super) const LONGEST_REVERSAL: usize = 4096;

// Rerouting a late node.

pub(super) const LONGEST_ROUTE: usize = 16;
/// How many moves are drawn to force one arc of a route, and of a route that is then pinned.
pub(super) const TRIES_TO_REROUTE: usize = 6;
pub(super) const TRIES_TO_PIN: usize = 40;
/// Mending is given up after so many batches in which no move gains this share of the energy.
pub(super) const MENDING_PATIENCE: u32 = 8;
pub(super) const LEAST_MENDING_GAIN: f64 = 0.01;

// Groups of nodes that are alike.

/// A cluster ends where the next node is this many times as far.
pub(super) const CLUSTER_GAP: f64 = 1.5;
pub(super) const LEAST_MEAN_CLUSTER: usize = 4;
pub(super) const MOST_CLUSTERS: usize = 500;
/// This budget counts clusters as its nodes.
pub(super) const CLUSTERS: Budget = Budget { per_node: 2_000_000, most: 60_000_000 };
/// How many runs there are side by side, and how far through the cooling schedule they start.
pub(super) const OUTLINE_RUNS: [(usize, f64); 2] = [(6, 0.0), (2, 0.5)];
pub(super) const OUTLINE_STAGES: u32 = 24;
/// These two are as in a [`Schedule`].
pub(super) const OUTLINE_SMOOTHING: [f64; 2] = [-2.0, -9.0];
pub(super) const OUTLINE_TEMPERATURE: [f64; 2] = [-2.0, -4.0];
/// What one more entry costs, as a multiple of the temperature.
pub(super) const ENTRY_COST: f64 = 3.0;

// Hosts at sites.

/// This budget counts kinds of host as its nodes.
pub(super) const HOSTS: Budget = Budget { per_node: 8_000_000, most: 180_000_000 };
/// The same for a plan that another search goes on from.
pub(super) const HOSTS_FOR_A_START: Budget = Budget { per_node: 2_000_000, most: 40_000_000 };
/// The plans with fewer relays that are listed for one outline visit about this many hosts in all.
pub(super) const CHOICES_VISITS: usize = 1 << 17;
/// About how many kinds the hosts are sorted into, where their costs differ.
pub(super) const KINDS_IN_ALL: usize = 64;
pub(super) const MOST_KINDS_AT_A_SITE: usize = 24;
/// To keep relays few, each lowest relay gets a least count of children. A relay above other relays
/// needs only this share of that count.
pub(super) const UPPER_CHILDREN_SHARE: usize = 5;
pub(super) const MOST_LEAST_CHILDREN: usize = 4096;
/// Weighs a host's send time against its lag.
pub(super) const TYPICAL_CHILDREN: u64 = 12;

// Bounds.

/// The work of branching and of prices, as shares of the annealing's.
pub(super) const BRANCHING_SHARE: u64 = 3;
pub(super) const PRICES_SHARE: u64 = 5;
/// The targets that branch and bound tries, in sixteenths of the way from the bound to the best plan.
pub(super) const TARGET_SIXTEENTHS: [u128; 6] = [0, 1, 2, 4, 8, 16];
/// The work on routes of few links is limited only where its result would not be exact anyway.
pub(super) const HOPS_STEPS: u64 = 150_000_000;
pub(super) const DISTANT_STEPS: u64 = 100_000_000;
/// So many of the nodes that ruled out earlier heads are tried on each new one.
pub(super) const FAR_NODES_TRIED: usize = 32;
/// Prices may first be set on a coarse grid of times, where a round is quick but proves nothing.
pub(super) const COARSE_GRID: u64 = 30;
/// The grid that gives the bound has about this many times, or more if some arc is shorter than its step.
pub(super) const GRID: u64 = 130;
pub(super) const FINEST_GRID: u64 = 640;
pub(super) const MOST_GRID_CELLS: usize = 1 << 22;
/// Work on a grid ends after so many rounds with no later deadline.
pub(super) const PRICES_PATIENCE: u32 = 60;
pub(super) const FIRST_PRICE: f64 = 0.3;

/// The share of itself by which a price moves in that round.
pub(super) fn price_rate(round: u32) -> f64 {
    0.5 / (1.0 + f64::from(round) / 20.0)
}

// Standbys.

/// How many leaves of one place are tried as a relay's standby, in a network of so many nodes.
pub(super) fn standbys_tried(nodes: usize) -> usize {
    ((1 << 20) / nodes).clamp(2, 128)
}

/// So many hosts are compared as the standby that splits a pair over two racks.
pub(super) const HOSTS_TRIED_FOR_A_SPLIT: usize = 256;

// Annealing pools.

/// The work of one run. This budget counts units as its nodes.
pub(super) const POOLS: Budget = Budget { per_node: 500_000, most: 30_000_000 };
pub(super) const STEPS_TO_DRAW_AN_EDIT: usize = 60;
pub(super) const STEPS_TO_SURVEY_A_BRANCH: usize = 20;
pub(super) const NEAREST_SITES_KEPT: usize = 32;

/// Each stage costs a pass over the units, and perhaps one over the nodes, so a large plan gets few.
pub(super) fn pool_stages(nodes: usize, units: usize) -> u32 {
    ((1 << 19) / (nodes + 4 * units)).clamp(3, 16) as u32
}

/// The most waves of runs. The other phases leave less time in a large network.
pub(super) fn pool_waves(nodes: usize) -> usize {
    if nodes <= 1 << 14 { 4 } else { 2 }
}

/// A wave has gained if it saved this share of the time.
pub(super) const LEAST_POOL_GAIN: f64 = 0.002;
/// So many of the best plans are timed exactly.
pub(super) const POOL_PLANS_KEPT: usize = 4;
/// How far through the cooling the two runs of a later wave start.
pub(super) const REHEATED_FROM: [f64; 2] = [0.0, 0.5];

/// This is as in a [`Schedule`].
pub(super) const POOL_SMOOTHING: [f64; 2] = [-4.0, -9.0];
/// With no deadline the temperature is fixed, in units of cost. The price is then set so that the
/// temperature is worth this power of two times an average unit's share of the energy.
pub(super) const FIXED_POOL_TEMPERATURE: f64 = 0.05;
pub(super) const POOL_ENERGY_SHARE: [f64; 2] = [-1.0, -4.0];
/// Under a deadline, these are the first and last temperature, as powers of two times a unit of cost.
pub(super) const POOL_TEMPERATURE: [f64; 2] = [-3.0, -7.0];
/// Under a deadline, the price rises or falls by this factor after every so many edits.
pub(super) const PRICE_FACTOR: f64 = 1.15;
pub(super) const EDITS_PER_PRICE: usize = 64;
pub(super) const PRICE_RANGE: [f64; 2] = [1e-3, 1e9];
/// Copying a better tree takes a pass over its units, so a large tree is looked at after every few edits.
pub(super) const UNITS_PER_SNAPSHOT: usize = 64;

/// What each thing in a `Tally` costs. The thing that a goal counts costs 1.
pub(super) struct PoolCosts {
    pub recruit: f64,
    pub exposed_pool: f64,
    pub stray: f64,
    pub unit: f64,
}

pub(super) const COSTS_WITH_NO_DEADLINE: PoolCosts =
    PoolCosts { recruit: 0.045, exposed_pool: 0.4, stray: 0.1, unit: 0.03 };
/// A recruit costs more than an exposed pool, so no standby is changed only for its rack.
pub(super) const COSTS_UNDER_A_DEADLINE: PoolCosts =
    PoolCosts { recruit: 0.45, exposed_pool: 0.4, stray: 0.4, unit: 0.03 };
/// Among plans that are in time, this is the cost of taking the whole time that is allowed.
pub(super) const COST_OF_THE_DEADLINE: f64 = 20.0;

// Reducing relays.

pub(super) const RELAY_SETS_STEPS: u64 = 30_000_000;
/// If the quickest routes through a set of relays break a limit, a network of up to this many nodes is
/// solved exactly for that set.
pub(super) const MOST_NODES_FOR_EXACT_RELAYS: usize = 10;
/// Pruning takes the square of the relays times their arcs, which is too much for more nodes.
pub(super) const MOST_NODES_TO_COVER: usize = 1200;
pub(super) const MOST_RELAYS_DROPPED: u32 = 3;
pub(super) const COVER_STEPS_PER_GATHERING_STEP: u64 = 4;
pub(super) const GATHERING_STAGES: u64 = 40;
/// The cost of lateness. Relays that are reached early can serve more nodes by the deadline.
pub(super) const LATENESS_COST: f64 = 0.3;

pub(super) fn gathering_steps(nodes: usize) -> u64 {
    let nodes = nodes as u64;
    (300_000 * nodes).min((100 * nodes).max(50_000_000))
}

/// The first and last temperature, as powers of two. With few steps for each node, the annealing starts
/// cold, as there is no time to cool.
pub(super) fn gathering_temperature(steps_per_node: u64) -> [f64; 2] {
    [if steps_per_node > 20_000 { -2.5 } else { -7.0 }, -7.0]
}
