//! From Python's values to the sources of a request.

use std::borrow::Cow;
use std::path::PathBuf;

use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use spamway::held::{self, Held, HeldLinks};

use crate::choice::Provenance;
use crate::failure::raise;
use crate::floats::as_printed;

/// An input, which one request uses up.
#[pyclass(module = "spamway._core")]
pub struct Source(Option<Held>);

#[derive(FromPyObject)]
enum Square<'py> {
    Doubles(PyReadonlyArray2<'py, f64>),
    Floats(PyReadonlyArray2<'py, f32>),
    Integers(PyReadonlyArray2<'py, i64>),
}

// In each of these a list is tried first, as asking for an array needs NumPy to be installed.

#[derive(FromPyObject)]
enum Names<'py> {
    Texts(Bound<'py, PyList>),
    Numbers(PyReadonlyArray1<'py, i64>),
}

#[derive(FromPyObject)]
enum Positions<'py> {
    List(Bound<'py, PyList>),
    Array(PyReadonlyArray1<'py, i32>),
}

#[derive(FromPyObject)]
enum Figures<'py> {
    List(Bound<'py, PyList>),
    Doubles(PyReadonlyArray1<'py, f64>),
    Floats(PyReadonlyArray1<'py, f32>),
}

impl Names<'_> {
    fn texts(&self) -> PyResult<Vec<String>> {
        match self {
            Names::Texts(list) => list.extract(),
            Names::Numbers(array) => Ok(array.as_array().iter().map(i64::to_string).collect()),
        }
    }
}

impl Positions<'_> {
    fn values(&self) -> PyResult<Cow<'_, [i32]>> {
        match self {
            Positions::List(list) => list.extract().map(Cow::Owned),
            Positions::Array(array) => Ok(values_of(array)),
        }
    }
}

impl Figures<'_> {
    fn values(&self) -> PyResult<Cow<'_, [f64]>> {
        match self {
            Figures::List(list) => list.extract().map(Cow::Owned),
            Figures::Doubles(array) => Ok(values_of(array)),
            Figures::Floats(array) => {
                Ok(array.as_array().iter().copied().map(as_printed).collect())
            }
        }
    }
}

pub fn values_of<'a, T: Element + Copy>(array: &'a PyReadonlyArray1<T>) -> Cow<'a, [T]> {
    array.as_slice().map_or_else(|_| array.as_array().to_vec().into(), Cow::Borrowed)
}

/// The row and the column of the array that each node has, if it has them.
type Lines = Vec<(Option<usize>, Option<usize>)>;

#[pymethods]
impl Source {
    #[staticmethod]
    fn of_path(path: PathBuf) -> Source {
        Source(Some(Held::of_path(path)))
    }

    /// A tree may have the `record` of the solution that it came from.
    #[staticmethod]
    #[pyo3(signature = (name, text, record=None))]
    fn of_text(name: String, text: String, record: Option<String>) -> Source {
        Source(Some(Held::of_text(name, text, record)))
    }

    #[staticmethod]
    fn of_array(
        names: Names,
        figures: Square,
        lines: Lines,
        provenance: &Provenance,
    ) -> PyResult<Source> {
        let matrix = Matrix { names: names.texts()?, lines, provenance: provenance.0.clone() };
        match figures {
            Square::Doubles(array) => matrix.read(&array, |figure| figure),
            Square::Floats(array) => matrix.read(&array, as_printed),
            Square::Integers(array) => matrix.read(&array, |figure| figure as f64),
        }
    }

    /// `nodes` is the text of a table with the nodes' own settings.
    #[staticmethod]
    #[pyo3(signature = (names, links, provenance, *, is_directed=false, is_matrix=false, nodes=None))]
    fn of_links(
        names: Names,
        links: (Positions, Positions, Figures),
        provenance: &Provenance,
        is_directed: bool,
        is_matrix: bool,
        nodes: Option<String>,
    ) -> PyResult<Source> {
        let (sources, targets, figures) = (links.0.values()?, links.1.values()?, links.2.values()?);
        let ends = sources.iter().zip(&*targets).map(|(&from, &to)| [from as u32, to as u32]);
        let links = ends.zip(figures.iter().copied());

        let provenance = provenance.0.clone();
        let held = match &names {
            Names::Texts(_) => HeldLinks::of_names(&names.texts()?, links, provenance),
            Names::Numbers(numbers) => {
                HeldLinks::of_numbers(&values_of(numbers), links, provenance)
            }
        };

        let mut held = held.map_err(raise)?;
        held.is_directed = is_directed;
        held.is_matrix = is_matrix;
        held.nodes = nodes;
        Ok(Source(Some(Held::of_links(held))))
    }

    /// Names one of several measurements.
    fn rename(&mut self, name: String) -> PyResult<()> {
        self.0.as_mut().ok_or_else(used_up)?.rename(name);
        Ok(())
    }

    /// The `--latency` that this plan records, if it records one.
    fn recorded_latency(&self) -> PyResult<Option<String>> {
        Ok(held::recorded_latency(self.copy()?).map(|latency| latency.to_string()))
    }
}

impl Source {
    pub fn take(mut source: PyRefMut<Source>) -> PyResult<spamway::Source> {
        source.0.take().map(Held::into_source).ok_or_else(used_up)
    }

    pub fn copy(&self) -> PyResult<spamway::Source> {
        self.0.clone().map(Held::into_source).ok_or_else(used_up)
    }
}

fn used_up() -> PyErr {
    PyValueError::new_err("this input was read already")
}

struct Matrix {
    names: Vec<String>,
    lines: Lines,
    provenance: held::Provenance,
}

impl Matrix {
    /// Reads the array where it lies, whatever the order of its rows and columns in memory.
    fn read<T: Element + Copy + Sync>(
        self,
        array: &PyReadonlyArray2<T>,
        to_float: impl Fn(T) -> f64 + Sync,
    ) -> PyResult<Source> {
        let Matrix { names, lines, provenance } = self;
        let view = array.as_array();
        let columns: Vec<_> = lines.iter().map(|&(_, column)| column).collect();
        let is_in_order = columns.iter().copied().eq((0..view.ncols()).map(Some));

        let read_row = |node: usize, figures: &mut [f64]| match lines[node].0 {
            None => figures.fill(f64::NAN),
            Some(row) if is_in_order => {
                for (figure, &cell) in figures.iter_mut().zip(view.row(row)) {
                    *figure = to_float(cell);
                }
            }
            Some(row) => {
                for (figure, column) in figures.iter_mut().zip(&columns) {
                    *figure = column.map_or(f64::NAN, |column| to_float(view[[row, column]]));
                }
            }
        };
        let held = array.py().detach(|| Held::of_array(names, read_row, provenance));
        held.map(|held| Source(Some(held))).map_err(raise)
    }
}
