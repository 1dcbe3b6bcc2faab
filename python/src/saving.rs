//! Replacing a file as the command does.

use std::io;
use std::path::{Path, PathBuf};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use spamway::{Choice, OutputFile, PlanFormat};

use crate::failure::raise;

/// The word for each format of a plan.
#[pyfunction]
pub fn formats() -> Vec<&'static str> {
    PlanFormat::CHOICES.iter().map(|&(word, ..)| word).collect()
}

/// The word for the `format`, or else for the one that `path` stands for.
#[pyfunction]
pub fn format_of(format: Option<&str>, path: PathBuf) -> PyResult<&'static str> {
    let format = format.map_or_else(|| PlanFormat::of_path(&path), PlanFormat::from_word);
    let format = format.map_err(raise)?;
    Ok(PlanFormat::CHOICES
        .iter()
        .find(|choice| choice.1 == format)
        .map_or("tree", |choice| choice.0))
}

/// Whether writing to `path` would replace the `other` file, under whatever name.
#[pyfunction]
pub fn would_replace(py: Python, path: PathBuf, other: PathBuf) -> PyResult<bool> {
    let file = OutputFile::new(&path).map_err(|error| saving_error(py, &error, &path))?;
    Ok(file.would_replace(&other))
}

/// Replaces the file whole or not at all.
#[pyfunction]
pub fn save(py: Python, path: PathBuf, text: &str) -> PyResult<()> {
    py.detach(|| OutputFile::new(&path)?.write(|out| out.write_all(text.as_bytes())))
        .map_err(|error| saving_error(py, &error, &path))
}

fn saving_error(py: Python, cause: &io::Error, path: &Path) -> PyErr {
    os_error(py, cause, path).unwrap_or_else(|failure| failure)
}

/// An `OSError` with its number and its file, as `open` would raise it.
fn os_error(py: Python, cause: &io::Error, path: &Path) -> PyResult<PyErr> {
    let (number, message): (i32, String) = match cause.raw_os_error() {
        Some(number) => (number, py.import("os")?.call_method1("strerror", (number,))?.extract()?),
        None => {
            let name = match cause.kind() {
                io::ErrorKind::PermissionDenied => "EACCES",
                io::ErrorKind::IsADirectory => "EISDIR",
                _ => "EINVAL",
            };
            (py.import("errno")?.getattr(name)?.extract()?, cause.to_string())
        }
    };
    Ok(PyOSError::new_err((number, message, path.as_os_str().to_owned())))
}
