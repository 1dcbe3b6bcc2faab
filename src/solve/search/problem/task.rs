//! What every step of the search needs.

use std::time::Duration;

use web_time::Instant;

use super::limits::Limits;
use crate::model::{Network, NodeId};
use crate::solve::effort::Stop;
use crate::solve::options::SolveOptions;
use crate::support::Stage;

/// A longer time limit is cut to this, about 34 years, so that the deadline cannot overflow.
const LONGEST_SEARCH: Duration = Duration::from_secs(1 << 30);

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub limits: Limits<'a>,
    pub options: &'a SolveOptions,
    pub stop: Stop<'a>,
    pub started: Instant,
    /// Whether the search is only one part of the work, so that it should give up early.
    pub is_brief: bool,
}

impl<'a> Task<'a> {
    /// The time limit counts from now. `head` is given if it is fixed.
    pub fn new(network: &'a Network, options: &'a SolveOptions, head: Option<NodeId>) -> Task<'a> {
        let started = Instant::now();
        let deadline = options.time_limit.map(|limit| started + limit.min(LONGEST_SEARCH));
        let stop = Stop { deadline, watch: options.watch() };
        Task {
            limits: Limits::new(network, options.rules(), head),
            options,
            started,
            stop,
            is_brief: false,
        }
    }

    /// The task with one of `parts` equal parts of the time that is left.
    pub fn part(self, parts: u32) -> Task<'a> {
        Task { stop: self.stop.part(parts), ..self }
    }

    pub fn brief(self) -> Task<'a> {
        Task { is_brief: true, ..self }
    }

    /// Reports progress: by the clock under a time limit, and otherwise by the work done.
    pub fn report(&self, steps: u64, total: u64) {
        let (done, total) = match self.options.time_limit {
            Some(limit) => (self.started.elapsed().as_millis(), limit.as_millis()),
            None => (steps.into(), total.into()),
        };
        self.stop.watch.report(Stage::Searching, done as usize, total as usize);
    }
}
