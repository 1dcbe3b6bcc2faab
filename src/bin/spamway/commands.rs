//! Each command: read, call the library, print.

use std::io::{self, IsTerminal};
use std::path::Path;

use spamway::{Input, Network, ReadOptions, SolveOptions};

use crate::args::{Command, Options, SolveArgs};
use crate::{Answer, Failure, messages, output};

pub fn run(command: Command) -> Result<Answer, Failure> {
    match command {
        Command::Solve(args) => solve(&args)?,
        Command::Validate { file } => return validate(file.as_deref()),
        Command::Generate { shape, n, seed } => {
            let network = spamway::generate(shape, n, seed)?;
            output::to_stdout(|out| write!(out, "{network}"))?;
        }
    }
    Ok(Answer::Yes)
}

fn solve(args: &SolveArgs) -> Result<(), Failure> {
    let network = read_network(args.file.as_deref(), &args.options)?;
    let mut options = SolveOptions::default();
    options.skip_unreachable = args.options.skip_unreachable;
    let solution = spamway::solve(&network, &options)?;
    messages::warnings(solution.warnings());
    output::to_stdout(|out| writeln!(out, "{}", solution.round_time()))
}

fn validate(file: Option<&Path>) -> Result<Answer, Failure> {
    let findings = spamway::validate(open(file)?)?;
    let is_valid = !findings.iter().any(|finding| finding.is_breach());
    output::to_stdout(|out| {
        findings.iter().try_for_each(|finding| writeln!(out, "{finding}"))?;
        if is_valid { writeln!(out, "The file is within the contest's limits.") } else { Ok(()) }
    })?;
    Ok(if is_valid { Answer::Yes } else { Answer::No })
}

fn open(file: Option<&Path>) -> Result<Input, Failure> {
    if let Some(path) = file.filter(|&path| path != "-") {
        return Ok(Input::open(path)?);
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        messages::note(format_args!(
            "waiting for input; paste it and press {end}, or see `spamway --help`"
        ));
    }
    Ok(Input::stdin())
}

fn read_network(file: Option<&Path>, given: &Options) -> Result<Network, Failure> {
    let mut options = ReadOptions::default();
    options.links = given.links;
    options.latency = given.latency;
    let network = Network::read(open(file)?, &options)?;
    messages::warnings(network.warnings());
    Ok(network)
}
