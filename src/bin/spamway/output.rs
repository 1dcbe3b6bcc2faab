//! Where results go.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use spamway::{OutputFile, PlanFormat, printable};

use crate::{Failure, Result};

const BUFFER_BYTES: usize = 64 << 10;

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    judge(write(&mut out).and_then(|()| out.flush()), None)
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

/// Where a plan goes.
pub enum Destination {
    Stdout,
    Named(OutputFile),
}

impl Destination {
    /// Refuses a path that is one of the `inputs` under any name. `-` is a standard stream.
    pub fn new<'i>(
        path: Option<&Path>,
        mut inputs: impl Iterator<Item = &'i Path>,
    ) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Destination::Stdout);
        };
        let file = OutputFile::new(path)
            .map_err(|cause| Failure::Output { path: Some(path.to_owned()), cause })?;

        let destination = Destination::Named(file);
        if inputs.any(|input| destination.would_replace(input)) {
            let message =
                format!("refusing to overwrite the input {path:?}; choose another name for `-o`");
            return Err(Failure::WrongCall(message));
        }
        Ok(destination)
    }

    pub fn would_replace(&self, input: &Path) -> bool {
        match self {
            Destination::Stdout => false,
            Destination::Named(file) if input == "-" => file.would_replace_standard_input(),
            Destination::Named(file) => file.would_replace(input),
        }
    }

    /// The format asked for, or else the one that the file's extension names.
    pub fn format(&self, asked: Option<PlanFormat>) -> Result<PlanFormat> {
        let path = match (self, asked) {
            (Destination::Stdout, None | Some(PlanFormat::Tree)) => {
                let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
                return Ok(if has_colour { PlanFormat::ColouredTree } else { PlanFormat::Tree });
            }
            (_, Some(format)) => return Ok(format),
            (Destination::Named(file), None) => file.name(),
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
            Destination::Named(file) => judge(file.write(write), Some(file.name())),
        }
    }

    fn is_terminal(&self) -> bool {
        match self {
            Destination::Stdout => io::stdout().is_terminal(),
            Destination::Named(file) => file.may_be_terminal(),
        }
    }
}
