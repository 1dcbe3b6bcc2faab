//! A plan of an outcome, as plain values.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use spamway::{
    Choice, Outcome, OutputFile, PlanFormat, PlanNode, Problem, Round, Shown, Solution, Time,
};

use crate::failure::raise;

#[pyclass(frozen, module = "spamway._core")]
pub struct Plan {
    outcome: Arc<Outcome>,
    /// Whether this is the best plan of a check, and not the plan that was checked.
    is_best: bool,
}

/// What a check found.
#[pyclass(frozen, get_all, module = "spamway._core")]
pub struct Report {
    best: Py<Plan>,
    text: String,
    is_slower: bool,
    /// Each problem's kind and message.
    problems: Vec<(&'static str, String)>,
    clush_time: Option<f64>,
    clush_time_after_a_loss: Option<f64>,
    added: Vec<String>,
    gone: Vec<String>,
}

/// A node's name, parent, depth, lag, request received, reply sent, slack and standby.
type Row = (String, Option<String>, usize, f64, f64, f64, f64, Option<String>);

impl Plan {
    pub fn new(outcome: Outcome) -> Plan {
        Plan { outcome: Arc::new(outcome), is_best: false }
    }

    pub fn solution(&self) -> &Solution<'_> {
        match self.outcome.best() {
            Some(best) if self.is_best => best,
            _ => self.outcome.solution(),
        }
    }
}

fn name(node: PlanNode) -> String {
    node.name().into_owned()
}

fn written(
    py: Python,
    write: impl FnOnce(&mut Vec<u8>) -> io::Result<()> + Send,
) -> PyResult<String> {
    let mut bytes = Vec::new();
    py.detach(|| write(&mut bytes))
        .map_err(|error| error.downcast::<spamway::Error>().map_or_else(PyErr::from, raise))?;
    Ok(String::from_utf8(bytes)?)
}

/// The `format`, or else the one that `path` stands for.
fn format_of(format: Option<&str>, path: &Path) -> PyResult<PlanFormat> {
    match format {
        Some(word) => PlanFormat::from_word(word).map_err(raise),
        None => PlanFormat::of_path(path).map_err(raise),
    }
}

/// The library may withhold a plan, which is no fault of the file at `path`.
fn saving_error(py: Python, error: io::Error, path: &Path) -> PyErr {
    match error.downcast::<spamway::Error>() {
        Ok(withheld) => raise(withheld),
        Err(cause) => os_error(py, &cause, path).unwrap_or_else(|failure| failure),
    }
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

#[pymethods]
impl Plan {
    #[getter]
    fn round_time(&self) -> f64 {
        self.solution().round_time().to_f64()
    }

    #[getter]
    fn lower_bound(&self) -> f64 {
        self.solution().lower_bound().to_f64()
    }

    #[getter]
    fn optimal(&self) -> bool {
        self.solution().is_optimal()
    }

    #[getter]
    fn head(&self) -> String {
        self.solution().plan().head().name().into_owned()
    }

    #[getter]
    fn clush_time(&self) -> Option<f64> {
        self.solution().clush_time().map(Time::to_f64)
    }

    #[getter]
    fn clush_time_after_a_loss(&self) -> Option<f64> {
        self.solution().clush_time_after_a_loss().map(Time::to_f64)
    }

    #[getter]
    fn round_time_after_a_loss(&self) -> Option<f64> {
        self.solution().round_time_after_a_loss().map(Time::to_f64)
    }

    #[getter]
    fn replays(&self) -> Vec<Option<f64>> {
        self.solution().replays().iter().map(|time| time.map(Time::to_f64)).collect()
    }

    fn remarks(&self) -> Vec<String> {
        self.solution().remarks(Shown::RoundTime)
    }

    /// `None` unless the plan was checked.
    fn report(&self, py: Python) -> PyResult<Option<Report>> {
        let Some(comparison) = self.outcome.comparison() else { return Ok(None) };
        let problem = |problem: &Problem| (problem.kind().word(), problem.to_string());
        Ok(Some(Report {
            best: Py::new(py, Plan { outcome: self.outcome.clone(), is_best: true })?,
            text: comparison.to_string(),
            is_slower: comparison.is_slower(),
            problems: comparison.problems().iter().map(problem).collect(),
            clush_time_after_a_loss: comparison.clush_time_after_a_loss().map(Time::to_f64),
            clush_time: comparison.clush_time().map(Time::to_f64),
            added: comparison.added().to_vec(),
            gone: comparison.gone().to_vec(),
        }))
    }

    /// Whether the kept file had anything of the user's besides the tree and its settings.
    #[getter]
    fn kept_more_than_a_tree(&self) -> bool {
        self.outcome.lost_from_kept_file_in(PlanFormat::Json).is_some()
    }

    fn critical_path(&self) -> Vec<String> {
        Round::play(self.solution().plan()).critical_path().map(name).collect()
    }

    fn rows(&self) -> Vec<Row> {
        let row = |node: PlanNode| {
            let times = [node.lag(), node.request_received(), node.reply_sent(), node.slack()];
            let [lag, received, sent, slack] = times.map(Time::to_f64);
            (
                name(node),
                node.parent().map(name),
                node.depth(),
                lag,
                received,
                sent,
                slack,
                node.standby().map(name),
            )
        };
        Round::play(self.solution().plan()).nodes().map(row).collect()
    }

    fn explain(&self, py: Python) -> PyResult<String> {
        written(py, |out| self.solution().write_explanation(out))
    }

    fn render(&self, py: Python, format: &str) -> PyResult<String> {
        let format = PlanFormat::from_word(format).map_err(raise)?;
        written(py, |out| self.solution().write_plan(format, out))
    }

    /// What to know before using the file that `save` would write.
    fn warnings_for(&self, format: Option<&str>, path: PathBuf) -> PyResult<Vec<String>> {
        let warnings = self.solution().warnings_for(format_of(format, &path)?);
        Ok(warnings.iter().map(ToString::to_string).collect())
    }

    /// The result says why nothing was written, if `path` is one of the `inputs`, or is the `kept` plan
    /// and has something that the new plan would lose.
    fn save(
        &self,
        py: Python,
        format: Option<&str>,
        path: PathBuf,
        inputs: Vec<PathBuf>,
        kept: Option<PathBuf>,
    ) -> PyResult<Option<String>> {
        let format = format_of(format, &path)?;
        let file = OutputFile::new(&path).map_err(|error| saving_error(py, error, &path))?;
        if inputs.iter().any(|input| file.would_replace(input)) {
            return Ok(Some(format!("refusing to overwrite the input {path:?}")));
        }
        if let Some(lost) = self.outcome.lost_from_kept_file_in(format)
            && kept.is_some_and(|kept| file.would_replace(&kept))
        {
            return Ok(Some(format!("refusing to overwrite the kept plan, which has {lost}")));
        }

        py.detach(|| file.write(|out| self.solution().write_plan(format, out)))
            .map_err(|error| saving_error(py, error, &path))?;
        Ok(None)
    }
}
