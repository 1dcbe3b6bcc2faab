//! What a solver gives back: its plan, and what it has proved.

use super::network::Network;
use super::plan::Plan;
use super::time::Time;

/// A plan that is final. The figures are the solver's own, and the replay must bear them out.
#[derive(Clone, Debug)]
pub(crate) struct Chosen<'n> {
    pub plan: Plan<'n>,
    pub round_time: Time,
    /// How many nodes the head cannot reach.
    pub left_out: usize,
    /// A user's own plan makes no claim.
    pub claim: Option<Claim<'n>>,
}

impl Chosen<'_> {
    /// The same plan and claim over another network that has the same nodes and links.
    pub fn on<'other>(&self, network: &'other Network) -> Chosen<'other> {
        let claim = self.claim.as_ref().map(|claim| Claim {
            lower_bound: claim.lower_bound,
            bound_with_standbys: claim.bound_with_standbys,
            least_relays: claim.least_relays,
            any_head: claim.any_head,
            limits_name: claim.limits_name,
            is_compromise: claim.is_compromise,
            routes: match &claim.routes {
                QuickestRoutes::Taken => QuickestRoutes::Taken,
                QuickestRoutes::PassedOver(routes) => {
                    QuickestRoutes::PassedOver(routes.on(network))
                }
                QuickestRoutes::Relaxed(routes) => QuickestRoutes::Relaxed(routes.on(network)),
            },
        });

        let plan = self.plan.as_written_on(network);
        Chosen { plan, round_time: self.round_time, left_out: self.left_out, claim }
    }
}

/// What is proved about all the plans that the chosen one was picked from.
#[derive(Clone, Debug)]
pub(crate) struct Claim<'n> {
    /// No round is shorter.
    pub lower_bound: Time,
    /// With standbys, no plan does better in the longer of its round and its round after a loss.
    pub bound_with_standbys: Time,
    /// No plan that is as quick has fewer relays. This is given if few were asked for.
    pub least_relays: Option<usize>,
    /// Whether the claim holds for every head, and not just the plan's own.
    pub any_head: bool,
    /// What sentences call the limits, after "within", if they may have cost time.
    pub limits_name: Option<&'static str>,
    /// Whether a quicker plan was found, and passed over to keep an earlier one.
    pub is_compromise: bool,
    pub routes: QuickestRoutes<'n>,
}

/// How a plan relates to the one in which every node has its quickest route.
#[derive(Clone, Debug)]
pub(crate) enum QuickestRoutes<'n> {
    /// The plan is that one.
    Taken,
    /// This one would have been the answer, but the plan has fewer relays or was kept.
    PassedOver(Plan<'n>),
    /// This one is not the answer, because of limits or send times, or may not have the best head.
    Relaxed(Plan<'n>),
}
