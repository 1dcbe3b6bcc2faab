//! Running a program on one input, through a supervisor.

use std::ffi::OsString;
use std::io::{self, BufReader, Seek, Write};
use std::path::{MAIN_SEPARATOR, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use super::supervisor::{self, Ending, Limits, Message, Order, Run};
use crate::Failure;

/// How to start a program.
#[derive(Default)]
pub struct Launch {
    pub words: Vec<OsString>,
    /// The folder to run in, unless that is the current one.
    pub folder: Option<PathBuf>,
    pub environment: &'static [(&'static str, &'static str)],
}

/// Why a program was not run to its end.
pub enum Setback {
    /// The program is at fault, for this reason.
    NotStarted(String),
    /// The judge itself cannot go on.
    Fatal(Failure),
}

impl From<io::Error> for Setback {
    fn from(cause: io::Error) -> Setback {
        Setback::Fatal(Failure::WrongCall(format!("cannot run programs here: {cause}")))
    }
}

pub type Result<T> = std::result::Result<T, Setback>;

pub struct Runner {
    is_interrupted: Arc<AtomicBool>,
    /// Runs share the machine, but for one that must have the machine to itself.
    machine: RwLock<()>,
}

impl Runner {
    pub fn new() -> crate::Result<Runner> {
        let is_interrupted = supervisor::catch_signals()
            .map_err(|cause| Failure::WrongCall(format!("cannot catch signals: {cause}")))?;
        Ok(Runner { is_interrupted, machine: RwLock::new(()) })
    }

    pub fn run(&self, launch: &Launch, input: &str, limits: Limits) -> Result<Run> {
        let _shared = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        self.supervise(launch, input, limits)
    }

    /// A run that is out of time may have met a cold cache or busy cores, so it is tried again, alone.
    pub fn run_with_retry(&self, launch: &Launch, input: &str, limits: Limits) -> Result<Run> {
        let run = self.run(launch, input, limits)?;
        if run.ending != Ending::OutOfTime {
            return Ok(run);
        }
        let _alone = self.machine.write().unwrap_or_else(PoisonError::into_inner);
        self.supervise(launch, input, limits)
    }

    /// Fails once the judge has been told to stop.
    pub fn check(&self) -> Result<()> {
        match self.is_interrupted.load(Ordering::Relaxed) {
            true => Err(Setback::Fatal(Failure::Interrupted)),
            false => Ok(()),
        }
    }

    fn supervise(&self, launch: &Launch, input: &str, limits: Limits) -> Result<Run> {
        self.check()?;
        let mut report = tempfile::tempfile()?;
        let mut child = supervisor_for(launch)?.stdout(report.try_clone()?).spawn()?;

        let order = serde_json::to_string(&Order { input: input.to_owned(), limits })
            .map_err(io::Error::from)?;
        if let Some(pipe) = &mut child.stdin {
            // A supervisor that cannot take its order says so in its report.
            let _ = writeln!(pipe, "{order}");
        }
        while self.check().is_ok() && child.try_wait()?.is_none() {
            std::thread::sleep(supervisor::TIME_BETWEEN_LOOKS);
        }
        // Waiting closes the pipe, which tells the supervisor to end the program.
        child.wait()?;

        report.rewind()?;
        let messages = serde_json::Deserializer::from_reader(BufReader::new(report)).into_iter();
        match messages.map_while(serde_json::Result::ok).last() {
            Some(Message::Ended(run)) => return Ok(without_folder(run, launch)),
            Some(Message::NotStarted(cause)) => return Err(Setback::NotStarted(cause)),
            Some(Message::Interrupted) => self.is_interrupted.store(true, Ordering::Relaxed),
            Some(Message::Started(program)) => supervisor::end_group(program),
            None => {}
        }
        self.check()?;
        Err(Setback::NotStarted("the process that watched it was killed".to_owned()))
    }
}

fn supervisor_for(launch: &Launch) -> io::Result<Command> {
    // Under this name the supervisor is spared by `pkill spamway`, and lives to end the program.
    let executable =
        if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
    let mut command = Command::new(executable);
    command.arg(supervisor::FLAG).args(&launch.words).envs(launch.environment.iter().copied());
    command.stdin(Stdio::piped()).stderr(Stdio::null());
    if let Some(folder) = &launch.folder {
        // A compiler that is ended leaves its temporary files, which then go with the folder.
        command.current_dir(folder).env("TMPDIR", folder);
    }

    // A signal to the judge's whole group must spare the supervisor too.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    Ok(command)
}

/// The temporary folder means nothing to a student, so the errors name the files in it by their names alone.
fn without_folder(mut run: Run, launch: &Launch) -> Run {
    if let Some(folder) = &launch.folder {
        run.errors = run.errors.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "");
    }
    run
}
