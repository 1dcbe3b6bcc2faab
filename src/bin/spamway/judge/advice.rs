//! What is wrong with a call of the judge, and the call that would work.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use spamway::printable;

use super::languages::{self, Language};

/// How interpreters and shells say that a file or a class is missing.
const SAYS_MISSING: [&str; 6] = [
    "no such file",
    "not found",
    "cannot find",
    "could not find",
    "cannot open",
    "unable to access",
];

pub fn for_no_program() -> String {
    let calls = "`spamway judge mine.cpp` tests one, `spamway judge FOLDER` a class, and `spamway judge -- COMMAND` any other";
    with_help("expected a program to test, found none".to_owned(), calls.to_owned())
}

pub fn for_program_and_command() -> String {
    let calls = "run `spamway judge PROGRAM`, or `spamway judge -- COMMAND [ARGS]`";
    with_help("expected a program or a command after `--`, found both".to_owned(), calls.to_owned())
}

/// `None` unless the first of the `words` is no file, but a command.
pub fn for_command_as_program(words: &[impl AsRef<OsStr>]) -> Option<String> {
    let first = Path::new(words.first()?);
    if first.exists() || which::which(first).is_err() {
        return None;
    }

    let as_command =
        (!languages::is_compiler(first)).then(|| format!("`spamway judge -- {}`", spelled(words)));
    let calls = call_for_source(words).into_iter().chain(as_command).join(", or ");
    let help = if calls.is_empty() {
        "run `spamway judge FILE` on the source file".to_owned()
    } else {
        format!("run {calls}")
    };
    Some(with_help(
        format!("expected a file or a folder, found the command {}", quoted(first)),
        help,
    ))
}

pub fn for_missing_file(path: &Path) -> String {
    let message = format!("cannot find the file {}", quoted(path));
    match nearest_file(path) {
        Some(nearest) => with_help(message, format!("did you mean {}?", call_for(&nearest))),
        None => with_help(
            message,
            "run `spamway judge FILE` with the path of your source file".to_owned(),
        ),
    }
}

/// `call` has all the programs that were named.
pub fn for_other_file(path: &Path, call: &[PathBuf]) -> String {
    let endings = languages::usual_endings();
    let message =
        format!("expected a source file ({endings}) or an executable, found {}", quoted(path));
    let by_command =
        format!("for another language, run `spamway judge -- COMMAND {}`", spelled(&[path]));
    let help = match (call_for_source(call), nearest_file(path)) {
        (Some(call), _) => {
            format!("the judge has its own inputs, so name only programs, as in {call}")
        }
        (None, Some(nearest)) => format!("run {}; or, {by_command}", call_for(&nearest)),
        (None, None) => {
            format!("give a source file its usual ending, or unpack an archive; or, {by_command}")
        }
    };
    with_help(message, help)
}

/// `-o *.py` would take the first student's program for the output.
pub fn for_source_as_output(path: &Path) -> Option<String> {
    Language::of(path)?;
    let message = format!(
        "refusing to overwrite or create {}, which is named as a source file",
        quoted(path)
    );
    Some(with_help(message, "give `-o` a name such as `failing.in` or `grades.csv`".to_owned()))
}

pub fn for_empty_folder(folder: &Path) -> String {
    let endings = languages::usual_endings();
    format!("expected source files ({endings}) or executables in {}, found none", quoted(folder))
}

pub fn for_missing_compiler(language: &Language, path: &Path) -> String {
    let message = format!(
        "cannot find `{}`, which is needed for {} in {}",
        language.compilers[0],
        language.name,
        quoted(path)
    );
    with_help(message, "install it, or add its folder to the PATH".to_owned())
}

/// `None` if the command can be started, and would run a program.
pub fn for_command(words: &[OsString]) -> Option<String> {
    let first = Path::new(&words[0]);
    if languages::is_compiler(first) {
        let message = format!("{} builds a program, but does not run it", quoted(first));
        return Some(with_help(message, format!("run {}", call_for_source(words)?)));
    }
    if which::which(first).is_ok() {
        return None;
    }

    let message = format!("cannot start {}", quoted(first));
    if !first.exists() {
        let meant = nearest_file(first).map(|nearest| call_for(&nearest));
        let help = call_for_source(words).or(meant).map(|call| format!("run {call}"));
        let help = help.unwrap_or("run `spamway judge FILE` on your source file".to_owned());
        return Some(with_help(format!("{message}: there is no such command or file"), help));
    }

    let here = Path::new(".").join(first);
    let help = if Language::of(first).is_some() || first.is_dir() {
        format!("run {}", call_for(first))
    } else if which::which(&here).is_ok() {
        let words =
            [here.into_os_string()].into_iter().chain(words[1..].iter().cloned()).collect_vec();
        format!("run `spamway judge -- {}`", spelled(&words))
    } else {
        format!("run `chmod +x {0}`, and then `spamway judge {0}`", spelled(&[first]))
    };
    Some(with_help(format!("{message}: the file is there, but is no command"), help))
}

pub fn for_failed_start(name: &str, cause: &str) -> String {
    let help = "it may be made for another system, or its `#!` line may be wrong; `spamway judge FILE` builds a source file here";
    with_help(format!("cannot start {}: {cause}", quoted(Path::new(name))), help.to_owned())
}

/// `None` unless the `errors` of a command's first run say that one of its arguments is missing.
pub fn for_missing_argument(words: &[OsString], errors: &str) -> Option<String> {
    let says_missing =
        |line: &&str| SAYS_MISSING.iter().any(|words| line.to_lowercase().contains(words));
    let is_named_in = |line: &str, word: &str| {
        line.split([' ', '\'', '"', ':']).any(|named| Path::new(named).ends_with(word))
    };
    let is_missing = |word: &&OsString| {
        let Some(text) = word.to_str().filter(|text| !text.is_empty()) else { return false };
        !Path::new(word).exists()
            && errors.lines().filter(says_missing).any(|line| is_named_in(line, text))
    };
    words[1..].iter().find(is_missing).map(|word| for_missing_file(Path::new(word)))
}

/// The call that judges the first source file among the `words`, if there is one.
pub fn call_for_source(words: &[impl AsRef<OsStr>]) -> Option<String> {
    let is_source = |path: &&Path| Language::of(path).is_some() && path.is_file();
    words.iter().map(Path::new).find(is_source).map(call_for)
}

fn call_for(path: &Path) -> String {
    let is_like_option = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path = if is_like_option { &Path::new(".").join(path) } else { path };
    format!("`spamway judge {}`", spelled(&[path]))
}

/// The source file beside the missing one whose name is most like its name.
fn nearest_file(missing: &Path) -> Option<PathBuf> {
    let folder = missing.parent()?;
    let wanted = missing.file_stem()?.to_string_lossy().to_lowercase();
    let distance = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        strsim::damerau_levenshtein(&wanted, &stem)
    };

    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.flatten();
    let sources = entries
        .map(|entry| folder.join(entry.file_name()))
        .filter(|path| Language::of(path).is_some());
    sources.filter(|path| distance(path) <= 2.min(wanted.len() / 2)).sorted().min_by_key(distance)
}

/// The words as a POSIX shell takes them.
fn spelled(words: &[impl AsRef<OsStr>]) -> String {
    let words = words
        .iter()
        .map(|word| printable(&word.as_ref().to_string_lossy()).into_owned())
        .collect_vec();
    // Only a NUL makes quoting fail, and `printable` has spelled those out.
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}

pub fn quoted(path: &Path) -> String {
    format!("`{}`", printable(&path.to_string_lossy()))
}

fn with_help(message: String, help: String) -> String {
    format!("{message}\nhelp: {help}")
}
