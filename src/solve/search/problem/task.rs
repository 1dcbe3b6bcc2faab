//! What every step of the search needs.

use std::time::{Duration, Instant};

use super::limits::Limits;
use crate::model::network::{Network, NodeId};
use crate::solve::effort::Stop;
use crate::solve::options::SolveOptions;
use crate::solve::search::tuning::RELAYS_TIME_SHARE;

/// A longer time limit is cut to this, about 34 years, so that the deadline cannot overflow.
const LONGEST_SEARCH: Duration = Duration::from_secs(1 << 30);

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub limits: Limits<'a>,
    pub(crate) options: &'a SolveOptions,
    pub(crate) started: Instant,
    pub(crate) stop: Stop<'a>,
}

impl<'a> Task<'a> {
    /// The time limit counts from now. `head` is given if it is fixed.
    pub fn new(network: &'a Network, options: &'a SolveOptions, head: Option<NodeId>) -> Task<'a> {
        let started = Instant::now();
        let deadline = options.time_limit.map(|limit| started + limit.min(LONGEST_SEARCH));
        let stop = Stop { deadline, watch: options.watch() };
        Task { limits: Limits::new(network, options, head), options, started, stop }
    }

    /// The same task, in one of so many equal parts of the time that is left.
    pub(crate) fn part(self, parts: u32) -> Task<'a> {
        Task { stop: self.stop.part(parts), ..self }
    }

    /// The same task, but if relays are to be reduced it leaves them their share of the time.
    pub fn before_relays(mut self) -> Task<'a> {
        if let Some(end) = self.stop.deadline.as_mut().filter(|_| self.options.fewest_relays) {
            *end -= (*end - self.started) / RELAYS_TIME_SHARE;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::network::NetworkBuilder;

    #[test]
    fn a_quarter_of_a_time_limit_is_left_for_the_relays() {
        let network = NetworkBuilder::new().link("a", "b", 1.into()).build().unwrap();
        let time_limit = Some(Duration::from_secs(8));
        let options = SolveOptions { time_limit, fewest_relays: true, ..Default::default() };
        let task = Task::new(&network, &options, None);
        assert_eq!(task.before_relays().stop.deadline, Some(task.started + Duration::from_secs(6)));
    }
}
