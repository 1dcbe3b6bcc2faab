//! Where results go.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use same_file::Handle;
use spamway::PlanFormat;

use crate::Failure;
use crate::args::PLAN_FORMATS;

const BUFFER_BYTES: usize = 64 << 10;

/// A reader that stops early, as `head` does, is no failure.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    match buffered(io::stdout().lock(), write) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Output(cause)),
        _ => Ok(()),
    }
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    write(&mut out)?;
    out.flush()
}

/// Where a plan goes.
pub enum Destination<'a> {
    Stdout,
    File(&'a Path),
}

impl<'a> Destination<'a> {
    /// Refuses a path that is one of the `inputs` under any name. `-` is a standard stream.
    pub fn new<'i>(
        path: Option<&'a Path>,
        mut inputs: impl Iterator<Item = &'i Path>,
    ) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Destination::Stdout);
        };
        // Opening a named pipe to identify it would block, or steal its data.
        let identify = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
        if let Some(output) = identify(path)
            && inputs.any(|input| {
                if input == "-" { Handle::stdin().ok() } else { identify(input) }.as_ref()
                    == Some(&output)
            })
        {
            return Err(Failure::WrongCall(format!(
                "refusing to overwrite the input {path:?}; choose another name for `-o`"
            )));
        }
        Ok(Destination::File(path))
    }

    /// The format asked for, or else the one that the file's extension names.
    pub fn format(&self, asked: Option<PlanFormat>) -> Result<PlanFormat, Failure> {
        let path = match (self, asked) {
            (Destination::Stdout, None | Some(PlanFormat::Tree)) => {
                let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
                return Ok(if has_colour { PlanFormat::ColouredTree } else { PlanFormat::Tree });
            }
            (_, Some(format)) => return Ok(format),
            (Destination::File(path), None) => path,
        };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let word = match &*extension {
            "" | "txt" => "tree",
            "gv" => "dot",
            other => other,
        };
        PLAN_FORMATS.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(
            || {
                let expected = "an output name that ends in .txt, .json, .csv, .dot or .svg";
                Failure::WrongCall(format!(
                    "expected {expected}, found {path:?}; `--format` allows any name"
                ))
            },
        )
    }

    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match self {
            Destination::Stdout => to_stdout(write),
            Destination::File(path) => replace(path, write)
                .map_err(|cause| Failure::Output(io::Error::other(format!("{path:?}: {cause}")))),
        }
    }
}

/// Writes beside the file and renames, so that a failure leaves the old one whole.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return buffered(File::options().write(true).open(path)?, write);
    }
    // Through a symbolic link, replace the file and keep the link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let temporary = tempfile::Builder::new()
        .prefix(".spamway-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    buffered(temporary.as_file(), write)?;
    temporary.as_file().sync_data()?;
    temporary.persist(&path)?;
    Ok(())
}
