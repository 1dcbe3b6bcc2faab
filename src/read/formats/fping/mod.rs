//! The output of `fping -q -C N` or `fping -q -c N`, with the sender in front of each line.
//!
//! ```text
//! a: b : 0.783 0.044 0.041
//! a: c : xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.045/0.046/0.047
//! ```

mod banners;
mod errors;
mod line;
mod losses;
mod names;
mod replies;

use banners::Banners;
use errors::Errors;
use line::Line;
use losses::Losses;
use names::Spellings;
use replies::Replies;

use crate::read::text::{Cell, Tally, data_lines};
use crate::read::values::Reading;
use crate::support::{Error, Result, Stage, WarningKind, first_line, quoted};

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
    let mut losses = Losses::default();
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
            Some(line) => add_line(&line, &cell, &spellings, &mut losses, reading)?,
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
    spellings.account(reading)?;
    losses.apply(reading);
    errors.apply(|host| spellings.has_measured(host), reading);
    Ok(())
}

fn add_line(
    line: &Line,
    whole: &Cell,
    spellings: &Spellings,
    losses: &mut Losses,
    reading: &mut Reading,
) -> Result<()> {
    let Some(sender) = line.sender else {
        let error = reading.unexpected(&format!("an fping line with its sender, {LINE}"), whole);
        return Err(error.with_help("`clush` puts the sender in front of each line"));
    };

    let [from, to] =
        [sender, spellings.of_target(line.target)].map(|name| reading.builder.add_node(name));
    let replies = Replies::of(line, sender, reading)?;
    if from != to {
        match replies {
            Replies::Clean(_) => losses.note_clean([from, to]),
            Replies::Lossy(time) => losses.note_lossy((from, to, time), whole.span.start),
            Replies::None => reading.figures.unmeasured.note(whole.span.start),
        }
    }

    let time = if let Replies::Clean(time) = replies { Some(time) } else { None };
    reading.add_tried([from, to], time);
    reading.builder.check_size()
}
