//! Where an input of a request comes from.

use std::path::{Path, PathBuf};

use crate::clustershell::has_range;
use crate::read::held::{Array, HeldLinks, Provenance};
use crate::support::{Error, Result};
use crate::{Input, Network, ReadOptions, SavedPlan};

/// An input of a [`Request`](crate::Request): a path, an [`Input`], or a square array. A path is
/// opened only when its turn comes, so a request may have more files than can be open at once.
#[derive(Debug)]
pub struct Source {
    kind: Kind,
    /// The JSON of the settings that a plan is to have in place of its own.
    record: Option<String>,
}

#[derive(Debug)]
enum Kind {
    Path(PathBuf),
    Input(Input),
    Array(Array),
    Links(Box<HeldLinks>),
}

impl Source {
    /// A matrix of latencies with a row and a column for each of the `names`. `read_row` must fill in
    /// the row with that index. NaN and infinity are no link, and 0 means what it does in a file.
    ///
    /// # Errors
    /// If a name is empty or repeated, a figure is negative or above 10^12, or memory is short.
    pub fn array(names: Vec<String>, read_row: impl Fn(usize, &mut [f64]) + Sync) -> Result<Self> {
        Array::new(names, read_row, Provenance::default()).map(Source::of_array)
    }

    pub(super) fn of_array(array: Array) -> Source {
        Source::of(Kind::Array(array))
    }

    pub(super) fn of_links(links: HeldLinks) -> Source {
        Source::of(Kind::Links(Box::new(links)))
    }

    /// Gives a plan the settings in another plan's `json`, in place of its own.
    pub(super) fn with_record(self, json: Option<String>) -> Source {
        Source { record: json, ..self }
    }

    fn of(kind: Kind) -> Source {
        Source { kind, record: None }
    }

    pub(super) fn open(self) -> Result<Input> {
        match self.kind {
            Kind::Path(path) => Input::open(path),
            Kind::Input(input) => Ok(input),
            Kind::Array(_) | Kind::Links(_) => {
                Err(Error::setting("expected text, found an array, which can only be a network"))
            }
        }
    }

    /// A path that names no file is taken for a node set, if it has a range or is a group.
    pub(super) fn open_hosts(self) -> Result<Input> {
        if let Kind::Path(path) = &self.kind
            && let Some(text) = path.to_str()
            && path.symlink_metadata().is_err()
            && (text.starts_with('@') || has_range(text))
        {
            return Ok(Input::from_bytes("--hosts", text));
        }
        self.open()
    }

    pub(super) fn read_plan(mut self) -> Result<SavedPlan> {
        let record = self.record.take();
        let plan = SavedPlan::read(self.open()?)?;
        match record {
            Some(json) => plan.with_record_of(&json),
            None => Ok(plan),
        }
    }

    pub(super) fn read_network(self, options: &ReadOptions) -> Result<Network> {
        match self.kind {
            Kind::Array(array) => array.into_network(options),
            Kind::Links(links) => links.into_network(options),
            text => Network::read(Source::of(text).open()?, options),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Source {
        Source::of(Kind::Path(path.as_ref().to_owned()))
    }
}

impl From<Input> for Source {
    fn from(input: Input) -> Source {
        Source::of(Kind::Input(input))
    }
}
