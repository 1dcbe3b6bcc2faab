//! From the arguments to a request, and its outcome.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use spamway::{Input, Outcome, Request, Source};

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

fn source(path: &Path) -> Result<Source> {
    if path == "-" { open(path).map(Source::from) } else { Ok(path.into()) }
}

/// Runs a request with a progress bar, and prints its warnings. The `plan` is the one to check, or else to keep.
pub fn run_request<const IS_FOR_CHECK: bool>(
    files: &[&Path],
    given: &Options<IS_FOR_CHECK>,
    plan: Option<&Path>,
) -> Result<Outcome> {
    let mut request = Request::default();
    request.networks = files.iter().copied().map(source).collect::<Result<_>>()?;
    request.hosts = given.hosts.as_deref().map(source).transpose()?;
    request.nodes = given.nodes.as_deref().map(source).transpose()?;
    request.settings = given.settings.0.clone();
    let plan = plan.map(source).transpose()?;

    let (result, warnings_shown) = with_progress(request.settings.verbose, |watcher| {
        request.watcher = Some(watcher);
        match plan {
            Some(plan) if IS_FOR_CHECK => request.check(plan),
            kept => {
                request.keep = kept;
                request.solve()
            }
        }
    });

    let notes = result.as_ref().map_or_else(|failure| failure.notes(), Outcome::notes);
    // The other commands say what was read before they give the notes.
    if IS_FOR_CHECK || result.is_err() {
        messages::changes(notes, Vec::new());
    }
    messages::warnings(notes.iter().filter(|note| note.is_warning()).skip(warnings_shown));
    result.map_err(|failure| failure.error().clone().into())
}
