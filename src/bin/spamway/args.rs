//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand};
use spamway::{PlanFormat, Shape, printable};

use crate::judge::{self, JudgeArgs};
use crate::settings::{SettingArgs, one_of};

const EXAMPLES: &str = "\
Examples:
  spamway < network.in                              The contest's answer
  spamway explain network.in                        Why that is the answer
  spamway judge solution.cpp                        Test your own solution
  spamway plan pings.csv --round-trips --best-head  The best tree over a ping table
  spamway plan links.csv --fanout 3 -o plan.svg     At most 3 children each, drawn
  spamway plan --hosts h.txt --for clush -o t.conf  A tree for ClusterShell
  spamway check links.csv mine.csv                  How good your own tree is
  spamway generate sparse 99 | spamway              Solve a made-up network

Exit codes: 0 done; 1 the answer is no; 2 a wrong call, unreadable input or too little memory.";

/// Finds the request-and-reply tree with the shortest round, and shows why none is quicker
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: SolveArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the best round time (the default command)
    Solve(SolveArgs),
    /// Print the plan: who reports to whom, and when
    Plan {
        #[command(flatten)]
        solve: SolveArgs,
        /// How to write the plan [default: by OUT's extension, or else tree]
        #[arg(long, value_parser = one_of::<PlanFormat>())]
        format: Option<PlanFormat>,
        /// Write to this file, and sum up the plan. The file stays as it was if anything fails
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Tell the round message by message, and why none is quicker
    Explain(SolveArgs),
    /// Replay your own plan and compare it with the best
    #[command(override_usage = "spamway check [OPTIONS] [FILE]... <PLAN>")]
    Check(CheckArgs),
    /// Test a solution of the contest's problem, or those of a whole class
    #[command(
        override_usage = "spamway judge [OPTIONS] <PROGRAM>...\n       spamway judge [OPTIONS] -- <COMMAND> [ARGS]..."
    )]
    Judge(JudgeArgs),
    /// List every breach of the contest's limits
    Validate {
        /// A contest file; `-` or nothing for standard input
        file: Option<PathBuf>,
    },
    /// Print a made-up network in the contest format
    Generate {
        /// The layout of the links
        #[arg(value_parser = one_of::<Shape>())]
        shape: Shape,
        /// How many nodes besides the head
        n: u32,
        /// The same seed gives the same network
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
    },
    /// Print completions for a shell
    Completions {
        /// The shell to print them for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The network or several measurements of it, and last the plan: JSON or CSV from `plan`, a
    /// topology.conf, or any table with `name` and `parent` columns. A topology.conf needs no
    /// network. `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Tell the round of your plan message by message, after the report
    #[arg(long)]
    pub explain: bool,
    /// `text` and `json` are the report, and `svg` and `dot` draw your plan [default: by OUT's extension, or else text]
    #[arg(long, value_parser = ["text", "json", "svg", "dot"])]
    pub format: Option<String>,
    /// Write to this file. The file stays as it was if anything fails
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub options: Options<true>,
}

#[derive(Args, Default)]
pub struct SolveArgs {
    /// The network, or several measurements of it; `-` or nothing for standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Start from this saved plan, and change as few parents as will do. `-o` may name the same file
    #[arg(long, value_name = "PLAN", help_heading = "A cluster, week after week")]
    pub keep: Option<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}

/// The command that the arguments ask for. To clap, a call for help is an error too.
pub fn parse() -> Result<Command, clap::Error> {
    // A judge runs `spamway [solve] [FILE]`, which is recognised here without clap: building the
    // parser makes a run on 100 nodes 10 to 20% longer. No command's name has a dot or a slash.
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let is_path = |argument: &OsString| {
        argument.to_str().is_some_and(|text| text.contains(['.', '/']) && !text.starts_with('-'))
    };
    let files = arguments.strip_prefix(&["solve".into()]).unwrap_or(&arguments);
    if files.len() <= 1 && files.iter().all(is_path) {
        let files = files.iter().map(PathBuf::from).collect();
        return Ok(Command::Solve(SolveArgs { files, ..SolveArgs::default() }));
    }

    let parse =
        |arguments: &[OsString]| Cli::try_parse_from(["spamway".into()].iter().chain(arguments));
    // clap quotes a wrong argument as it is, so the error is taken from arguments that are safe to show.
    let shown: Vec<OsString> =
        arguments.iter().map(|word| (*printable(&word.to_string_lossy())).into()).collect();
    let parsed = parse(&arguments).map_err(|error| parse(&shown).err().unwrap_or(error));

    // clap would take the options of a command that lacks its `--` for the judge's own.
    if let [first, words @ ..] = &arguments[..]
        && first == "judge"
        && parsed.as_ref().is_err_and(|error| error.kind() == ErrorKind::UnknownArgument)
        && let Some(advice) = judge::advice::for_command_as_program(words)
    {
        return Err(clap::Error::raw(ErrorKind::UnknownArgument, advice + "\n"));
    }

    // A mistyped or misplaced command would pass for the first of several files.
    let has_more =
        parsed.as_ref().map_or_else(clap::Error::use_stderr, |cli| cli.solve.files.len() > 1);
    let is_word = |argument: &OsString| {
        !is_path(argument) && argument != "-" && !Path::new(argument).exists()
    };
    if has_more
        && is_word(&arguments[0])
        && let Some(mistyped) = unknown_command(&shown[0])
    {
        return Err(mistyped);
    }

    let is_file = |word: &OsString| {
        parsed.as_ref().map_or(true, |cli| cli.solve.files.iter().any(|file| file == word))
    };
    let starts_with_option = arguments[0].as_encoded_bytes().starts_with(b"-");
    for (at, word) in arguments.iter().enumerate().skip(1) {
        if starts_with_option
            && word.to_str().is_some_and(Command::has_subcommand)
            && is_word(word)
            && is_file(word)
            && parse(&[&arguments[at..=at], &arguments[..at], &arguments[at + 1..]].concat())
                .is_ok()
        {
            let message =
                format!("the command comes first: `spamway {} [OPTIONS] ...`\n", word.display());
            return Err(clap::Error::raw(ErrorKind::InvalidSubcommand, message));
        }
    }
    parsed.map(|cli| cli.command.unwrap_or(Command::Solve(cli.solve)))
}

/// clap's error for a word that is no command, which names the nearest one.
fn unknown_command(word: &OsString) -> Option<clap::Error> {
    let commands = Command::augment_subcommands(clap::Command::new("spamway"));
    let error = commands.try_get_matches_from([&OsString::from("spamway"), word]).err()?;
    (error.kind() == ErrorKind::InvalidSubcommand).then_some(error)
}

#[derive(Args, Default)]
pub struct Options<const IS_FOR_CHECK: bool = false> {
    /// Plan for the hosts of a node set such as `admin,n[1-9]`, or of this file: a list, a table or Slurm's topology.conf. The network, if
    /// one is given, is that of their sites
    #[arg(long, value_name = "FILE", help_heading = "Common options")]
    pub hosts: Option<PathBuf>,
    #[command(flatten)]
    pub settings: SettingArgs<IS_FOR_CHECK>,
    /// A table with a `name` column and any of `lag`, `send_time` and `fanout`
    #[arg(long, value_name = "FILE", help_heading = "Reading the network")]
    pub nodes: Option<PathBuf>,
}

impl<const IS_FOR_CHECK: bool> Options<IS_FOR_CHECK> {
    /// The input files that the options name.
    pub fn tables(&self) -> impl Iterator<Item = &Path> {
        [&self.nodes, &self.hosts].into_iter().filter_map(Option::as_deref)
    }
}
