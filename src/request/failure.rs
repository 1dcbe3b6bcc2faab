//! Why a request has no outcome.

use std::io;

use super::note::Note;
use crate::result::Problem;
use crate::support::{Detail, Error, ErrorKind};
use crate::write::write_untimed_report;

/// What went wrong, in finer terms than [`ErrorKind`] has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// A file does not exist.
    MissingFile,
    /// An input could not be read, or is past a limit.
    Data,
    /// A setting is out of range, contradicts another, or names no node.
    Setting,
    /// There is too little memory.
    Memory,
    /// The [`Watcher`](crate::Watcher) stopped the work before there was a plan.
    Stopped,
    /// The head cannot reach the nodes of [`Failure::out_of_reach`].
    OutOfReach,
    /// No plan is within the limits, or none was found. [`Error::kind`] tells which.
    NoPlan,
    /// The user's own plan is not a tree over the network, or breaks a limit.
    InvalidPlan,
    /// spamway found a fault in its own result, and withheld it.
    Internal,
}

/// An [`Error`], with the notes that came before it.
#[derive(Clone, Debug, derive_more::Display)]
#[display("{error}")]
pub struct Failure {
    pub(super) error: Error,
    pub(super) notes: Vec<Note>,
    pub(super) problems: Vec<Problem>,
}

impl Failure {
    /// What went wrong.
    pub fn kind(&self) -> FailureKind {
        match (self.error.detail(), self.error.kind()) {
            (Detail::MissingFile, _) => FailureKind::MissingFile,
            (Detail::Setting, _) => FailureKind::Setting,
            (Detail::Memory, _) => FailureKind::Memory,
            (Detail::Stopped, _) => FailureKind::Stopped,
            (_, ErrorKind::Input) => FailureKind::Data,
            (_, ErrorKind::Unreachable) => FailureKind::OutOfReach,
            (_, ErrorKind::InvalidPlan) => FailureKind::InvalidPlan,
            (_, ErrorKind::NoPlanExists | ErrorKind::NoPlanFound) => FailureKind::NoPlan,
            (_, ErrorKind::Internal) => FailureKind::Internal,
        }
    }

    /// The message, the place at fault, and what to try.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// What was noted before the work failed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Why the plan fails, if [`Request::check`](crate::Request::check) found it too broken to time.
    /// The command then exits with 1.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Writes those problems as [`Comparison::write_json`](crate::Comparison::write_json) would, with
    /// `null` for each time.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_json(&self, out: impl io::Write) -> io::Result<()> {
        write_untimed_report(&self.problems, out)
    }

    /// The names of the nodes that the head cannot reach, in input order.
    pub fn out_of_reach(&self) -> &[String] {
        if let Detail::OutOfReach(names) = self.error.detail() { names } else { &[] }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure { error, notes: Vec::new(), problems: Vec::new() }
    }
}

impl std::error::Error for Failure {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.error.source()
    }
}
