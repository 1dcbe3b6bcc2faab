//! From a program to the commands that run it. A source file is copied to a temporary folder, and is
//! built and run there.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;

use super::languages::{self, Language, Runtime};
use super::process::{Launch, Result, Runner, Setback};
use super::programs::{Form, Program};
use super::sanitizer::Source;
use super::supervisor::{Ending, Limits, Run};
use super::{java, sanitizer};

const COMPILING: Limits = Limits { time: Duration::from_secs(60), bytes: None };

pub enum Build {
    Ready(Built),
    /// With the compiler's errors.
    Refused(String),
}

pub struct Built {
    pub plain: Launch,
    /// `None` for a language that has no sanitizers.
    pub sanitized: Option<Sanitized>,
    /// The folder is removed when this is dropped.
    _folder: Option<TempDir>,
}

pub enum Sanitized {
    Ready { launch: Launch, source: Source },
    Unavailable,
}

pub fn build(program: &Program, runner: &Runner) -> Result<Build> {
    let (path, language, compiler) = match &program.form {
        Form::Source { path, language, compiler } => (path, language, compiler),
        Form::Command(words) => {
            let plain = Launch { words: words.clone(), ..Launch::default() };
            return Ok(Build::Ready(Built { plain, sanitized: None, _folder: None }));
        }
    };

    let temporary = TempDir::with_prefix("spamway-")?;
    let folder = fs::canonicalize(temporary.path())?;
    let source = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let text = fs::read(path).map_err(|cause| Setback::NotStarted(cause.to_string()))?;
    // Most compilers refuse UTF-16, a byte-order mark, or a comment in a code page of Windows.
    let (text, ..) = encoding_rs::UTF_8.decode(&text);
    fs::write(folder.join(&source), text.as_bytes())?;

    let origin = path.parent().unwrap_or(path);
    let mut workshop = Workshop { runner, language, compiler, origin, folder, source };
    let plain = match workshop.plain_command()? {
        Ok(words) => workshop.launch(words),
        Err(errors) => return Ok(Build::Refused(errors)),
    };
    let sanitized = (language.runtime == Runtime::Sanitized)
        .then(|| workshop.sanitized(text.into_owned()))
        .transpose()?;
    Ok(Build::Ready(Built { plain, sanitized, _folder: Some(temporary) }))
}

struct Workshop<'a> {
    runner: &'a Runner,
    language: &'a Language,
    compiler: &'a Path,
    /// The folder that the source came from, which may have its headers.
    origin: &'a Path,
    folder: PathBuf,
    /// The name of the copy.
    source: String,
}

impl Workshop<'_> {
    /// The inner error has the compiler's words.
    fn plain_command(&mut self) -> Result<std::result::Result<Vec<OsString>, String>> {
        let built = self.executable("program");
        let mut run = self.compile(&built, &[])?;
        if self.language.runtime == Runtime::Java
            && let Some(wanted) = java::wanted_file_name(&run.errors)
        {
            fs::rename(self.folder.join(&self.source), self.folder.join(wanted))
                .map_err(|cause| Setback::NotStarted(cause.to_string()))?;
            let own_name = std::mem::replace(&mut self.source, wanted.to_owned());
            run = self.compile(&built, &[])?;
            run.errors = run.errors.replace(&self.source, &own_name);
        }

        Ok(match (run.ending, self.language.runtime) {
            (Ending::Succeeded, Runtime::Native | Runtime::Sanitized) => Ok(vec![built.into()]),
            (Ending::Succeeded, Runtime::Python) => {
                Ok(vec![run.output.trim().into(), self.source_argument()])
            }
            (Ending::Succeeded, Runtime::Java) => java::command(self.compiler, &self.folder)
                .ok_or_else(|| "No class has a method `main`.".to_owned()),
            (Ending::OutOfTime, _) => {
                Err(format!("The compiler was still running after {} s.", COMPILING.time.as_secs()))
            }
            _ => Err(run.errors),
        })
    }

    fn sanitized(&self, text: String) -> Result<Sanitized> {
        let built = self.executable("sanitized");
        if self.compile(&built, &sanitizer::ARGUMENTS)?.ending != Ending::Succeeded {
            return Ok(Sanitized::Unavailable);
        }
        let launch =
            Launch { environment: &sanitizer::ENVIRONMENT, ..self.launch(vec![built.into()]) };
        Ok(Sanitized::Ready { launch, source: Source { name: self.source.clone(), text } })
    }

    fn compile(&self, built: &Path, more_arguments: &[&str]) -> Result<Run> {
        let filled_in = |&argument: &&str| match argument {
            languages::SOURCE => self.source_argument(),
            languages::ITS_FOLDER => self.origin.into(),
            languages::BUILT => built.into(),
            other => other.into(),
        };
        let arguments = self.language.arguments.iter().chain(more_arguments).map(filled_in);
        let words = [self.compiler.into()].into_iter().chain(arguments).collect();
        self.runner.run(&self.launch(words), "", COMPILING)
    }

    /// A compiler would take a name that starts with `-` or `@` for an option.
    fn source_argument(&self) -> OsString {
        let prefix = if self.source.starts_with(['-', '@']) { "./" } else { "" };
        format!("{prefix}{}", self.source).into()
    }

    fn executable(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}{EXE_SUFFIX}"))
    }

    fn launch(&self, words: Vec<OsString>) -> Launch {
        Launch { words, folder: Some(self.folder.clone()), environment: &[] }
    }
}
