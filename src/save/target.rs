//! What a name given to `-o` stands for. It is worked out once, so that the checks and the write are
//! about the same file.

use std::path::{Path, PathBuf};
use std::{fs, io};

const MOST_LINKS: usize = 40;

#[derive(Debug)]
pub struct Target {
    /// Absolute. Unless it names a stream, no part of it is a symbolic link.
    pub path: PathBuf,
    pub kind: TargetKind,
}

#[derive(Debug)]
pub enum TargetKind {
    /// An open descriptor of this process, by a name such as `/dev/fd/3`.
    Stream(u32),
    /// A device or a pipe, which must be written to and not replaced.
    Device,
    /// A plain file, which need not exist.
    File,
}

impl Target {
    pub fn resolve(name: &Path) -> io::Result<Target> {
        let mut path = Path::new(".").join(name);
        for _ in 0..MOST_LINKS {
            let (folder, name) = split(&path)?;
            path = folder.join(name);
            if let Some(descriptor) = descriptor_named_by(&path) {
                return Ok(Target { path, kind: TargetKind::Stream(descriptor) });
            }
            if !path.is_symlink() {
                return Ok(Target { kind: kind_of(&path)?, path });
            }
            path = folder.join(fs::read_link(&path)?);
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    /// Goes by the kind of file, because opening a named pipe to ask would end its reader.
    pub fn may_be_terminal(&self) -> bool {
        #[cfg(unix)]
        use std::os::unix::fs::FileTypeExt;
        #[cfg(unix)]
        return fs::metadata(&self.path).is_ok_and(|file| file.file_type().is_char_device());
        #[cfg(not(unix))]
        return !matches!(self.kind, TargetKind::File);
    }
}

/// The real folder, and the name within it.
fn split(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    // `Path` overlooks a final `/` or `/.`, but to the system those can only name a folder.
    let text = path.as_os_str().as_encoded_bytes();
    let name = path.file_name().filter(|name| text.ends_with(name.as_encoded_bytes()));
    let (folder, name) = path.parent().zip(name).ok_or_else(not_a_file)?;
    Ok((fs::canonicalize(folder)?, name.into()))
}

fn not_a_file() -> io::Error {
    io::Error::new(
        io::ErrorKind::IsADirectory,
        "expected the name of a file, found that of a folder",
    )
}

fn kind_of(path: &Path) -> io::Result<TargetKind> {
    match fs::metadata(path) {
        Ok(existing) if existing.is_dir() => Err(not_a_file()),
        Ok(existing) if !existing.is_file() => Ok(TargetKind::Device),
        Ok(existing) if existing.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(cause),
        _ => Ok(TargetKind::File),
    }
}

fn descriptor_named_by(path: &Path) -> Option<u32> {
    let descriptor = path.file_name()?.to_str()?.parse().ok()?;
    let is_folder = |name| fs::canonicalize(name).is_ok_and(|known| Some(&*known) == path.parent());
    let folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    folders.into_iter().any(is_folder).then_some(descriptor)
}
