//! From Python's values to the sources of a request.

use std::path::PathBuf;

use numpy::{Element, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use spamway::Input;

use crate::failure::raise;
use crate::plan::Plan;

/// An input, which one request uses up.
#[pyclass(module = "spamway._core")]
pub struct Source(Option<spamway::Source>);

#[derive(FromPyObject)]
enum Figures<'py> {
    Doubles(PyReadonlyArray2<'py, f64>),
    Floats(PyReadonlyArray2<'py, f32>),
    Integers(PyReadonlyArray2<'py, i64>),
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn of_path(path: PathBuf) -> Source {
        Source(Some(path.into()))
    }

    #[staticmethod]
    fn of_text(name: &str, text: String) -> Source {
        Source(Some(Input::from_bytes(name, text).into()))
    }

    /// Gives a tree the settings of the solution that it came from.
    fn take_settings_of(&mut self, plan: &Plan) {
        self.0 = self.0.take().map(|source| source.with_settings_of(plan.solution()));
    }

    #[staticmethod]
    fn of_array(names: Vec<String>, figures: Figures) -> PyResult<Source> {
        match figures {
            Figures::Doubles(array) => of_array(names, &array, |figure| figure),
            Figures::Floats(array) => of_array(names, &array, f64::from),
            Figures::Integers(array) => of_array(names, &array, |figure| figure as f64),
        }
    }
}

impl Source {
    pub fn take(mut source: PyRefMut<Source>) -> PyResult<spamway::Source> {
        source.0.take().ok_or_else(|| PyValueError::new_err("this input was read already"))
    }
}

/// Reads the array where it lies, whatever the order of its rows and columns in memory.
fn of_array<T: Element + Copy + Sync>(
    names: Vec<String>,
    array: &PyReadonlyArray2<T>,
    to_float: impl Fn(T) -> f64 + Sync,
) -> PyResult<Source> {
    let view = array.as_array();
    if view.shape() != [names.len(); 2] {
        return Err(PyValueError::new_err("expected a name for each row and column"));
    }
    let read_row = |row: usize, figures: &mut [f64]| {
        view.row(row).iter().zip(figures).for_each(|(&cell, figure)| *figure = to_float(cell));
    };
    let source = array.py().detach(|| spamway::Source::array(names, read_row));
    source.map(|source| Source(Some(source))).map_err(raise)
}
