//! The `spamway` command.

mod args;
mod commands;
mod inputs;
mod judge;
mod manual;
mod messages;
mod output;
mod progress;
mod settings;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::SIGABRT;
use spamway::ErrorKind;

/// What a command that ran to its end has to say.
enum Answer {
    Yes,
    No,
}

type Result<T> = std::result::Result<T, Failure>;

/// Why a command did not run to its end.
#[derive(derive_more::From)]
enum Failure {
    #[from]
    Library(spamway::Error),
    Output {
        /// The file that could not be written, unless it was standard output.
        path: Option<PathBuf>,
        cause: io::Error,
    },
    WrongCall(String),
    /// The judge was told to stop, and has ended the programs that it ran.
    Interrupted,
}

impl From<spamway::Failure> for Failure {
    fn from(failure: spamway::Failure) -> Failure {
        Failure::Library(failure.error().clone())
    }
}

const ANSWER_IS_NO: u8 = 1;
const NO_ANSWER: u8 = 2;

/// The library checks for memory before each stage, but an allocation may still be refused. Rust then
/// says so and aborts, as it does after a panic. Either is a run with no answer.
fn exit_on_abort() {
    let always = Arc::new(AtomicBool::new(true));
    // If this fails, such a run only ends with another exit code.
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, NO_ANSWER.into(), always);
}

fn main() -> ExitCode {
    exit_on_abort();
    if let Some(code) = judge::supervisor::serve_if_asked() {
        return code;
    }

    let outcome = match args::parse() {
        Ok(command) => commands::run(command),
        Err(wrong_call) if wrong_call.use_stderr() => wrong_call.exit(),
        Err(help) => output::help(&help).map(|()| Answer::Yes),
    };

    match outcome {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ANSWER_IS_NO.into(),
        Err(Failure::Library(error)) => {
            messages::library_error(&error);
            let words = Vec::from_iter(std::env::args_os().skip(1));
            if let Some(call) = judge::advice::call_for_source(&words) {
                messages::help(format_args!("to test a program, run {call}"));
            }
            match error.kind() {
                ErrorKind::Input | ErrorKind::Internal => NO_ANSWER.into(),
                _ => ANSWER_IS_NO.into(),
            }
        }
        Err(Failure::Output { path, cause }) => {
            let file = path.map_or(String::new(), |path| format!("{path:?}: "));
            messages::error(format_args!("cannot write the output: {file}{cause}"));
            NO_ANSWER.into()
        }
        Err(Failure::Interrupted) => progress::INTERRUPTED.into(),
        Err(Failure::WrongCall(message)) => {
            messages::error(message);
            NO_ANSWER.into()
        }
    }
}
