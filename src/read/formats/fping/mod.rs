//! The output of `fping -q -C N` or `fping -q -c N`, with the sender in front of each line.
//!
//! ```text
//! a: b : 0.783 0.044 0.041
//! a: c : xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.045/0.046/0.047
//! ```

use crate::model::time::Time;
use crate::read::text::{Cell, Tally, data_lines};
use crate::read::values::{Reading, is_figure, latency_between};
use crate::support::error::Error;
use crate::support::text::{first_few, first_line, quoted};
use crate::support::warning::WarningKind;
use crate::support::watch::Stage;

/// Errors may come first, so a measurement is looked for in this many bytes.
const OPENING_BYTES: usize = 64 << 10;
const LINE: &str = "`SENDER: TARGET : RESULT`";

/// A line that is meant as a measurement, whole or damaged.
struct Line<'a> {
    sender: Option<&'a str>,
    target: &'a str,
    result: &'a str,
}

impl<'a> Line<'a> {
    /// `None` for any other line, such as an error from ssh.
    fn parse(line: &'a str) -> Option<Line<'a>> {
        // An IPv6 address has colons too, but no colon of its own stands alone or before a space.
        let stands_alone = |&(at, _): &(usize, _)| {
            line[..at].ends_with(char::is_whitespace)
                && line[at + 1..].chars().next().is_none_or(char::is_whitespace)
        };
        let (at, _) = line.match_indices(':').find(stands_alone)?;
        let (mut names, result) = (line[..at].split_whitespace(), line[at + 1..].trim_start());
        let (sender, target) = match (names.next()?, names.next(), names.next()) {
            (target, None, _) => (None, target),
            (sender, Some(target), None) => {
                (Some(sender.strip_suffix(':').filter(|name| !name.is_empty())?), target)
            }
            _ => return None,
        };
        // Without `-q` there is also a line for each reply, and one for each duplicate.
        let is_notice = result.starts_with('[') || result.starts_with("duplicate");
        let is_prose = result.split_whitespace().count() > 1
            && result.split_whitespace().all(|word| word.starts_with(char::is_alphabetic))
            && !result.starts_with("xmt");
        (!is_notice && !is_prose).then_some(Line { sender, target, result })
    }

    fn is_whole(&self) -> bool {
        let is_reply = |word| word == "-" || is_figure(word);
        self.result.starts_with("xmt/rcv")
            || (!self.result.is_empty() && self.result.split_whitespace().all(is_reply))
    }
}

pub(crate) fn is_fping(text: &str) -> bool {
    let opening = &text[..text.floor_char_boundary(OPENING_BYTES)];
    opening.contains(" : ")
        && data_lines(opening)
            .filter_map(Line::parse)
            .any(|line| line.sender.is_some() && line.is_whole())
}

pub(crate) fn read(reading: &mut Reading) -> Result<(), Error> {
    let (text, mut skipped, mut named_in_errors) = (reading.text, Tally::default(), Vec::new());
    for (index, whole) in data_lines(text).enumerate() {
        let span = Cell::within(text, whole).span;
        if index % 4096 == 4095 {
            reading.watch().report(Stage::Reading, span.start, text.len());
        }
        let Some(line) = Line::parse(whole) else {
            skipped.note(span.start);
            named_in_errors.extend(host_in_error(whole));
            continue;
        };
        let Some(sender) = line.sender else {
            let error = reading.unexpected(
                &format!("an fping line with its sender, {LINE}"),
                &Cell::within(text, whole),
            );
            return Err(error.with_help("`clush` puts the sender in front of each line"));
        };
        let (from, to) = (reading.builder.add_node(sender), reading.builder.add_node(line.target));
        match round_trip(&line, sender, reading)? {
            Some(time) => reading.builder.add_link(from, to, time),
            None if from != to => reading.figures.unmeasured.note(span.start),
            None => {}
        }
        reading.builder.check_size()?;
    }
    if reading.builder.node_count() == 0 {
        return Err(reading.unexpected(
            &format!("fping lines, {LINE}"),
            &Cell::within(text, data_lines(text).next().unwrap_or(text)),
        ));
    }
    reading.figures.note_heading("ms", &(0..0));
    warn_of_skipped(skipped, named_in_errors, reading);
    Ok(())
}

/// The median of a line's replies, as the first is often slow, or else its `avg`.
fn round_trip(line: &Line, sender: &str, reading: &mut Reading) -> Result<Option<Time>, Error> {
    let text = reading.text;
    let figures: Vec<_> = if line.result.starts_with("xmt") {
        let expected = "a summary such as `xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.4/0.5/0.6`";
        average(line.result)
            .ok_or_else(|| reading.unexpected(expected, &Cell::within(text, line.result)))?
            .into_iter()
            .collect()
    } else if line.result.is_empty() {
        return Err(
            reading.unexpected("a time or `-` for each ping", &Cell::within(text, line.result))
        );
    } else {
        line.result.split_whitespace().filter(|&reply| reply != "-").collect()
    };
    let read = |figure| {
        reading
            .figures
            .read(figure, &Cell::within(text, figure).span, || latency_between(sender, line.target))
    };
    Ok(Time::median(&mut figures.into_iter().map(read).collect::<Result<Vec<_>, _>>()?))
}

/// A summary's `avg`, which it has if any reply came. The outer `None` is for a damaged summary.
fn average(summary: &str) -> Option<Option<&str>> {
    let three_after = |key: &str| {
        let (_, values) =
            summary.split(", ").find(|part| part.starts_with(key))?.split_once(" = ")?;
        <[&str; 3]>::try_from(values.split('/').collect::<Vec<_>>()).ok()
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

/// The host that an error from ssh (`HOST: ssh: ...`) or from DNS (`SENDER: HOST: ...`) is about.
fn host_in_error(line: &str) -> Option<&str> {
    let mut parts = line.splitn(3, ": ");
    let (first, second, reason) = (parts.next()?, parts.next()?, parts.next()?);
    let is_from_dns =
        ["not known", "name resolution", "No address"].iter().any(|words| reason.contains(words));
    if second == "ssh" { Some(first) } else { is_from_dns.then_some(second) }
}

fn warn_of_skipped(skipped: Tally, mut hosts: Vec<&str>, reading: &mut Reading) {
    if let Some((lines, line)) = skipped.describe("line", reading.text) {
        let first = quoted(first_line(&reading.text[skipped.first.0..]));
        let message = format!("skipped {lines} with no measurement, first on line {line}: {first}");
        reading.warn(WarningKind::Skipped, message);
    }
    hosts.retain(|host| reading.builder.find(host).is_none());
    hosts.sort_unstable();
    hosts.dedup();
    if !hosts.is_empty() {
        let names = first_few(hosts.iter().map(|host| quoted(host)), hosts.len());
        let message = format!("hosts that only errors name are not in the network: {names}");
        reading.warn(WarningKind::Unreachable, message);
    }
}
