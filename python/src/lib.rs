//! The compiled part of the Python package. It only converts: `spamway::Request` does the work.

mod failure;
mod inputs;
mod plan;
mod run;

/// The compiled part of spamway. It is private, and may change in any release.
#[pyo3::pymodule(name = "_core")]
mod module {
    use pyo3::prelude::*;
    use spamway::Settings;

    #[pymodule_export]
    use crate::failure::Failure;
    #[pymodule_export]
    use crate::inputs::Source;
    #[pymodule_export]
    use crate::plan::{Plan, Report};
    #[pymodule_export]
    use crate::run::run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Each setting's name, its long option, and its help.
    #[pyfunction]
    fn settings() -> Vec<(&'static str, &'static str, &'static str)> {
        Settings::ALL.iter().map(|setting| (setting.key, setting.option, setting.help)).collect()
    }
}
