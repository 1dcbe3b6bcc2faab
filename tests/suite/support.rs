//! Running the command and the library from tests.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use spamway::{
    Error, Input, Network, PlanFormat, PlanNode, ReadOptions, Round, Solution, SolveOptions, Time,
};
use tempfile::TempDir;

pub const SPAMWAY: &str = env!("CARGO_BIN_EXE_spamway");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
pub const SAMPLE_1: &str = include_str!("../../examples/sample1.in");
pub const SAMPLE_2: &str = include_str!("../../examples/sample2.in");

pub struct Outcome {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(&self) -> &str {
        assert_eq!(self.code, 0, "{self}");
        self.out.trim_end()
    }

    /// Standard error of a run that must have failed with `code` and printed no result.
    #[track_caller]
    pub fn failed(&self, code: i32) -> &str {
        assert_eq!((self.code, self.out.as_str()), (code, ""), "{self}");
        &self.err
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}{}[exit {}]", self.err, self.out, self.code)
    }
}

pub fn run_program(command: &mut Command, input: &[u8]) -> Outcome {
    command.env_remove("CLICOLOR_FORCE");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        code: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn run_in(folder: impl AsRef<Path>, args: &str, input: impl AsRef<[u8]>) -> Outcome {
    run_program(
        Command::new(SPAMWAY).current_dir(&folder).args(args.split_whitespace()),
        input.as_ref(),
    )
}

/// Runs the command in the project's folder, with `input` piped in.
pub fn run(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    run_in(PROJECT, args, input)
}

pub fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The outcome of each `(title, arguments, input)`, for one snapshot.
pub fn transcript(cases: &[(&str, &str, &str)]) -> String {
    cases.iter().map(|(title, args, input)| format!("## {title}\n{}\n", run(args, input))).collect()
}

/// A value's defaults with some fields changed.
pub fn with<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}

pub fn read(bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Network, Error> {
    Network::read(Input::from_bytes("test", bytes), options)
}

/// The best round time of an input, with default options.
#[track_caller]
pub fn round_time(bytes: impl Into<Vec<u8>>) -> String {
    let network = read(bytes, &ReadOptions::default()).unwrap();
    spamway::solve(&network, &SolveOptions::default()).unwrap().round_time().to_string()
}

pub fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// One text in the encodings and line ends that editors and shells save.
pub fn as_saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("blank lines", format!("\n \n{}", text.replace('\n', "\n\n")).into()),
        ("no final line end", text.trim_end_matches('\n').into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16 LE", utf16(text, u16::to_le_bytes)),
        ("unmarked UTF-16 BE", utf16(text, u16::to_be_bytes)),
        ("byte-order mark", marked.into()),
    ]
}

pub fn whole(time: Time) -> u64 {
    time.to_string().parse().unwrap()
}

/// The node's place in a [`Model`](crate::oracle::Model).
pub fn index_of(node: PlanNode) -> usize {
    node.name().parse().unwrap()
}

pub fn parents_of(round: &Round) -> Vec<usize> {
    round.nodes().map(|node| index_of(node.parent().unwrap_or(node))).collect()
}

pub fn written(solution: &Solution, format: PlanFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    solution.write_plan(format, &mut bytes).unwrap();
    bytes
}
