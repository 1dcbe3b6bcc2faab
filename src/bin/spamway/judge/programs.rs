//! The programs that a call names.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{self, Path, PathBuf};

use itertools::Itertools;
use walkdir::{DirEntry, WalkDir};

use super::advice;
use super::languages::{CONTEST_MEGABYTES, Language};
use crate::{Failure, Result, messages};

/// How the executables of Linux, macOS and Windows start.
const NATIVE_MARKS: [&[u8]; 3] = [b"\x7fELF", b"\xcf\xfa\xed\xfe", b"MZ"];
const SCRIPT_MARK: &[u8] = b"#!";

pub struct Program {
    /// As a table shows it.
    pub name: String,
    pub form: Form,
    /// The memory limit, unless the call gives one.
    pub megabytes: Option<u32>,
}

pub enum Form {
    Source { path: PathBuf, language: &'static Language, compiler: PathBuf },
    Command(Vec<OsString>),
}

impl Program {
    pub fn of_command(words: &[OsString]) -> Result<Program> {
        if let Some(advice) = advice::for_command(words) {
            return Err(Failure::WrongCall(advice));
        }
        let name = words.iter().map(|word| word.to_string_lossy()).join(" ");
        Ok(Program { name, form: Form::Command(words.to_vec()), megabytes: None })
    }

    /// The files among the `paths`, and the programs in and below the folders.
    pub fn all_in(paths: &[PathBuf]) -> Result<Vec<Program>> {
        if let Some(advice) = advice::for_command_as_program(paths) {
            return Err(Failure::WrongCall(advice));
        }

        let mut programs = Vec::new();
        for path in paths {
            if path.is_dir() {
                let shown_from = if paths.len() == 1 { path.as_path() } else { Path::new("") };
                programs.extend(Program::all_below(path, shown_from)?);
            } else if path.exists() {
                let program = Program::of_file(path, path)?;
                programs.push(
                    program
                        .ok_or_else(|| Failure::WrongCall(advice::for_other_file(path, paths)))?,
                );
            } else {
                return Err(Failure::WrongCall(advice::for_missing_file(path)));
            }
        }
        Ok(programs)
    }

    /// The files that the program may consist of, which `-o` must not replace.
    pub fn files(&self) -> Vec<&Path> {
        match &self.form {
            Form::Source { path, .. } => vec![path],
            Form::Command(words) => words.iter().map(Path::new).collect(),
        }
    }

    /// Each program is named by its path from `shown_from`. A note names every other file, as one may be a
    /// submission with the wrong ending.
    fn all_below(folder: &Path, shown_from: &Path) -> Result<Vec<Program>> {
        let is_shown = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let mut programs = Vec::new();
        let mut skipped = Vec::new();
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
            let entry = entry.map_err(|cause| {
                Failure::WrongCall(spamway::printable(&cause.to_string()).into_owned())
            })?;
            let name = entry.path().strip_prefix(shown_from).unwrap_or(entry.path());
            match Program::of_file(entry.path(), name)? {
                Some(program) => programs.push(program),
                None if entry.file_type().is_dir() => {}
                None => skipped.push(advice::quoted(name)),
            }
        }

        if !skipped.is_empty() {
            let names = skipped.join(", ");
            messages::note(format_args!(
                "skipped what is neither a known source file nor an executable: {names}"
            ));
        }
        if programs.is_empty() {
            return Err(Failure::WrongCall(advice::for_empty_folder(folder)));
        }
        Ok(programs)
    }

    /// `None` if the file is no program.
    fn of_file(path: &Path, name: &Path) -> Result<Option<Program>> {
        let name = name.to_string_lossy().into_owned();
        let Some(whole_path) = path::absolute(path).ok().filter(|path| path.is_file()) else {
            return Ok(None);
        };

        if let Some(language) = Language::of(path) {
            let missing = || Failure::WrongCall(advice::for_missing_compiler(language, path));
            let compiler = language.compiler().ok_or_else(missing)?;
            let form = Form::Source { path: whole_path, language, compiler };
            return Ok(Some(Program { name, form, megabytes: Some(language.megabytes()) }));
        }

        // On a drive from Windows every file may be run, so the file must also start as a program does.
        let mut start = Vec::new();
        let is_runnable = which::which(&whole_path).is_ok()
            && File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)).is_ok();
        let is_native = NATIVE_MARKS.iter().any(|mark| start.starts_with(mark));
        let is_program = is_runnable && (is_native || start.starts_with(SCRIPT_MARK));
        Ok(is_program.then(|| Program {
            name,
            form: Form::Command(vec![whole_path.into()]),
            megabytes: is_native.then_some(CONTEST_MEGABYTES),
        }))
    }
}
