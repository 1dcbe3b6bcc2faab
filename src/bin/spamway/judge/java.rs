//! Java ties a class to the name of its file, but a submission may have any name.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use itertools::Itertools;
use memchr::memmem;
use walkdir::WalkDir;

/// A small heap to start with, or the garbage of a right program may count against its memory.
const RUNTIME_OPTIONS: [&str; 6] =
    ["-XX:+UseSerialGC", "-Xms16m", "-XX:-UsePerfData", "-DONLINE_JUDGE=true", "-cp", "."];

/// How a class file lists the name `main`, and the type of a method that takes an array of strings.
const MAIN_NAME: &[u8] = b"\x01\x00\x04main";
const MAIN_TYPE: &[u8] = b"([Ljava/lang/String;)V";

/// The name that the compiler's `errors` ask the file to have.
pub fn wanted_file_name(errors: &str) -> Option<&str> {
    let (_, rest) = errors.split_once("should be declared in a file named ")?;
    rest.lines().next().filter(|name| !name.contains(['/', '\\']))
}

/// The command that runs the classes in the `folder`. `None` if none of them has a method `main`.
pub fn command(compiler: &Path, folder: &Path) -> Option<Vec<OsString>> {
    // The `java` on the `PATH` may be older than the compiler.
    let beside_compiler = fs::canonicalize(compiler)
        .ok()
        .and_then(|compiler| which::which(compiler.with_file_name("java")).ok());
    let java = beside_compiler.map_or("java".into(), OsString::from);
    let options = RUNTIME_OPTIONS.into_iter().map(OsString::from);
    Some([java].into_iter().chain(options).chain([main_class(folder)?.into()]).collect())
}

fn main_class(folder: &Path) -> Option<String> {
    let files = WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let with_main = files.filter_map(|file| {
        let class = file.path().strip_prefix(folder).ok()?.to_str()?.strip_suffix(".class")?;
        let bytes = fs::read(file.path()).ok()?;
        memmem::find(&bytes, MAIN_NAME)?;
        let name = Path::new(class).iter().map(|part| part.to_string_lossy()).join(".");
        Some((memmem::find(&bytes, MAIN_TYPE).is_none(), name))
    });
    with_main.min().map(|(_, name)| name)
}
