//! Asking the core which of a table's columns, or of a graph's attributes, hold the network.

use std::ops::Range;

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use spamway::TimeUnit;
use spamway::held::{self, Frame, FrameReading, LinkColumns};

use crate::failure::raise;
use crate::settings::{SettingTexts, parse};

/// What is known of some figures besides their numbers.
#[pyclass(module = "spamway._core")]
#[derive(Default)]
pub struct Provenance(pub held::Provenance);

#[pymethods]
impl Provenance {
    #[new]
    fn new() -> Provenance {
        Provenance::default()
    }

    fn note_milliseconds(&mut self) {
        self.0.unit = Some(TimeUnit::Milliseconds);
    }

    /// Reads figures that are text, and notes their unit.
    fn read(&mut self, texts: Vec<String>) -> PyResult<Vec<f64>> {
        let (figures, unit) = held::read_figures(self.0.heading(), &texts).map_err(raise)?;
        self.0.unit = unit;
        Ok(figures)
    }
}

/// One of the classes of `_tables.py`.
struct Table<'py> {
    table: Bound<'py, PyAny>,
    headings: Vec<String>,
    title: String,
    row_count: usize,
    has_numbered_index: bool,
    is_pivoted: bool,
}

#[derive(derive_more::From)]
enum Fault {
    Python(PyErr),
    Core(spamway::Error),
}

impl Frame for Table<'_> {
    type Error = Fault;

    fn headings(&self) -> &[String] {
        &self.headings
    }

    fn title(&self) -> &str {
        &self.title
    }

    fn row_count(&self) -> usize {
        self.row_count
    }

    fn has_numbered_index(&self) -> bool {
        self.has_numbered_index
    }

    fn is_pivoted(&self) -> bool {
        self.is_pivoted
    }

    fn cells(&self, rows: Range<usize>, width: usize) -> Result<Vec<Vec<String>>, Fault> {
        let fetched = self.table.call_method1("cells", (rows.start, rows.end, width))?;
        let (texts, figures): (Vec<Vec<String>>, PyReadonlyArray2<f64>) = fetched.extract()?;

        let mut cells = vec![Vec::new(); rows.len()];
        for column in texts {
            for (row, text) in cells.iter_mut().zip(column) {
                row.push(text);
            }
        }
        for (row, figures) in cells.iter_mut().zip(figures.as_array().rows()) {
            row.extend(figures.iter().map(|&figure| text_of(figure)));
        }
        Ok(cells)
    }
}

fn text_of(figure: f64) -> String {
    if figure.is_nan() { String::new() } else { figure.to_string() }
}

/// The columns of a link's source, target and latency, and how many rows are links.
type Link = (usize, usize, Option<usize>, usize);
/// A node's row, its column, and the column of its label.
type Node = (Option<usize>, Option<usize>, Option<usize>);

/// Gives the columns of the table's links, or else the nodes of its matrix.
#[pyfunction]
pub fn choose_reading(
    table: Bound<PyAny>,
    settings: SettingTexts,
) -> PyResult<(Option<Link>, Vec<Node>, Provenance)> {
    let table = Table {
        headings: table.getattr("headings")?.extract()?,
        title: table.getattr("title")?.extract()?,
        row_count: table.getattr("row_count")?.extract()?,
        has_numbered_index: table.getattr("has_numbered_index")?.extract()?,
        is_pivoted: table.getattr("is_pivoted")?.extract()?,
        table,
    };

    match held::choose_reading(&table, &parse(settings)?) {
        Ok((FrameReading::Links(LinkColumns { ends, latency, row_count }), provenance)) => {
            Ok((Some((ends[0], ends[1], latency, row_count)), Vec::new(), Provenance(provenance)))
        }
        Ok((FrameReading::Matrix(nodes), provenance)) => {
            let nodes = nodes.iter().map(|node| (node.row, node.column, node.label_column));
            Ok((None, nodes.collect(), Provenance(provenance)))
        }
        Err(Fault::Python(error)) => Err(error),
        Err(Fault::Core(error)) => Err(raise(error)),
    }
}

/// Gives the position of the attribute that is the latency. Each has its key and its first values.
#[pyfunction]
pub fn choose_attribute(
    attributes: Vec<(String, Vec<String>)>,
    settings: SettingTexts,
) -> PyResult<(Option<usize>, Provenance)> {
    let (latency, provenance) =
        held::choose_attribute(&attributes, &parse(settings)?).map_err(raise)?;
    Ok((latency, Provenance(provenance)))
}
