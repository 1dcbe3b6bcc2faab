//! Errors, as values.

use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::{fmt, io};

use super::place::{Place, span_within};
use super::text::quoted;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in broad terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input or an option could not be read, or is past a limit.
    Input,
    /// The head cannot reach every node.
    Unreachable,
    /// A user's own plan is not a tree over the network, or breaks a limit.
    InvalidPlan,
    /// It is proved that no plan is within the limits.
    NoPlanExists,
    /// The search found no plan within the limits, though there may be one.
    NoPlanFound,
    /// spamway found a fault in its own result, and withheld it.
    Internal,
}

/// What a [`Failure`](crate::Failure) tells apart and [`ErrorKind`] does not.
#[derive(Clone, Debug)]
pub(crate) enum Detail {
    None,
    MissingFile,
    Setting,
    Memory,
    Stopped,
    /// ClusterShell refuses the `topology.conf` for this too.
    DoesNotLoad,
    /// The names of the nodes.
    OutOfReach(Vec<String>),
}

/// A failure: what was expected and found, where, and what to do about it.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    detail: Detail,
    message: String,
    help: Option<String>,
    file: Option<String>,
    place: Option<Place>,
    /// It is never changed, and without the wrapper `Error` would not be unwind safe.
    cause: Option<Arc<AssertUnwindSafe<io::Error>>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        Error(Box::new(Details {
            kind,
            detail: Detail::None,
            message,
            help: None,
            file: None,
            place: None,
            cause: None,
        }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Input, message)
    }

    /// An error of bad input, worded as "expected …, found …".
    pub(crate) fn expected(expected: impl fmt::Display, found: impl fmt::Display) -> Error {
        Error::input(format!("expected {expected}, found {found}"))
    }

    /// Like [`Error::expected`], but quotes and points at `found`, which is a slice of the
    /// input `text`.
    pub(crate) fn expected_in(text: &str, expected: impl fmt::Display, found: &str) -> Error {
        Error::expected(expected, quoted(found)).at_part(text, found)
    }

    pub(crate) fn setting(message: impl Into<String>) -> Error {
        Error::input(message).of_setting()
    }

    /// Blames a setting, and not the data.
    pub(crate) fn of_setting(self) -> Error {
        self.with_detail(Detail::Setting)
    }

    pub(crate) fn with_detail(mut self, detail: Detail) -> Error {
        self.0.detail = detail;
        self
    }

    pub(crate) fn detail(&self) -> &Detail {
        &self.0.detail
    }

    /// Whether a search ended with no plan, and for no other reason than the network and the limits.
    pub(crate) fn is_lack_of_plan(&self) -> bool {
        use ErrorKind::{NoPlanExists, NoPlanFound, Unreachable};
        matches!(self.kind(), Unreachable | NoPlanExists | NoPlanFound)
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn caused_by(mut self, cause: io::Error) -> Error {
        if cause.kind() == io::ErrorKind::NotFound {
            self.0.detail = Detail::MissingFile;
        }
        self.0.cause = Some(Arc::new(AssertUnwindSafe(cause)));
        self
    }

    /// Points at the bytes `span` of the input `text`.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Error {
        self.0.place = Some(Place::find(text, span));
        self
    }

    /// Points at `part`, which is a slice of the input `text`.
    pub(crate) fn at_part(self, text: &str, part: &str) -> Error {
        self.at(text, span_within(text, part))
    }

    /// Points at a line of an input that has no text.
    pub(crate) fn on_line(mut self, line: usize) -> Error {
        self.0.place = Some(Place::of_line(line));
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Error {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message alone, for people; its wording may change. `Display` adds the file and line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to try, in terms of the command line.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the input at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Where in the input the fault is.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{file}: ")?;
        }
        if let Some(place) = self.place() {
            write!(f, "line {}, column {}: ", place.line(), place.column())?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {
    /// The [`io::Error`] behind a failure to read.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0.cause.as_deref()?.0)
    }
}
