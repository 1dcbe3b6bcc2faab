//! Running the user's program on one input, so that nothing of it is left afterwards.
//!
//! Its input and output are unnamed files. A pipe would need threads, and a stray child could hold it open.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[cfg(unix)]
use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};
use wait4::Wait4;

use crate::progress::INTERRUPTED;

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(1);
const MOST_OUTPUT_BYTES: u64 = 1 << 20;
/// The error output may be far longer, as it may have a student's traces.
const MOST_ERROR_BYTES: u64 = 64 << 20;
const ERROR_BYTES_KEPT: u64 = 2000;

pub enum Ending {
    Exited(ExitStatus),
    OutOfTime,
    Flooded,
}

pub struct Run {
    pub ending: Ending,
    pub output: String,
    pub end_of_errors: String,
    pub time: Duration,
    pub peak_bytes: u64,
}

pub struct Program<'a> {
    words: &'a [OsString],
    is_interrupted: Arc<AtomicBool>,
    /// The children that a shell left to this process. They are not the program's, and are never ended.
    inherited: Vec<i32>,
}

impl Program<'_> {
    /// `words` are the program and its arguments.
    pub fn new(words: &[OsString]) -> io::Result<Program<'_>> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&is_interrupted))?;
        for &signal in signal_hook::consts::TERM_SIGNALS {
            signal_hook::flag::register(signal, Arc::clone(&is_interrupted))?;
        }
        // The program's orphans then become children of this process, even if they leave its group.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        Ok(Program { words, is_interrupted, inherited: children() })
    }

    pub fn run(&self, input: &str, limit: Duration) -> io::Result<Run> {
        let mut stdin = tempfile::tempfile()?;
        let stdout = tempfile::tempfile()?;
        let stderr = tempfile::tempfile()?;
        stdin.write_all(input.as_bytes())?;
        stdin.rewind()?;

        let mut command = Command::new(&self.words[0]);
        command
            .args(&self.words[1..])
            .stdin(stdin)
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let started = Instant::now();
        let mut child = command.spawn()?;
        let size = |file: &File| file.metadata().map_or(0, |file| file.len());
        let (ending, used) = loop {
            let ended = child.try_wait4().ok().flatten();
            match ended {
                _ if size(&stdout) > MOST_OUTPUT_BYTES || size(&stderr) > MOST_ERROR_BYTES => {
                    break (Ending::Flooded, ended);
                }
                Some(used) => break (Ending::Exited(used.status), ended),
                None if started.elapsed() > limit
                    || self.is_interrupted.load(Ordering::Relaxed) =>
                {
                    break (Ending::OutOfTime, None);
                }
                None => std::thread::sleep(TIME_BETWEEN_LOOKS),
            }
        };
        let time = started.elapsed();

        self.end(child, used.is_none());
        if self.is_interrupted.load(Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }

        let end_of_errors = text_from(&stderr, size(&stderr).saturating_sub(ERROR_BYTES_KEPT))?;
        Ok(Run {
            ending,
            output: text_from(&stdout, 0)?,
            end_of_errors,
            time,
            peak_bytes: used.map_or(0, |used| used.rusage.maxrss),
        })
    }

    /// Ends the program and its descendants. Signalling one that has ended already fails, which is fine.
    fn end(&self, mut child: Child, is_running: bool) {
        #[cfg(unix)]
        let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
        if is_running {
            let _ = child.kill().and_then(|()| child.wait());
        }
        #[cfg(unix)]
        while let orphans @ [_, ..] = &self.orphans()[..] {
            for orphan in orphans.iter().copied().filter_map(Pid::from_raw) {
                let killed = kill_process(orphan, Signal::KILL);
                if killed.and_then(|()| waitpid(Some(orphan), WaitOptions::empty())).is_err() {
                    return;
                }
            }
        }
    }

    /// The program's descendants that have become children of this process.
    #[cfg(unix)]
    fn orphans(&self) -> Vec<i32> {
        children().into_iter().filter(|child| !self.inherited.contains(child)).collect()
    }
}

/// The children of this process. Only Linux lists them.
fn children() -> Vec<i32> {
    let Ok(processes) = std::fs::read_dir("/proc") else {
        return Vec::new();
    };
    let own_id = std::process::id().to_string();
    let child_id = |entry: std::fs::DirEntry| {
        let id = entry.file_name().to_str()?.parse().ok()?;
        let status = std::fs::read(entry.path().join("stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        // The name in brackets may have spaces. After the name come the state and the parent.
        let (_, after_name) = status.rsplit_once(')')?;
        let parent_id = after_name.split_whitespace().nth(1)?;
        (parent_id == own_id).then_some(id)
    };
    processes.flatten().filter_map(child_id).collect()
}

fn text_from(mut file: &File, start: u64) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(MOST_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
