//! The output of `fping -q -C N` or `fping -q -c N`, with the sender in front of each line.
//!
//! ```text
//! a: b : 0.783 0.044 0.041
//! a: c : xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.045/0.046/0.047
//! ```

mod banners;
mod errors;
mod line;
mod names;

use banners::Banners;
use errors::Errors;
use itertools::Itertools;
use line::Line;
use names::Spellings;

use crate::model::Time;
use crate::read::text::{Cell, Tally, data_lines};
use crate::read::values::{Reading, is_figure, latency_between};
use crate::support::{Error, Result, Stage, WarningKind, first_line, quoted, span_within};

/// Errors may come first, so a measurement is looked for in this many bytes.
const OPENING_BYTES: usize = 64 << 10;
const LINE: &str = "`SENDER: TARGET : RESULT`";

/// Errors from ssh count too, as there may be nothing else.
pub(crate) fn is_fping(text: &str) -> bool {
    let opening = &text[..text.floor_char_boundary(OPENING_BYTES)];
    let is_measurement =
        |line| Line::parse(line).is_some_and(|line| line.sender.is_some() && line.form().is_some());
    opening.contains(": ")
        && data_lines(opening).any(|line| {
            is_measurement(line) || errors::ssh_failure(line).is_some() || is_json(line)
        })
}

/// A line of `fping --json`, with or without its sender.
pub(crate) fn is_json(line: &str) -> bool {
    let line = &line[..line.floor_char_boundary(400)];
    let kind = line.split_once("{\"").and_then(|(_, rest)| rest.split_once("\": {\"host\": "));
    kind.is_some_and(|(kind, _)| {
        ["resp", "timeout", "summary", "vSum", "alive", "unreachable"].contains(&kind)
    })
}

pub(crate) fn read(reading: &mut Reading) -> Result<()> {
    let text = reading.text;
    if let Some(line) = data_lines(text).take(1000).find(|line| is_json(line)) {
        let error = Error::expected(format!("fping lines, {LINE}"), "the output of `fping --json`");
        let help = "measure again without `--json`: `clush -w HOSTS fping -q -C 5 HOST... > pings.txt 2>&1`";
        return Err(error.at_part(text, line).with_help(help));
    }

    let errors = Errors::of(text);
    let spellings = Spellings::of(text, &errors);
    let mut banners = Banners::of(text, &spellings);
    let mut skipped = Tally::default();
    for (index, whole) in data_lines(text).enumerate() {
        let cell = Cell::within(text, whole);
        let start = cell.span.start;
        if index % 4096 == 4095 {
            reading.watch().report(Stage::Reading, start, text.len());
        }
        match Line::parse(whole) {
            None => skipped.note(start),
            Some(line) if banners.has(&line) => banners.note(line.target, start),
            Some(line) => add_line(&line, &cell, &spellings, reading)?,
        }
    }

    if reading.builder.node_count() == 0 {
        let first = data_lines(text).next().unwrap_or(text).trim();
        return Err(errors
            .as_the_only_lines(text)
            .unwrap_or_else(|| Error::expected_in(text, format!("fping lines, {LINE}"), first)));
    }

    reading.figures.note_heading("ms", &(0..0));
    if let Some((lines, line)) = skipped.describe("line", text) {
        let first = quoted(first_line(&text[skipped.first.0..]));
        let message = format!("skipped {lines} with no measurement, first on line {line}: {first}");
        reading.warn(WarningKind::Skipped, message);
    }
    banners.warn(reading);
    spellings.warn(reading);
    errors.apply(|host| spellings.has_measured(host), reading);
    Ok(())
}

fn add_line(line: &Line, whole: &Cell, spellings: &Spellings, reading: &mut Reading) -> Result<()> {
    let Some(sender) = line.sender else {
        let error = reading.unexpected(&format!("an fping line with its sender, {LINE}"), whole);
        return Err(error.with_help("`clush` puts the sender in front of each line"));
    };

    let [from, to] =
        [sender, spellings.of_target(line.target)].map(|name| reading.builder.add_node(name));
    let time = round_trip(line, sender, reading)?;
    if time.is_none() && from != to {
        reading.figures.unmeasured.note(whole.span.start);
    }
    reading.add_tried([from, to], time);
    reading.builder.check_size()
}

/// The median of a line's replies, as the first is often slow, or else its `avg`.
fn round_trip(line: &Line, sender: &str, reading: &mut Reading) -> Result<Option<Time>> {
    let text = reading.text;
    let unexpected = |expected| Error::expected_in(text, expected, line.result);
    let figures = if line.result.starts_with("xmt") {
        let expected = "a summary such as `xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.4/0.5/0.6`";
        Vec::from_iter(average(line.result).ok_or_else(|| unexpected(expected))?)
    } else if line.result.is_empty() {
        return Err(unexpected("a time or `-` for each ping"));
    } else {
        line.result.split_whitespace().filter(|&reply| reply != "-").collect()
    };

    let what = || latency_between(sender, line.target);
    let mut times = Vec::with_capacity(figures.len());
    for figure in figures {
        times.push(reading.figures.read(figure, &span_within(text, figure), what)?);
    }
    Ok(Time::median(&mut times))
}

/// A summary's `avg`, which it has if any reply came. The outer `None` is for a damaged summary.
fn average(summary: &str) -> Option<Option<&str>> {
    let three_after = |key: &str| {
        let (_, values) =
            summary.split(", ").find(|part| part.starts_with(key))?.split_once(" = ")?;
        values.split('/').collect_array::<3>()
    };
    let [sent, received, loss] = three_after("xmt/rcv/")?;
    let counts = [sent, received, loss.strip_suffix('%')?].map(|count| count.parse::<u64>().ok());
    match (counts, three_after("min/avg/max")) {
        ([Some(_), Some(0), Some(_)], None) => Some(None),
        ([Some(_), Some(1..), Some(_)], Some(times)) if times.into_iter().all(is_figure) => {
            Some(Some(times[1]))
        }
        _ => None,
    }
}
