//! A plan of an outcome, as plain values.

use std::io;
use std::sync::Arc;

use pyo3::prelude::*;
use spamway::{Choice, Outcome, PlanFormat, PlanNode, Problem, Round, Shown, Solution, Time, held};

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

/// A node's name, parent, depth, lag, request received, reply sent, slack and standby, and
/// then the latencies from its parent and back.
type Row = (String, Option<String>, usize, f64, f64, f64, f64, Option<String>, Option<[f64; 2]>);

impl Plan {
    pub fn new(outcome: Outcome) -> Plan {
        Plan { outcome: Arc::new(outcome), is_best: false }
    }

    fn solution(&self) -> &Solution<'_> {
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

    /// The symbol of the times' unit, if the input named one.
    #[getter]
    fn unit(&self) -> Option<String> {
        self.outcome.network().unit().map(|unit| unit.to_string())
    }

    /// The plan's settings, for a later request on its tree.
    fn record(&self) -> String {
        held::record_of(self.solution())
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
                node.latencies().map(|latencies| latencies.map(Time::to_f64)),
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

    /// What to know before using a file of that format.
    fn warnings_for(&self, format: &str) -> PyResult<Vec<String>> {
        let warnings = self.solution().warnings_for(PlanFormat::from_word(format).map_err(raise)?);
        Ok(warnings.iter().map(ToString::to_string).collect())
    }

    /// What the kept file has that a file of that format would lose.
    fn lost_from_kept_file(&self, format: &str) -> PyResult<Option<&str>> {
        Ok(self.outcome.lost_from_kept_file_in(PlanFormat::from_word(format).map_err(raise)?))
    }
}
