//! The process that stands between the judge and one run of a program. It is this same executable.
//!
//! - It outlives a judge that is killed, and then ends the program.
//! - It adopts the program's orphans, which cannot be mixed up with those of another program.
//! - It is small. Linux counts the memory of the process that starts a program as the program's own.
//!
//! The program's input and output are unnamed files, as a stray child could hold a pipe open.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Child, Command, ExitCode};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[cfg(unix)]
use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};
use serde::{Deserialize, Serialize};
use wait4::{ResUse, Wait4};

/// The first argument of a supervisor. The program and its arguments follow.
pub(super) const FLAG: &str = "--supervise-for-the-judge";
pub(super) const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(1);

const MOST_OUTPUT_BYTES: u64 = 1 << 20;
/// The error output may be far longer, as it may have a student's traces.
const MOST_ERROR_BYTES: u64 = 64 << 20;
/// This much is kept of each end of the error output.
const ERROR_BYTES_KEPT: u64 = 64 << 10;

/// The judge writes this to the supervisor as one line of JSON, and then holds the pipe open.
#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    pub input: String,
    pub limits: Limits,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Limits {
    pub time: Duration,
    pub bytes: Option<u64>,
}

/// The supervisor writes each of these as one line of JSON.
#[derive(Serialize, Deserialize)]
pub(super) enum Message {
    /// The program's id, which is also that of its process group.
    Started(u32),
    Ended(Run),
    NotStarted(String),
    Interrupted,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    pub ending: Ending,
    pub output: String,
    pub errors: String,
    pub time: Duration,
    pub peak_bytes: u64,
}

#[derive(PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Ending {
    Succeeded,
    /// With the exit status or the signal, in words.
    Failed(String),
    OutOfTime,
    OutOfMemory,
    Flooded,
}

/// `None` unless this process was started as a supervisor.
pub fn serve_if_asked() -> Option<ExitCode> {
    let mut words = env::args_os().skip(1);
    words.next().filter(|first| first == FLAG)?;

    let program = words.next()?;
    let message =
        supervise(program, words).unwrap_or_else(|cause| Message::NotStarted(cause.to_string()));
    Some(if send(&message).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A flag that is set once this process is told to end.
pub(super) fn catch_signals() -> io::Result<Arc<AtomicBool>> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&is_interrupted))?;
    for &signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&is_interrupted))?;
    }
    Ok(is_interrupted)
}

fn send(message: &Message) -> io::Result<()> {
    writeln!(io::stdout(), "{}", serde_json::to_string(message)?)
}

fn supervise(program: OsString, arguments: impl Iterator<Item = OsString>) -> io::Result<Message> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let Order { input, limits } = serde_json::from_str(&line)?;
    let is_interrupted = catch_signals()?;

    let [mut stdin, stdout, stderr] =
        [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    let mut command = Command::new(program);
    command.args(arguments).stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    #[cfg(unix)]
    confine(&mut command, limits);

    let started = Instant::now();
    let mut child = command.spawn()?;
    // The program must be ended whatever else fails, so no error is passed up until then.
    let _ = send(&Message::Started(child.id()));
    interrupt_when_the_judge_is_gone(Arc::clone(&is_interrupted));

    let has_flooded =
        || size_of(&stdout) > MOST_OUTPUT_BYTES || size_of(&stderr) > MOST_ERROR_BYTES;
    let is_too_much = |bytes: u64| limits.bytes.is_some_and(|limit| bytes > limit);
    let ended = loop {
        let ended = child.try_wait4().ok().flatten();
        let must_end = started.elapsed() > limits.time
            || has_flooded()
            || is_too_much(resident_bytes(&child).unwrap_or(0))
            || is_interrupted.load(Ordering::Relaxed);
        if ended.is_some() || must_end {
            break ended;
        }
        std::thread::sleep(TIME_BETWEEN_LOOKS);
    };
    let time = started.elapsed();
    let seen_bytes = resident_bytes(&child).unwrap_or(0);

    let used = end_with_descendants(child, ended)?;
    let peak_bytes = used.rusage.maxrss.max(seen_bytes);
    let ending = match ended {
        _ if is_interrupted.load(Ordering::Relaxed) => return Ok(Message::Interrupted),
        _ if has_flooded() => Ending::Flooded,
        _ if is_too_much(peak_bytes) => Ending::OutOfMemory,
        None => Ending::OutOfTime,
        Some(used) if used.status.success() => Ending::Succeeded,
        Some(used) => Ending::Failed(used.status.to_string()),
    };
    let (output, errors) = (text_of(&stdout, 0, MOST_OUTPUT_BYTES)?, both_ends_of(&stderr)?);
    Ok(Message::Ended(Run { ending, output, errors, time, peak_bytes }))
}

/// The system may refuse any of these settings, and the run is then only less tidy.
#[cfg(unix)]
fn confine(command: &mut Command, limits: Limits) {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Resource, Rlimit, getgid, setrlimit};

    command.process_group(0);
    // Asking for a group makes the standard library fork. The program would otherwise start within this
    // process's memory, and be charged for the pages of this executable.
    command.gid(getgid().as_raw());

    // The program's orphans then become children of this process, even if they leave its group.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));

    // The limit on processor time ends an endless loop even if the supervisor is killed.
    let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
    for (resource, most) in
        [(Resource::Core, 0), (Resource::Cpu, (limits.time.as_secs() + 2) * cores)]
    {
        let _ = setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
    }
}

/// The pipe from the judge ends when the judge closes it or dies.
fn interrupt_when_the_judge_is_gone(is_interrupted: Arc<AtomicBool>) {
    let _ = std::thread::Builder::new().spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        is_interrupted.store(true, Ordering::Relaxed);
    });
}

/// The memory that the program has now. Only Linux tells.
fn resident_bytes(child: &Child) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let kilobytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? << 10)
}

/// Gives what the program used. Signalling a process that has ended already fails, which is fine.
fn end_with_descendants(mut child: Child, ended: Option<ResUse>) -> io::Result<ResUse> {
    end_group(child.id());
    let used = match ended {
        Some(used) => Ok(used),
        None => child.kill().and_then(|()| child.wait4()),
    };

    #[cfg(unix)]
    while let orphans @ [_, ..] = &children()[..] {
        for orphan in orphans.iter().copied().filter_map(Pid::from_raw) {
            let killed = kill_process(orphan, Signal::KILL);
            if killed.and_then(|()| waitpid(Some(orphan), WaitOptions::empty())).is_err() {
                return used;
            }
        }
    }
    used
}

/// Only Unix has process groups.
pub(super) fn end_group(#[cfg_attr(not(unix), expect(unused_variables))] leader: u32) {
    #[cfg(unix)]
    if let Some(leader) = Pid::from_raw(leader as i32) {
        let _ = kill_process_group(leader, Signal::KILL);
    }
}

/// The children of this process. Only Linux lists them.
#[cfg(unix)]
fn children() -> Vec<i32> {
    let Ok(processes) = fs::read_dir("/proc") else {
        return Vec::new();
    };
    let own_id = std::process::id().to_string();
    let child_id = |entry: fs::DirEntry| {
        let id = entry.file_name().to_str()?.parse().ok()?;
        let status = fs::read(entry.path().join("stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        // The name in brackets may have spaces. After the name come the state and the parent.
        let (_, after_name) = status.rsplit_once(')')?;
        let parent_id = after_name.split_whitespace().nth(1)?;
        (parent_id == own_id).then_some(id)
    };
    processes.flatten().filter_map(child_id).collect()
}

fn size_of(file: &File) -> u64 {
    file.metadata().map_or(0, |file| file.len())
}

/// A compiler's first errors matter most, and so do the last words of a program that crashed.
fn both_ends_of(file: &File) -> io::Result<String> {
    let end_from = size_of(file).saturating_sub(ERROR_BYTES_KEPT).max(ERROR_BYTES_KEPT);
    Ok(text_of(file, 0, ERROR_BYTES_KEPT)? + &text_of(file, end_from, ERROR_BYTES_KEPT)?)
}

fn text_of(mut file: &File, start: u64, most: u64) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
