//! Warnings, as values.

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The text's encoding was guessed.
    Encoding,
    /// A part of the input was not read as nodes or links.
    Skipped,
    /// The input could be read in more than one way, and one was chosen.
    Choice,
    /// Some links have no measurement, or a figure that may stand for none.
    MissingMeasurement,
    /// The figures look like round trips, but were taken as one way.
    RoundTrips,
    /// Some figures were rounded to 0.
    Rounding,
    /// Some names may not mean the nodes that they were taken for.
    Names,
    /// An option has no effect on this input.
    UnusedOption,
    /// A contest file's count of contacts disagrees with its line.
    Miscount,
    /// The plan leaves out nodes that the head cannot reach.
    Unreachable,
    /// The plan uses links that the child does not list back, or a contest's answer depends on such links.
    OneSidedLink,
    /// The quickest of some repeated measurements was taken, though they differ much.
    UnsteadyRepeats,
    /// The plan uses links that are far quicker than the other measurements allow.
    DoubtfulLink,
    /// The tool that is to run the plan may not run it as planned.
    Tool,
}

/// Something that did not stop the work but that the user should know. Show it with `Display`.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[display("{message}")]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Warning {
        Warning { kind, message: message.into() }
    }

    /// What it is about. The wording may change between releases, but the kind does not.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}
