//! What the other folders pass to each other. Each type guards its own fields.

mod claim;
mod loss;
mod network;
mod plan;
mod rack_loss;
mod replay;
mod round;
mod time;
mod unit;
mod verify;

pub(crate) use claim::{Chosen, Claim, QuickestRoutes};
pub(crate) use network::{
    Adjacency, AdjacencyView, BitMatrix, Cells, FailingLink, FailureRecord, Fate, Gaps, Graph,
    LatencyTable, LinkList, Links, ListedLink, Lists, MAX_LINKS, MAX_NODES, MOST_TRIPS,
    Measurement, NAME_BYTES, NODE_BITS, NameKey, NodeId, NodeSettings, Openings, Origin,
    PackedTime, Racks, Record, Sites, Snapshot, TakesCommon, TimeStore, Trip, WORD_BITS,
    WithinSites, assemble, canonical, ends_of, set_bits, unordered,
};
pub use network::{Costs, Link, LinkRule, Network, NetworkBuilder, NetworkNode};
pub use plan::Plan;
pub(crate) use plan::{
    AsWritten, Earlier, Homes, Nesting, OwnedPlan, Parents, PlanBuilder, Pool, Standbys,
    invalid_plan,
};
pub(crate) use rack_loss::RackLoss;
pub(crate) use replay::{Replay, Replays};
pub use round::{PlanNode, Round};
pub use time::Time;
pub(crate) use time::common_divisor;
pub use unit::TimeUnit;
pub(crate) use verify::Rules;
