//! When to stop. Effort is counted in steps of work, so that every machine stops at the same one.

use std::time::Duration;

use web_time::Instant;

use crate::support::Watch;

/// The clock and the watcher are asked once in this many steps.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

/// What can end a search before its work is done.
#[derive(Clone, Copy)]
pub(crate) struct Stop<'a> {
    pub deadline: Option<Instant>,
    pub watch: Watch<'a>,
}

impl<'a> Stop<'a> {
    /// Only for the way to a first valid plan, and only for work that is about linear.
    pub const NEVER: Stop<'static> = Stop { deadline: None, watch: Watch(None) };

    pub fn is_due(self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.watch.0.is_some_and(|watcher| watcher.should_stop())
    }

    /// `None` if the stop is due.
    pub fn check(self) -> Option<()> {
        (!self.is_due()).then_some(())
    }

    /// Whether about that much time is left.
    pub fn has_time_for(self, work: Duration) -> bool {
        !self.is_due() && self.deadline.is_none_or(|deadline| Instant::now() + work < deadline)
    }

    /// Ends after `taken` of `parts` equal parts of the time that is left.
    pub fn share(self, taken: u32, parts: u32) -> Stop<'a> {
        let deadline = self.deadline.map(|deadline| {
            let now = Instant::now();
            now + deadline.saturating_duration_since(now) / parts * taken
        });
        Stop { deadline, ..self }
    }

    /// Ends after one of `parts` equal parts of the time that is left.
    pub fn part(self, parts: u32) -> Stop<'a> {
        self.share(1, parts)
    }

    pub fn after(self, steps: u64) -> Effort<'a> {
        Effort { spent: 0, allowed: steps, next_check: STEPS_BETWEEN_CHECKS, stop: self }
    }
}

pub(crate) struct Effort<'a> {
    spent: u64,
    allowed: u64,
    next_check: u64,
    stop: Stop<'a>,
}

impl Effort<'_> {
    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    #[inline]
    pub fn is_spent(&mut self) -> bool {
        if self.spent >= self.next_check {
            self.next_check = self.spent + STEPS_BETWEEN_CHECKS;
            if self.stop.is_due() {
                self.allowed = 0;
            }
        }
        self.spent >= self.allowed
    }
}
