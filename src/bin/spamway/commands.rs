//! Each command: read, call the library, print.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use spamway::{Choice, Outcome, PlanFormat, Request, Shown};

use crate::args::{CheckArgs, Cli, Command, SolveArgs};
use crate::inputs::{looks_like_plan, network_files, open, request_of, run_request, source};
use crate::judge::judge;
use crate::output::{self, Destination};
use crate::{Answer, Failure, Result, manual, messages};

pub fn run(command: Command) -> Result<Answer> {
    match command {
        Command::Solve(args) => {
            let outcome = solve(&args, None)?;
            let solution = outcome.solution();
            messages::changes(outcome.notes(), Vec::new());
            messages::notes(solution.remarks(Shown::RoundTime));
            print(|out| writeln!(out, "{}", solution.round_time()))
        }
        Command::Plan { solve, format, output } => plan(&solve, format, output.as_deref()),
        Command::Explain(args) => explain(&args),
        Command::Check(args) => check(&args),
        Command::Judge(args) => judge(&args),
        Command::Validate { file } => validate(file.as_deref()),
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it gets memory to write to.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "spamway", &mut script);
            print(|out| out.write_all(&script))
        }
        Command::Man => print(manual::write),
        Command::Generate { shape, n, seed } => {
            let network = spamway::generate(shape, n, seed)?;
            if n < shape.least_n() {
                messages::warnings([format!(
                    "N = {n} is too small for this shape, which needs {} or more, so the network is a plain one",
                    shape.least_n()
                )]);
            }
            print(|out| write!(out, "{network}"))
        }
    }
}

/// Prints the result of a command whose answer is always yes.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Answer> {
    output::to_stdout(write).map(|()| Answer::Yes)
}

/// `format` is the one that the plan is to be written in.
fn solve(args: &SolveArgs, format: Option<PlanFormat>) -> Result<Outcome> {
    let mut request = request_of(&network_files(&args.files, &args.options), &args.options)?;
    request.keep = args.keep.as_deref().map(source).transpose()?;
    request.format = format;

    let result = run_request(request, Request::solve);
    if let Err(failure) = &result.outcome {
        messages::changes(failure.notes(), Vec::new());
    }
    result.print_warnings();
    Ok(result.outcome?)
}

fn say_what_was_read(outcome: &Outcome, more_changes: Vec<String>) {
    messages::note(format_args!("read {}", outcome.solution().describe_input()));
    messages::changes(outcome.notes(), more_changes);
}

fn plan(args: &SolveArgs, format: Option<PlanFormat>, path: Option<&Path>) -> Result<Answer> {
    let inputs = network_files(&args.files, &args.options).into_iter().chain(args.options.tables());
    let destination = Destination::new(path, inputs)?;
    let format = destination.format(format)?;

    let outcome = solve(args, Some(format))?;
    if let Some(lost) = outcome.lost_from_kept_file_in(format)
        && args.keep.as_deref().is_some_and(|kept| destination.would_replace(kept))
    {
        return Err(Failure::WrongCall(format!(
            "refusing to overwrite the kept plan, which has {lost}; choose another name for `-o`"
        )));
    }

    let solution = outcome.solution();
    messages::warnings(solution.warnings_for(format));
    say_what_was_read(&outcome, solution.notes_for(format));

    let has_raw_names = matches!(format, PlanFormat::Csv | PlanFormat::Json);
    destination.write(has_raw_names, |out| solution.write_plan(format, out))?;
    match destination {
        Destination::Named(file) => {
            for line in solution.describe_saved(format, file.name()) {
                messages::print(line);
            }
        }
        Destination::Stdout => messages::notes(solution.remarks(Shown::Plan(format))),
    }
    Ok(Answer::Yes)
}

fn check(args: &CheckArgs) -> Result<Answer> {
    let files: Vec<_> = args.files.iter().map(PathBuf::as_path).collect();
    let [networks @ .., plan] = &files[..] else {
        return Err(Failure::WrongCall("expected a plan, found no file".to_owned()));
    };

    let inputs = files.iter().copied().chain(args.options.tables());
    let destination = Destination::new(args.output.as_deref(), inputs)?;
    let asked =
        args.format.as_deref().map(|word| PlanFormat::from_word(word).unwrap_or(PlanFormat::Tree));
    let format = destination.format(asked)?;
    let is_text = matches!(format, PlanFormat::Tree | PlanFormat::ColouredTree);
    if !is_text && !matches!(format, PlanFormat::Json | PlanFormat::Svg | PlanFormat::Dot) {
        let message = "expected an output name that ends in .txt, .json, .svg or .dot for `check`; `--format` allows any name";
        return Err(Failure::WrongCall(message.to_owned()));
    }

    let request = request_of(networks, &args.options)?;
    let plan = source(plan)?;
    let result = run_request(request, |request| request.check(plan));
    messages::changes(result.notes(), Vec::new());
    result.print_warnings();

    let outcome = match result.outcome {
        Err(failure) if !failure.problems().is_empty() => {
            report_broken_plan(&failure);
            if format == PlanFormat::Json {
                destination.write(true, |out| failure.write_json(out))?;
            }
            return Ok(Answer::No);
        }
        outcome => outcome?,
    };

    let write_text = |out: &mut dyn Write| {
        if let Some(report) = outcome.comparison() {
            write!(out, "{report}")?;
        }
        if args.explain {
            writeln!(out)?;
            outcome.solution().write_explanation(out)?;
        }
        Ok(())
    };
    destination.write(format == PlanFormat::Json, |out| match (format, outcome.comparison()) {
        (PlanFormat::Json, Some(report)) => report.write_json(out),
        (PlanFormat::Svg | PlanFormat::Dot, _) => outcome.solution().write_plan(format, out),
        _ => write_text(out),
    })?;

    // A picture does not say how the plan compares, so the report goes wherever the picture does not.
    match destination {
        _ if is_text || (format == PlanFormat::Json && !args.explain) => {}
        Destination::Named(..) => output::to_stdout(write_text)?,
        Destination::Stdout => _ = write_text(&mut io::stderr()),
    }
    Ok(if outcome.has_passed() { Answer::Yes } else { Answer::No })
}

/// The first problem is the failure's own error, which is shown with its place.
fn report_broken_plan(failure: &spamway::Failure) {
    messages::library_error(failure.error());
    for problem in failure.problems().iter().skip(1) {
        messages::error(problem);
    }
}

fn explain(args: &SolveArgs) -> Result<Answer> {
    let use_check = || {
        let message = "expected networks, found a plan; `spamway check NETWORK PLAN --explain` tells the round of your own plan";
        Failure::WrongCall(message.to_owned())
    };
    let has_plan = args.files.iter().any(|file| looks_like_plan(file));
    if has_plan && (args.files.len() > 1 || args.options.hosts.is_some()) {
        return Err(use_check());
    }

    // A file on its own may be a list of links between each `name` and its `parent`.
    let outcome =
        solve(args, None).map_err(|failure| if has_plan { use_check() } else { failure })?;
    say_what_was_read(&outcome, Vec::new());
    print(|out| outcome.solution().write_explanation(out))
}

fn validate(file: Option<&Path>) -> Result<Answer> {
    let findings = spamway::validate(open(file.unwrap_or(Path::new("-")))?)?;
    let is_valid = !findings.iter().any(|finding| finding.is_breach());
    output::to_stdout(|out| {
        for finding in &findings {
            writeln!(out, "{finding}")?;
        }
        if is_valid {
            writeln!(out, "The file is within the contest's limits.")?;
        }
        Ok(())
    })?;
    Ok(if is_valid { Answer::Yes } else { Answer::No })
}
