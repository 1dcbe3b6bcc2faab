//! Each command: read, call the library, print.

use std::io::{self, IsTerminal};
use std::path::Path;

use spamway::{Input, Network, Plan, PlanFormat, ReadOptions, Solution, SolveOptions};

use crate::args::{Command, Options, SolveArgs};
use crate::output::{self, Destination};
use crate::{Answer, Failure, messages};

pub fn run(command: Command) -> Result<Answer, Failure> {
    match command {
        Command::Solve(args) => with_solution(&args, |solution| {
            output::to_stdout(|out| writeln!(out, "{}", solution.round_time()))
        }),
        Command::Plan { solve, format, output } => plan(&solve, format, output.as_deref()),
        Command::Explain(args) => with_solution(&args, |solution| {
            messages::note(format_args!("read {}", solution.describe_input()));
            output::to_stdout(|out| solution.write_explanation(out))
        }),
        Command::Check { file, plan, optimal, options } => check(&file, &plan, optimal, &options),
        Command::Validate { file } => validate(file.as_deref()),
        Command::Generate { shape, n, seed } => {
            let network = spamway::generate(shape, n, seed)?;
            output::to_stdout(|out| write!(out, "{network}")).map(|()| Answer::Yes)
        }
    }
}

fn with_solution(
    args: &SolveArgs,
    show: impl FnOnce(&Solution) -> Result<(), Failure>,
) -> Result<Answer, Failure> {
    let network = read_network(args.file.as_deref(), &args.options)?;
    let solution = spamway::solve(&network, &solve_options(&args.options))?;
    messages::warnings(solution.warnings());
    show(&solution).map(|()| Answer::Yes)
}

fn plan(
    args: &SolveArgs,
    format: Option<PlanFormat>,
    path: Option<&Path>,
) -> Result<Answer, Failure> {
    let inputs = [Some(args.file.as_deref().unwrap_or(Path::new("-")))];
    let destination = Destination::new(path, inputs.into_iter().flatten())?;
    let format = destination.format(format)?;
    with_solution(args, |solution| {
        messages::note(format_args!("read {}", solution.describe_input()));
        destination.write(|out| solution.write_plan(format, out))
    })
}

fn check(
    file: &Path,
    plan: &Path,
    must_be_optimal: bool,
    options: &Options,
) -> Result<Answer, Failure> {
    if file == "-" && plan == "-" {
        return Err(Failure::WrongCall("only one input can come from standard input".to_owned()));
    }
    let network = read_network(Some(file), options)?;
    let comparison =
        spamway::check(&Plan::read(&network, open(Some(plan))?)?, &solve_options(options))?;
    messages::warnings(comparison.warnings());
    output::to_stdout(|out| write!(out, "{comparison}"))?;
    Ok(if must_be_optimal && comparison.is_slower() { Answer::No } else { Answer::Yes })
}

fn solve_options(given: &Options) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.skip_unreachable = given.skip_unreachable;
    options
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
