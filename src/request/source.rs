//! Where an input of a request comes from.

use std::path::{Path, PathBuf};

use crate::clustershell::has_range;
use crate::read::Array;
use crate::support::{Error, Result};
use crate::{Input, Network, ReadOptions, SavedPlan};

/// An input of a [`Request`](crate::Request): a path, an [`Input`], or a square array. A path is
/// opened only when its turn comes, so a request may have more files than can be open at once.
#[derive(Debug)]
pub struct Source(Kind);

#[derive(Debug)]
enum Kind {
    Path(PathBuf),
    Input(Input),
    Array(Array),
}

impl Source {
    /// A matrix of latencies with a row and a column for each of the `names`. `read_row` must fill in
    /// the row with that index. NaN and infinity are no link, and 0 means what it does in a file.
    ///
    /// # Errors
    /// If a name is empty or repeated, a figure is negative or above 10^12, or memory is short.
    pub fn array(names: Vec<String>, read_row: impl Fn(usize, &mut [f64]) + Sync) -> Result<Self> {
        Array::new(names, read_row).map(|array| Source(Kind::Array(array)))
    }

    pub(super) fn open(self) -> Result<Input> {
        match self.0 {
            Kind::Path(path) => Input::open(path),
            Kind::Input(input) => Ok(input),
            Kind::Array(_) => {
                Err(Error::setting("expected text, found an array, which can only be a network"))
            }
        }
    }

    /// A path that names no file is taken for a node set, if it has a range or is a group.
    pub(super) fn open_hosts(self) -> Result<Input> {
        if let Kind::Path(path) = &self.0
            && let Some(text) = path.to_str()
            && path.symlink_metadata().is_err()
            && (text.starts_with('@') || has_range(text))
        {
            return Ok(Input::from_bytes("--hosts", text));
        }
        self.open()
    }

    pub(super) fn read_plan(self) -> Result<SavedPlan> {
        SavedPlan::read(self.open()?)
    }

    pub(super) fn read_network(self, options: &ReadOptions) -> Result<Network> {
        match self.0 {
            Kind::Array(array) => array.into_network(options),
            text => Network::read(Source(text).open()?, options),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Source {
        Source(Kind::Path(path.as_ref().to_owned()))
    }
}

impl From<Input> for Source {
    fn from(input: Input) -> Source {
        Source(Kind::Input(input))
    }
}
