//! Replacing a file whole or not at all.
//!
//! The `atomic-write-file` crate makes its temporary name by lengthening the file's own, and so fails
//! on a long one.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use tempfile::{Builder, TempPath};

/// `path` must be absolute.
pub fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let fill = |file: &mut File| {
        if let Ok(old) = fs::metadata(path) {
            copy_access(&old, file)?;
        }
        write(file)?;
        file.sync_all()
    };
    Ok(stage(folder, fill)?.persist(path)?)
}

/// On Linux the new file has no name until it is whole, so no signal can strand it.
#[cfg(target_os = "linux")]
fn stage(folder: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::os::fd::AsRawFd;

    let descriptors = Path::new("/proc/self/fd");
    let unnamed = open(folder, OFlags::TMPFILE | OFlags::WRONLY, Mode::from(0o666));
    let (Ok(mut file), true) = (unnamed.map(File::from), descriptors.exists()) else {
        return stage_with_name(folder, fill);
    };
    fill(&mut file)?;
    let source = descriptors.join(file.as_raw_fd().to_string());
    let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(Builder::new().make_in(folder, link)?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
use stage_with_name as stage;

fn stage_with_name(
    folder: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<TempPath> {
    let mut file = Builder::new().make_in(folder, |name| File::create_new(name))?;
    fill(file.as_file_mut())?;
    Ok(file.into_temp_path())
}

fn copy_access(old: &Metadata, file: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away. Anyone else keeps the new one.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()));
    }
    file.set_permissions(old.permissions())
}
