//! What the result on one line comes to: a round trip, and whether too many pings were lost.

use itertools::Itertools;

use super::line::Line;
use crate::model::Time;
use crate::read::values::{Reading, is_figure, latency_between};
use crate::support::{Error, Result, span_within};

/// The time is the median of the replies, as the first is often slow, or else a summary's `avg`.
pub(super) enum Replies {
    Clean(Time),
    /// Half of the pings or more were lost, but not all.
    Lossy(Time),
    None,
}

/// A result as it is written.
struct Pings<'a> {
    sent: u64,
    received: u64,
    figures: Vec<&'a str>,
}

impl Replies {
    pub fn of(line: &Line, sender: &str, reading: &mut Reading) -> Result<Replies> {
        let text = reading.text;
        let unexpected = |expected| Error::expected_in(text, expected, line.result);
        let pings = if line.result.starts_with("xmt") {
            let expected = "a summary such as `xmt/rcv/%loss = 3/3/0%, min/avg/max = 0.4/0.5/0.6`";
            Pings::of_summary(line.result).ok_or_else(|| unexpected(expected))?
        } else if line.result.is_empty() {
            return Err(unexpected("a time or `-` for each ping"));
        } else {
            Pings::of_list(line.result)
        };

        let what = || latency_between(sender, line.target);
        let mut times = Vec::with_capacity(pings.figures.len());
        for figure in pings.figures {
            times.push(reading.figures.read(figure, &span_within(text, figure), what)?);
        }

        Ok(match Time::median(&mut times) {
            Some(time) if pings.received > pings.sent / 2 => Replies::Clean(time),
            Some(time) => Replies::Lossy(time),
            None => Replies::None,
        })
    }
}

impl<'a> Pings<'a> {
    fn of_list(list: &'a str) -> Pings<'a> {
        let mut sent = 0;
        let mut figures = Vec::new();
        for reply in list.split_whitespace() {
            sent += 1;
            if reply != "-" {
                figures.push(reply);
            }
        }
        Pings { sent, received: figures.len() as u64, figures }
    }

    /// `None` for a damaged summary. A whole one has an `avg` if any reply came.
    fn of_summary(summary: &'a str) -> Option<Pings<'a>> {
        let three_after = |key: &str| {
            let (_, values) =
                summary.split(", ").find(|part| part.starts_with(key))?.split_once(" = ")?;
            values.split('/').collect_array::<3>()
        };
        let [sent, received, loss] = three_after("xmt/rcv/")?;
        let sent = sent.parse().ok()?;
        let received = received.parse().ok()?;
        loss.strip_suffix('%')?.parse::<u64>().ok()?;

        let figures = match (received, three_after("min/avg/max")) {
            (0, None) => Vec::new(),
            (1.., Some(times)) if times.into_iter().all(is_figure) => vec![times[1]],
            _ => return None,
        };
        Some(Pings { sent, received, figures })
    }
}
