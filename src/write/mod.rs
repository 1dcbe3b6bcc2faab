//! From a [`Round`](crate::Round) to bytes. Each format streams its output.

mod cluster;
mod clustershell;
mod comparison;
mod csv;
mod dot;
mod events;
mod explain;
mod flux;
mod format;
mod json;
mod number;
mod outline;
mod problems;
mod proof;
mod remarks;
mod replays;
mod shape;
mod summary;
mod svg;
mod tree;
mod verdict;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use comparison::write_untimed_report;
pub use events::{Event, EventKind};
pub use format::PlanFormat;
pub use remarks::Shown;
use shape::TreeShape;

use crate::model::{Claim, QuickestRoutes};
use crate::result::Solution;
use crate::support::Warning;

impl Solution<'_> {
    /// Writes the plan in many small pieces, so give it a buffered writer.
    ///
    /// # Errors
    /// Those of `out`. In two more cases nothing is written, and the error holds an
    /// [`Error`](crate::Error): if a cluster tool would alter or refuse a node's name or has no use for standbys, and if the
    /// plan's replay disagrees with the solver.
    pub fn write_plan(&self, format: PlanFormat, mut out: impl Write) -> io::Result<()> {
        let round = self.verified_round().map_err(io::Error::other)?;
        match format {
            PlanFormat::Tree => tree::write(self, &round, false, &mut out),
            PlanFormat::ColouredTree => tree::write(self, &round, true, &mut out),
            PlanFormat::Json => json::write(self, &round, &mut out),
            PlanFormat::Csv => csv::write(self, &round, &mut out),
            PlanFormat::Dot => dot::write(self, &round, &mut out),
            PlanFormat::ClusterShell => clustershell::write(self, &round, &mut out),
            PlanFormat::Flux => flux::write(self, &round, &mut out),
            PlanFormat::Svg => svg::write(self, &round, &mut out),
        }
    }

    /// What to know before using the plan in that format.
    pub fn warnings_for(&self, format: PlanFormat) -> Vec<Warning> {
        match format {
            PlanFormat::ClusterShell => clustershell::warnings(self),
            _ => Vec::new(),
        }
    }

    /// Lines for people on what that format changes.
    pub fn notes_for(&self, format: PlanFormat) -> Vec<String> {
        match format {
            PlanFormat::ClusterShell => clustershell::notes(self),
            _ => Vec::new(),
        }
    }

    /// Up to four lines for people on a plan that was saved at `path` in that format: its time, its
    /// relays, and for ClusterShell the command that runs it.
    pub fn describe_saved(&self, format: PlanFormat, path: &Path) -> Vec<String> {
        summary::lines(self, (format == PlanFormat::ClusterShell).then_some(path))
    }

    /// Tells the round in sentences, and then why no plan is quicker.
    ///
    /// # Errors
    /// As [`Solution::write_plan`].
    pub fn write_explanation(&self, mut out: impl Write) -> io::Result<()> {
        let round = self.verified_round().map_err(io::Error::other)?;

        // With no costs or limits, the relays and the star do not help to explain why the plan is the
        // best, so they are left out.
        let is_shaped =
            matches!(self.claim(), Some(Claim { routes: QuickestRoutes::Relaxed(_), .. }))
                || self.round_time_after_a_loss().is_some()
                || self.under_clush().is_some();
        let shape = if is_shaped { TreeShape::of(&round).describe(self) } else { Vec::new() };
        for line in verdict::times(self).into_iter().chain(self.describe_replays()).chain(shape) {
            writeln!(out, "{line}")?;
        }

        writeln!(out)?;
        explain::write(&round, &mut out)?;
        writeln!(out)?;
        proof::write(self, &round, &mut out)
    }

    /// Tells only why the round takes so long, as the end of [`Solution::write_explanation`] does.
    ///
    /// # Errors
    /// As [`Solution::write_plan`].
    pub fn write_reasons(&self, mut out: impl Write) -> io::Result<()> {
        let round = self.verified_round().map_err(io::Error::other)?;
        proof::write(self, &round, &mut out)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Error, ErrorKind, NetworkBuilder, PlanFormat, Solution, SolveOptions, solve};

    #[test]
    fn nothing_is_written_if_the_replay_disagrees_with_the_solver() {
        let network = NetworkBuilder::new().link("a", "b", 1.into()).build().unwrap();
        let options = SolveOptions::default();
        let mut chosen = solve::solve(&network, &options).unwrap();
        chosen.round_time = 1.into();
        let solution = Solution::new(chosen, &options).unwrap();
        let mut out = Vec::new();
        for outcome in
            [solution.write_plan(PlanFormat::Csv, &mut out), solution.write_explanation(&mut out)]
        {
            let error = outcome.unwrap_err().downcast::<Error>().unwrap();
            assert_eq!(error.kind(), ErrorKind::Internal);
        }
        assert_eq!(out, b"");
    }
}
