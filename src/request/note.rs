//! What a request has to say besides its result.

use crate::WarningKind;

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something may be wrong.
    Warning(WarningKind),
    /// What was added to the input, dropped from it, matched or taken for granted.
    Change,
    /// The tool that was taken for granted, or the costs that were filled in for it.
    Assumption,
    /// Who came, went and moved since the plan that was kept.
    Kept,
    /// The settings that were taken from a saved plan, or that replace those of the plan.
    Settings,
}

/// A line for people, which `Display` gives. Its wording may change between releases, but its kind does not.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[display("{message}")]
pub struct Note {
    pub(super) kind: NoteKind,
    pub(super) message: String,
}

impl Note {
    /// What it is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// Whether it is a warning of any kind.
    pub fn is_warning(&self) -> bool {
        matches!(self.kind, NoteKind::Warning(_))
    }
}
