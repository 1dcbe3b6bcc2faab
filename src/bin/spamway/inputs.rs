//! From the arguments to a request, and its outcome.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use spamway::{Input, Note, Outcome, Request, Source};

use crate::args::Options;
use crate::progress::with_progress;
use crate::{Failure, Result, messages};

/// The files that were named, or else standard input. A file of hosts needs no other.
pub fn network_files<'a>(files: &'a [PathBuf], given: &Options) -> Vec<&'a Path> {
    if files.is_empty() && given.hosts.is_none() {
        vec![Path::new("-")]
    } else {
        files.iter().map(PathBuf::as_path).collect()
    }
}

pub fn open(path: &Path) -> Result<Input> {
    if path != "-" {
        return Ok(Input::open(path)?);
    }

    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::WrongCall("only one input can come from standard input".to_owned()));
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        messages::note(format_args!(
            "waiting for input; paste it and press {end}, or see `spamway --help`"
        ));
    }
    Ok(Input::stdin())
}

/// Goes by the first bytes of a plain file. Reading a pipe would take its data.
pub fn looks_like_plan(path: &Path) -> bool {
    let mut start = Vec::new();
    let is_read = path.is_file()
        && File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    let start = String::from_utf8_lossy(&start).to_lowercase().replace('\0', "");

    let has = |line: &str, word| {
        line.split(|character: char| !character.is_alphanumeric()).any(|found| found == word)
    };
    is_read
        && start.lines().any(|line| {
            line.starts_with("[routes]")
                || (has(line, "name") && has(line, "parent") && !has(line, "id"))
        })
}

pub fn source(path: &Path) -> Result<Source> {
    if path == "-" { open(path).map(Source::from) } else { Ok(path.into()) }
}

pub fn request_of<const IS_FOR_CHECK: bool>(
    files: &[&Path],
    given: &Options<IS_FOR_CHECK>,
) -> Result<Request> {
    let mut request = Request::default();
    request.networks = files.iter().copied().map(source).collect::<Result<_>>()?;
    request.hosts = given.hosts.as_deref().map(source).transpose()?;
    request.nodes = given.nodes.as_deref().map(source).transpose()?;
    request.settings = given.settings.0.clone();
    Ok(request)
}

/// A request that has been run.
pub struct Finished {
    pub outcome: std::result::Result<Outcome, spamway::Failure>,
    /// The warnings about the inputs are printed before the search.
    warnings_shown: usize,
}

impl Finished {
    pub fn notes(&self) -> &[Note] {
        self.outcome.as_ref().map_or_else(spamway::Failure::notes, Outcome::notes)
    }

    pub fn print_warnings(&self) {
        let warnings = self.notes().iter().filter(|note| note.is_warning());
        messages::warnings(warnings.skip(self.warnings_shown));
    }
}

/// Does the `job` with a progress bar.
pub fn run_request(
    mut request: Request,
    job: impl FnOnce(Request) -> std::result::Result<Outcome, spamway::Failure>,
) -> Finished {
    let (outcome, warnings_shown) = with_progress(request.settings.verbose, |watcher| {
        request.watcher = Some(watcher);
        job(request)
    });
    Finished { outcome, warnings_shown }
}
