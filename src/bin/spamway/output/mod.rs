//! Where results go.

mod replace;
mod target;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use itertools::Itertools;
use same_file::Handle;
use spamway::{PlanFormat, printable};
use target::{Target, TargetKind};

use crate::{Failure, Result};

const BUFFER_BYTES: usize = 64 << 10;

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    judge(buffered(io::stdout().lock(), write), None)
}

/// Prints clap's help or version, as clap's own `exit` would not report a failed write.
pub fn help(text: &clap::Error) -> Result<()> {
    judge(text.print().and_then(|()| io::stdout().flush()), None)
}

/// A reader that stops early, as `head` does, is no failure. Nor is it the output's fault if the
/// library withholds a plan.
fn judge(outcome: io::Result<()>, path: Option<&Path>) -> Result<()> {
    match outcome.map_err(io::Error::downcast::<spamway::Error>) {
        Ok(()) => Ok(()),
        Err(Ok(withheld)) => Err(Failure::Library(withheld)),
        Err(Err(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(Err(cause)) => Err(Failure::Output { path: path.map(Path::to_owned), cause }),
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
    Named(&'a Path, Target),
}

impl<'a> Destination<'a> {
    /// Refuses a path that is one of the `inputs` under any name. `-` is a standard stream.
    pub fn new<'i>(path: Option<&'a Path>, inputs: impl Iterator<Item = &'i Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Destination::Stdout);
        };
        let target = Target::resolve(path)
            .map_err(|cause| Failure::Output { path: Some(path.to_owned()), cause })?;

        if let Some(output) = identify(&target.path)
            && inputs.filter_map(identify_input).contains(&output)
        {
            let message =
                format!("refusing to overwrite the input {path:?}; choose another name for `-o`");
            return Err(Failure::WrongCall(message));
        }
        Ok(Destination::Named(path, target))
    }

    /// The format asked for, or else the one that the file's extension names.
    pub fn format(&self, asked: Option<PlanFormat>) -> Result<PlanFormat> {
        let path = match (self, asked) {
            (Destination::Stdout, None | Some(PlanFormat::Tree)) => {
                let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
                return Ok(if has_colour { PlanFormat::ColouredTree } else { PlanFormat::Tree });
            }
            (_, Some(format)) => return Ok(format),
            (Destination::Named(path, _), None) => path,
        };
        Ok(PlanFormat::of_path(path)?)
    }

    /// CSV and JSON keep every character of a name, so that the plan reads back. With `has_raw_names`,
    /// a terminal gets the control codes spelled out.
    pub fn write(
        &self,
        has_raw_names: bool,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let write = |out: &mut dyn Write| {
            if !(has_raw_names && self.is_terminal()) {
                return write(out);
            }
            let mut raw = Vec::new();
            write(&mut raw)?;
            for line in String::from_utf8_lossy(&raw).lines() {
                writeln!(out, "{}", printable(line))?;
            }
            Ok(())
        };
        match self {
            Destination::Stdout => to_stdout(write),
            Destination::Named(path, target) => judge(write_to(target, write), Some(path)),
        }
    }

    fn is_terminal(&self) -> bool {
        match self {
            Destination::Stdout => io::stdout().is_terminal(),
            Destination::Named(_, target) => target.may_be_terminal(),
        }
    }
}

/// Identifies only a plain file. Opening a named pipe to identify it would block, or steal its data.
fn identify(path: &Path) -> Option<Handle> {
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

fn identify_input(path: &Path) -> Option<Handle> {
    if path == "-" { Handle::stdin().ok() } else { identify(path) }
}

fn write_to(
    Target { path, kind }: &Target,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match kind {
        // The stream itself, and not its file opened again, so that its position moves on.
        TargetKind::Stream(1) => buffered(io::stdout().lock(), write),
        TargetKind::Stream(2) => buffered(io::stderr().lock(), write),
        TargetKind::Stream(_) => buffered(File::options().append(true).open(path)?, write),
        TargetKind::Device => buffered(File::options().write(true).open(path)?, write),
        TargetKind::File => replace::replace(path, |file| buffered(file, write)),
    }
}
