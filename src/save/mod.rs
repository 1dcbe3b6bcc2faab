//! Writing a result to a file, which is replaced whole or not at all.

mod replace;
mod target;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use target::{Target, TargetKind};

const BUFFER_BYTES: usize = 64 << 10;

/// Where a result is to be saved, as `spamway plan -o` saves it. This needs the `save` feature.
#[derive(Debug)]
pub struct OutputFile {
    name: PathBuf,
    target: Target,
}

impl OutputFile {
    /// Follows any symbolic links, and writes nothing yet.
    ///
    /// # Errors
    /// If `name` is a folder or a read-only file, or its folder does not exist.
    pub fn new(name: impl Into<PathBuf>) -> io::Result<OutputFile> {
        let name = name.into();
        Ok(OutputFile { target: Target::resolve(&name)?, name })
    }

    /// The name that it was given.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Whether writing would replace the file at `path`, under whatever name.
    pub fn would_replace(&self, path: &Path) -> bool {
        identify(&self.target.path).is_some_and(|own| identify(path) == Some(own))
    }

    /// Whether writing would replace the file that standard input comes from.
    pub fn would_replace_standard_input(&self) -> bool {
        identify(&self.target.path).is_some_and(|own| Handle::stdin().ok() == Some(own))
    }

    /// Whether what is written may appear on a terminal.
    pub fn may_be_terminal(&self) -> bool {
        self.target.may_be_terminal()
    }

    /// Saves what `write` writes. A plain file stays as it was unless all goes well, and it keeps its
    /// owner and its permissions. A device or a pipe is written to, and not replaced.
    ///
    /// # Errors
    /// Those of `write` and of the file system.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let Target { path, kind } = &self.target;
        match kind {
            // The stream itself, and not its file opened again, so that its position moves on.
            TargetKind::Stream(1) => buffered(io::stdout().lock(), write),
            TargetKind::Stream(2) => buffered(io::stderr().lock(), write),
            TargetKind::Stream(_) => buffered(File::options().append(true).open(path)?, write),
            TargetKind::Device => buffered(File::options().write(true).open(path)?, write),
            TargetKind::File => replace::replace(path, |file| buffered(file, write)),
        }
    }
}

/// Identifies only a plain file. Opening a named pipe to identify it would block, or steal its data.
fn identify(path: &Path) -> Option<Handle> {
    if path.is_file() { Handle::from_path(path).ok() } else { None }
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    write(&mut out)?;
    out.flush()
}
