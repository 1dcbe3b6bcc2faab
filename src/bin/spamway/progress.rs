//! A progress bar for work that takes more than a second, and Ctrl-C during a search.
//!
//! Nothing is set up until it is needed, so a quick run starts no thread and draws nothing.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Once, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use spamway::{Stage, Warning, Watcher};

use crate::messages;

const PATIENCE: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;
pub const INTERRUPTED: u8 = 130;

/// While set, Ctrl-C ends the search and not the process.
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);
static WAS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Runs `work` with a watcher, and clears the bar before anything else is printed. The count is of the
/// warnings that were printed meanwhile.
pub fn with_progress<T>(is_verbose: bool, work: impl FnOnce(Arc<dyn Watcher>) -> T) -> (T, usize) {
    let progress = Arc::new(Progress {
        started: Instant::now(),
        bar: OnceLock::new(),
        is_verbose,
        warnings_shown: AtomicUsize::new(0),
    });
    let result = work(progress.clone());

    IS_SEARCHING.store(false, Ordering::Relaxed);
    if let Some(bar) = progress.bar.get() {
        bar.finish_and_clear();
    }
    (result, progress.warnings_shown.load(Ordering::Relaxed))
}

pub fn bar(steps: u64, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps).with_style(style)
}

struct Progress {
    started: Instant,
    bar: OnceLock<ProgressBar>,
    is_verbose: bool,
    warnings_shown: AtomicUsize,
}

impl Progress {
    fn above_bar(&self, print: impl FnOnce()) {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Watcher for Progress {
    fn progress(&self, stage: Stage, done: f64) {
        if stage != Stage::Reading {
            catch_ctrl_c();
        }
        if self.started.elapsed() < PATIENCE {
            return;
        }

        // indicatif draws only when standard error is a terminal.
        let bar = self.bar.get_or_init(|| {
            // The bar is short of the full width, or the terminal's echo of Ctrl-C would wrap and strand it.
            bar(STEPS, "{spinner} {msg} {bar:20} {elapsed}").with_elapsed(PATIENCE)
        });
        bar.set_position((done * STEPS as f64) as u64);
        bar.set_message(match stage {
            Stage::Reading => "reading",
            Stage::ChoosingHead => "choosing the head (Ctrl-C takes the best so far)",
            _ => "searching (Ctrl-C takes the best plan so far)",
        });
    }

    fn inputs_read(&self, warnings: &[Warning]) {
        self.above_bar(|| messages::warnings(warnings));
        self.warnings_shown.store(warnings.len(), Ordering::Relaxed);
    }

    fn phase_ended(&self, summary: &str) {
        if self.is_verbose {
            self.above_bar(|| messages::phase(summary));
        }
    }

    fn should_stop(&self) -> bool {
        WAS_INTERRUPTED.load(Ordering::Relaxed)
    }
}

fn catch_ctrl_c() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        IS_SEARCHING.store(true, Ordering::Relaxed);
        // Without a handler, Ctrl-C just ends the process as usual.
        let _ = ctrlc::set_handler(|| {
            if WAS_INTERRUPTED.swap(true, Ordering::Relaxed)
                || !IS_SEARCHING.load(Ordering::Relaxed)
            {
                std::process::exit(INTERRUPTED.into());
            }
        });
    });
}
