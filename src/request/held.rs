//! Requests on data that a program holds in arrays.
//!
//! This module serves the Python package. It is no part of the crate's stable interface.

use std::path::PathBuf;

use super::inputs::Inputs;
use super::job::Job;
use super::record::Record;
use crate::read::held::{self, Array};
pub use crate::read::held::{
    Frame, FrameReading, HeldLinks, LinkColumns, MatrixNode, Provenance, read_figures,
};
use crate::support::Result;
use crate::{Input, Network, Request, Settings, Solution, Source, Time};

/// An input that can be read more than once, as a [`Source`] cannot.
#[derive(Clone, Debug)]
pub struct Held(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Path(PathBuf),
    Text { name: String, text: String, record: Option<String> },
    Array(Array),
    Links(Box<HeldLinks>),
}

impl Held {
    /// A file, which is opened each time.
    pub fn of_path(path: PathBuf) -> Held {
        Held(Kind::Path(path))
    }

    /// A text. If it is a plan, it may come with a `record` from [`record_of`].
    pub fn of_text(name: String, text: String, record: Option<String>) -> Held {
        Held(Kind::Text { name, text, record })
    }

    /// A matrix, as for [`Source::array`].
    ///
    /// # Errors
    /// As [`Source::array`].
    pub fn of_array(
        names: Vec<String>,
        read_row: impl Fn(usize, &mut [f64]) + Sync,
        provenance: Provenance,
    ) -> Result<Held> {
        Array::new(names, read_row, provenance).map(|array| Held(Kind::Array(array)))
    }

    /// A list of links.
    pub fn of_links(links: HeldLinks) -> Held {
        Held(Kind::Links(Box::new(links)))
    }

    /// Names an array or some links, for messages on several measurements. A file has its own name.
    pub fn rename(&mut self, name: String) {
        match &mut self.0 {
            Kind::Array(array) => array.provenance.name = Some(name),
            Kind::Links(links) => links.provenance.name = Some(name),
            Kind::Path(_) | Kind::Text { .. } => {}
        }
    }

    /// The input, for one request.
    pub fn into_source(self) -> Source {
        match self.0 {
            Kind::Path(path) => path.into(),
            Kind::Text { name, text, record } => {
                Source::from(Input::from_bytes(&name, text)).with_record(record)
            }
            Kind::Array(array) => Source::of_array(array),
            Kind::Links(links) => Source::of_links(*links),
        }
    }
}

/// How the `frame` is to be read.
///
/// # Errors
/// If it fits no reading or two, or its cells cannot be fetched.
pub fn choose_reading<F: Frame>(
    frame: &F,
    settings: &Settings,
) -> Result<(FrameReading, Provenance), F::Error> {
    held::choose_reading(frame, &settings.read_options())
}

/// Which of the `attributes` of a graph's edges is the latency. Each has its key and its first values.
/// `None` if every edge takes `--latency`.
///
/// # Errors
/// If none fits, or two do.
pub fn choose_attribute(
    attributes: &[(String, Vec<String>)],
    settings: &Settings,
) -> Result<(Option<usize>, Provenance)> {
    held::choose_attribute(attributes, &settings.read_options())
}

/// The nodes of the `request` in their order, before any is excluded.
///
/// # Errors
/// If an input or a setting is wrong.
pub fn network_of(request: Request) -> Result<Network> {
    let inputs = Inputs { networks: request.networks, hosts: request.hosts, nodes: None };
    Ok(inputs.join(&Job::Solve, &request.settings, None)?.0)
}

/// The settings that the `solution` records, as the JSON of a plan with no nodes.
pub fn record_of(solution: &Solution) -> String {
    let members = solution.extras().json.iter().map(|(key, value)| format!("\"{key}\": {value}"));
    format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
}

/// The `--latency` that a `plan` records, which has a say in how a frame is read. A plan that cannot be
/// read has none, and its request reports the fault.
pub fn recorded_latency(plan: Source) -> Option<Time> {
    Record::read(&plan.read_plan().ok()?).ok()??.settings.latency
}
