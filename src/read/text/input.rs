//! Where bytes come from: a file, a pipe or memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::{decode, encoding_of};
use crate::support::{
    Buffer, Error, Result, Stage, Warning, Watch, out_of_memory, parallel, printable, reserve,
};

const MAX_BYTES: u64 = 16 << 30;
/// Enough to recognise a format, and more than any input within the contest's limits.
const OPENING_BYTES: usize = 64 << 10;
const PIECE_BYTES: usize = 4 << 20;

/// Something to read, with the name that messages call it by.
#[derive(derive_more::Debug)]
#[debug("Input({name:?})")]
pub struct Input {
    pub(crate) name: String,
    source: Source,
}

enum Source {
    /// Read by position, never mapped: a mapped file that shrinks would crash the process.
    #[cfg(unix)]
    File { file: File, start: u64, len: usize },
    /// The bytes so far, and the stream that has the rest.
    Stream { bytes: Vec<u8>, rest: Option<Box<dyn Read + Send + Sync>> },
}

impl Input {
    /// The file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Input> {
        let name = printable(&path.as_ref().to_string_lossy()).into_owned();
        let file = File::open(path).map_err(|cause| unreadable(cause).in_file(&name))?;
        Ok(Input { name, source: Source::of_file(file) })
    }

    /// The process's standard input.
    pub fn stdin() -> Input {
        let name = "standard input".to_owned();
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Input { name, source: Source::of_file(descriptor.into()) };
        }
        Input { name, source: Source::of_stream(io::stdin()) }
    }

    /// Its text, decoded as every reader decodes it.
    ///
    /// # Errors
    /// If it cannot be read, or is no text.
    pub fn into_text(self) -> Result<String> {
        self.read_text(&mut Vec::new(), |text| Ok(text.to_owned()))
    }

    /// Bytes in memory.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Input {
        let source = Source::Stream { bytes: bytes.into(), rest: None };
        Input { name: printable(name).into_owned(), source }
    }

    /// All that `reader` has. It is read now, so it may be borrowed or tied to this thread.
    ///
    /// # Errors
    /// If reading fails, or gives what is not text or more than 16 GiB.
    pub fn from_reader(name: &str, mut reader: impl Read) -> Result<Input> {
        let mut bytes = Vec::new();
        let mut read_all = || {
            let mut has_more = append(&mut bytes, &mut reader, OPENING_BYTES)?;
            encoding_of(&bytes)?;
            while has_more {
                has_more = append(&mut bytes, &mut reader, PIECE_BYTES)?;
            }
            Ok(())
        };
        read_all().map_err(|error: Error| error.in_file(&printable(name)))?;
        Ok(Input::from_bytes(name, bytes))
    }

    /// Hands the whole text to `read`, and names this input in any error.
    pub(crate) fn read_text<T>(
        self,
        warnings: &mut Vec<Warning>,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        self.read_decoded(warnings, |text, _| read(text))
    }

    /// Like [`Input::read_text`], and also tells `read` whether the text is just the input's bytes.
    pub(crate) fn read_decoded<T>(
        mut self,
        warnings: &mut Vec<Warning>,
        read: impl FnOnce(&str, bool) -> Result<T>,
    ) -> Result<T> {
        let name = self.name.clone();
        let whole = || {
            self.opening()?.as_deref().map(encoding_of).transpose()?;
            let bytes = self.into_bytes(Watch::default())?;
            let text = decode(&bytes, warnings)?;
            read(&text, text.len() == bytes.len())
        };
        whole().map_err(|error| error.in_file(&name))
    }

    /// The first bytes of an input that has more, so that a hopeless input is refused before the
    /// rest is read.
    pub(crate) fn opening(&mut self) -> Result<Option<Vec<u8>>> {
        self.receive(OPENING_BYTES)?;
        check_size(self.len())?;
        if self.len() < OPENING_BYTES {
            return Ok(None);
        }

        let mut opening = vec![0; OPENING_BYTES];
        self.read_at(0, &mut opening)?;
        Ok(Some(opening))
    }

    /// Takes in the rest of a stream, so that `len` and `read_at` cover the whole input.
    pub(crate) fn receive_all(&mut self, watch: Watch) -> Result<()> {
        while self.receive(PIECE_BYTES)? {
            // How much a stream holds is not known.
            watch.report(Stage::Reading, 0, 1);
        }
        Ok(())
    }

    /// Takes in up to `most` more bytes of a stream, and says whether there may be others.
    fn receive(&mut self, most: usize) -> Result<bool> {
        let Source::Stream { bytes, rest: rest @ Some(_) } = &mut self.source else {
            return Ok(false);
        };
        if let Some(stream) = rest
            && !append(bytes, stream, most)?
        {
            *rest = None;
        }
        Ok(rest.is_some())
    }

    pub(crate) fn len(&self) -> usize {
        match &self.source {
            #[cfg(unix)]
            Source::File { len, .. } => *len,
            Source::Stream { bytes, .. } => bytes.len(),
        }
    }

    pub(crate) fn read_at(&self, offset: usize, into: &mut [u8]) -> Result<()> {
        match &self.source {
            #[cfg(unix)]
            Source::File { file, start, .. } => {
                std::os::unix::fs::FileExt::read_exact_at(file, into, start + offset as u64)
                    .map_err(unreadable_or_shrunk)?;
            }
            Source::Stream { bytes, .. } => {
                into.copy_from_slice(&bytes[offset..offset + into.len()])
            }
        }
        Ok(())
    }

    pub(crate) fn into_bytes(mut self, watch: Watch) -> Result<Buffer<u8>> {
        self.receive_all(watch)?;
        #[cfg_attr(
            not(unix),
            expect(irrefutable_let_patterns, reason = "only Unix reads files by position")
        )]
        if let Source::Stream { bytes, .. } = self.source {
            return Ok(bytes.into());
        }

        let mut bytes = Buffer::try_zeroed(self.len()).ok_or_else(out_of_memory)?;
        let pieces = bytes.chunks_mut(PIECE_BYTES).enumerate();
        let results = parallel::map(parallel::threads_for(self.len()), pieces, |(index, piece)| {
            watch.report(Stage::Reading, index * PIECE_BYTES, self.len());
            self.read_at(index * PIECE_BYTES, piece)
        });
        results.into_iter().collect::<Result<(), _>>()?;
        Ok(bytes)
    }
}

impl Source {
    fn of_file(file: File) -> Source {
        // Small files are read as streams, as those under /proc or /sys give a false size.
        #[cfg(unix)]
        if let Ok(metadata) = file.metadata()
            && metadata.is_file()
            && metadata.len() > OPENING_BYTES as u64
            && let Ok(start) = io::Seek::stream_position(&mut &file)
            && let Ok(len) = usize::try_from(metadata.len().saturating_sub(start))
        {
            return Source::File { file, start, len };
        }
        Source::of_stream(file)
    }

    fn of_stream(stream: impl Read + Send + Sync + 'static) -> Source {
        Source::Stream { bytes: Vec::new(), rest: Some(Box::new(stream)) }
    }
}

/// Adds up to `most` bytes from `stream`, and says whether there may be others.
fn append(bytes: &mut Vec<u8>, stream: &mut dyn Read, most: usize) -> Result<bool> {
    reserve(bytes, most)?;
    let count = stream.take(most as u64).read_to_end(bytes).map_err(unreadable)?;
    check_size(bytes.len())?;
    Ok(count == most)
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes as u64 > MAX_BYTES {
        return Err(Error::input("expected an input of at most 16 GiB, found a larger one"));
    }
    Ok(())
}

fn unreadable(cause: io::Error) -> Error {
    Error::input(format!("cannot read the file: {cause}")).caused_by(cause)
}

/// For a file whose length was known when it was opened.
#[cfg(unix)]
fn unreadable_or_shrunk(cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::UnexpectedEof => {
            Error::input("the file shrank while it was being read").caused_by(cause)
        }
        _ => unreadable(cause),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_shrinks_is_an_error() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "1 ".repeat(OPENING_BYTES)).unwrap();
        let input = Input::open(&file).unwrap();
        file.as_file().set_len(10).unwrap();
        let error = input.into_bytes(Watch::default()).err().unwrap();
        assert_eq!(error.message(), "the file shrank while it was being read");
    }
}
