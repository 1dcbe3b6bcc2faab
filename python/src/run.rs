//! Running a request without the interpreter's lock, so that Ctrl-C is seen at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use spamway::{Outcome, Request, Stage, Watcher};

use crate::failure::{Failure, NoteRow, note_rows, raise};
use crate::inputs::Source;
use crate::plan::Plan;
use crate::settings::{SettingTexts, parse};

const TIME_BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

#[derive(Default)]
struct Observer {
    is_interrupted: AtomicBool,
    phases: Mutex<Vec<String>>,
}

impl Watcher for Observer {
    fn progress(&self, _: Stage, _: f64) {}

    fn phase_ended(&self, summary: &str) {
        if let Ok(mut phases) = self.phases.lock() {
            phases.push(summary.to_owned());
        }
    }

    fn should_stop(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }
}

/// Solves the network, or else replays the `tree`, and checks it too if `compares`.
#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    networks: Vec<PyRefMut<'py, Source>>,
    files: Vec<(String, PyRefMut<'py, Source>)>,
    settings: SettingTexts,
    compares: bool,
) -> PyResult<(Plan, Vec<NoteRow>)> {
    let mut request = Request::default();
    request.networks = networks.into_iter().map(Source::take).collect::<PyResult<_>>()?;

    let mut tree = None;
    for (role, source) in files {
        let source = Some(Source::take(source)?);
        match &*role {
            "hosts" => request.hosts = source,
            "nodes" => request.nodes = source,
            "keep" => request.keep = source,
            "tree" => tree = source,
            _ => return Err(PyTypeError::new_err(role)),
        }
    }

    request.settings = parse(settings)?;
    let is_verbose = request.settings.verbose;
    let observer = Arc::new(Observer::default());
    request.watcher = Some(observer.clone());
    let outcome = wait_for(py, &observer, move || match tree {
        None => request.solve(),
        Some(tree) if compares => request.check(tree),
        Some(tree) => request.replay(tree),
    })?;

    let mut notes = note_rows(outcome.notes());
    if is_verbose && let Ok(phases) = observer.phases.lock() {
        notes.extend(phases.iter().map(|phase| (phase.clone(), None)));
    }
    Ok((Plan::new(outcome), notes))
}

/// Some steps of the work cannot be cut short. So the work has a thread of its own, which is left to
/// wind down after Ctrl-C.
fn wait_for(
    py: Python,
    observer: &Observer,
    work: impl FnOnce() -> Result<Outcome, spamway::Failure> + Send + 'static,
) -> PyResult<Outcome> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || _ = sender.send(work()))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(TIME_BETWEEN_SIGNAL_CHECKS) {
                Ok(result) => return result.map_err(raise),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| observer.is_interrupted.store(true, Ordering::Relaxed))?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Failure::new_err((
                        "Internal",
                        "this is a fault in spamway; please report it with the input",
                    )));
                }
            }
        }
    })
}
