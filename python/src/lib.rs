//! The compiled part of the Python package. It only converts: `spamway::Request` does the work.

mod choice;
mod failure;
mod floats;
mod inputs;
mod nodes;
mod numbering;
mod plan;
mod run;
mod saving;
mod settings;

/// The compiled part of spamway. It is private, and may change in any release.
#[pyo3::pymodule(name = "_core")]
mod module {
    #[pymodule_export]
    use crate::{
        choice::{Provenance, choose_attribute, choose_reading},
        failure::Failure,
        inputs::Source,
        nodes::Nodes,
        numbering::number_as_met,
        plan::{Plan, Report},
        run::run,
        saving::{format_of, formats, save, would_replace},
        settings::settings,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
