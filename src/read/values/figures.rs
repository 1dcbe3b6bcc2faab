//! Lags and latencies as files spell them, and the checks that take a whole file's figures.

use super::heading::Heading;
use crate::model::{NodeSettings, Time, TimeUnit, canonical};
use crate::read::text::{Cell, Tally, unit_named};
use crate::support::{Decimal, Error, Result, Span, Warning, WarningKind, is_blank, quoted};

/// The ways to say "no measurement".
pub(crate) fn is_missing(text: &str) -> bool {
    const MARKS: [&str; 12] =
        ["", "-", "--", "–", "—", "n/a", "#n/a", "na", "<na>", "nan", "null", "none"];
    // The first test spares a long list of figures the rest.
    !text.starts_with(|first: char| first.is_ascii_digit())
        && (MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark)) || is_infinite(text))
}

pub(crate) fn is_infinite(text: &str) -> bool {
    ["inf", "+inf", "infinity", "∞"].iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// What many programs write for "no link".
pub(crate) fn is_minus_one(text: &str) -> bool {
    text.starts_with('-')
        && split_figure(text)
            .is_some_and(|(decimal, _)| decimal.billionths() == Some(Time::ONE.into()))
}

/// Whether `text` could stand in a matrix: a figure, or a mark for a missing one.
pub(crate) fn is_entry(text: &str) -> bool {
    is_figure(text) || is_missing(text)
}

/// Whether `text` is what a diagonal holds: zero, or no measurement.
pub(crate) fn is_gap(text: &str) -> bool {
    is_zero(text) || is_missing(text) || is_minus_one(text)
}

pub(crate) fn whole_number(text: &str) -> Option<u64> {
    canonical(text).parse().ok()
}

pub(crate) fn is_whole(text: &str) -> bool {
    whole_number(text).is_some()
}

pub(crate) fn is_fraction(text: &str) -> bool {
    is_figure(text) && canonical(text).contains(['.', ','])
}

/// Whether a number has a decimal mark, as `10.0` has and `10` has not.
pub(crate) fn has_mark(text: &str) -> bool {
    text.contains(['.', ','])
}

/// Whether `values` are 0, 1, 2 and so on, or the same from 1.
pub(crate) fn counts_up<'a>(values: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = values.map(whole_number).peekable();
    let Some(&Some(first @ (0 | 1))) = numbers.peek() else { return false };
    numbers.zip(first..).all(|(number, expected)| number == Some(expected))
}

/// A figure's value, without the checks that reading it makes.
pub(crate) fn value_of(text: &str) -> Option<Time> {
    Time::from_decimal(split_figure(text)?.0).ok()
}

#[inline]
fn split_figure(text: &str) -> Option<(Decimal, Option<TimeUnit>)> {
    match Decimal::parse(text)? {
        (decimal, "") => Some((decimal, None)),
        (_, rest) if rest.starts_with(['.', ',']) => split_figure(&ungrouped(text)?),
        (decimal, rest) => Some((decimal, Some(unit_named(rest.trim_start_matches(is_blank))?))),
    }
}

/// `1,500.5` or `1.500,5` without its thousands separators. The other mark shows what they are.
#[cold]
fn ungrouped(text: &str) -> Option<String> {
    let (whole, fraction) = text.split_at(text.rfind(['.', ','])?);
    let mut groups = whole.split(if fraction.starts_with('.') { ',' } else { '.' });
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().filter(|first| (1..=3).contains(&first.len()) && is_digits(first))?;
    let rest = groups.map(|group| (group.len() == 3 && is_digits(group)).then_some(group));
    let rest = rest.collect::<Option<String>>().filter(|rest| !rest.is_empty())?;
    Some([first, &rest, fraction].concat())
}

pub(crate) fn unit_of(text: &str) -> Option<TimeUnit> {
    split_figure(text)?.1
}

pub(crate) fn is_figure(text: &str) -> bool {
    split_figure(text).is_some()
}

/// Whether `text` is a figure, or a faulty one such as `3.5;`, `<1` or `5±1`. An address or a date is neither.
pub(crate) fn is_like_figure(text: &str) -> bool {
    let rest = text.trim_start_matches(|first: char| !first.is_alphanumeric());
    let is_only_marks = |after: &str| {
        !after.starts_with(['.', ':', '-', '/']) && !after.contains(char::is_alphabetic)
    };
    is_figure(text) || Decimal::parse(rest).is_some_and(|(_, after)| is_only_marks(after))
}

pub(crate) fn is_zero(text: &str) -> bool {
    split_figure(text).is_some_and(|(decimal, _)| decimal.is_zero())
}

/// What an error calls a link's figure.
pub(crate) fn latency_between(from: &str, to: &str) -> String {
    format!("the latency from {} to {}", quoted(from), quoted(to))
}

/// Reads the figures of one file, and remembers the first of each kind that could conflict.
#[derive(Clone, Default)]
pub(crate) struct Figures<'a> {
    text: &'a str,
    units: Vec<(TimeUnit, Span)>,
    point: Option<Span>,
    comma: Option<Span>,
    /// Like `1,234`, whose comma could separate thousands.
    ambiguous_comma: Option<Span>,
    rounded_to_zero: Tally,
    pub minus_ones: Tally,
    /// Links that are listed with no measurement.
    pub unmeasured: Tally,
    /// Whether some link had no latency, and took the one that the options give.
    pub has_taken_default: bool,
    /// A heading that speaks of pings.
    round_trip_heading: Option<String>,
}

impl<'a> Figures<'a> {
    pub fn new(text: &'a str) -> Figures<'a> {
        Figures { text, ..Figures::default() }
    }

    /// Reads a matrix's entry. `None` for no measurement.
    #[inline]
    pub fn read_entry(&mut self, cell: &Cell, what: impl Fn() -> String) -> Result<Option<Time>> {
        let figure = cell.text();
        if is_missing(figure) {
            return Ok(None);
        }
        if is_minus_one(figure) {
            self.minus_ones.note(cell.span.start);
            return Ok(None);
        }
        self.read(figure, &cell.span, what).map(Some)
    }

    /// Reads the latency of a listed link. An empty cell takes the `default`, if there is one.
    #[inline]
    pub fn read_listed(
        &mut self,
        cell: &Cell,
        default: Option<Time>,
        what: impl Fn() -> String,
    ) -> Result<Option<Time>> {
        match cell.text() {
            "" if default.is_some() => {
                self.has_taken_default = true;
                return Ok(default);
            }
            figure if is_missing(figure) => self.unmeasured.note(cell.span.start),
            _ => {}
        }
        self.read_entry(cell, what)
    }

    /// Reads the node's lag, send time and fan-out from those of their cells that it has.
    pub fn read_settings(
        &mut self,
        [lag, send_time, fanout]: [Option<&Cell>; 3],
        node: &str,
    ) -> Result<NodeSettings> {
        // An infinite time is an error here, and does not count as a missing time.
        let mut time = |cell: Option<&Cell>, what: &str| {
            let cell = cell.filter(|cell| !is_missing(cell.text()) || is_infinite(cell.text()));
            let what = || format!("the {what} of {}", quoted(node));
            cell.map(|cell| self.read(cell.text(), &cell.span, what)).transpose()
        };
        Ok(NodeSettings {
            lag: time(lag, "lag")?,
            send_time: time(send_time, "send time")?,
            fanout: fanout.map_or(Ok(None), |cell| self.read_fanout(cell))?,
            ..NodeSettings::default()
        })
    }

    /// Reads a fan-out limit: a whole number, which may be written as `2.0`, or `inf` for no limit.
    fn read_fanout(&self, cell: &Cell) -> Result<Option<u32>> {
        let figure = cell.text();
        if is_missing(figure) {
            return Ok(is_infinite(figure).then_some(u32::MAX));
        }

        let is_plain = split_figure(figure).is_some_and(|(_, unit)| unit.is_none())
            && !could_be_thousands(figure);
        let one = u128::from(Time::ONE);
        match value_of(figure).map(Time::billionths).filter(|value| is_plain && value % one == 0) {
            Some(billionths) => Ok(Some(u32::try_from(billionths / one).unwrap_or(u32::MAX))),
            None => {
                let error = Error::expected("a plain whole number as the fan-out", quoted(figure));
                Err(error.at(self.text, cell.span.clone()))
            }
        }
    }

    /// Reads `figure`, which stands at `span`. `what` names it for an error.
    #[inline]
    pub fn read(&mut self, figure: &str, span: &Span, what: impl Fn() -> String) -> Result<Time> {
        let fault = |expected: &str| {
            Error::expected(format!("a number {expected} as {}", what()), quoted(figure))
                .at(self.text, span.clone())
        };
        let (decimal, unit) =
            split_figure(figure).ok_or_else(|| fault("such as 12.5 or 12.5 ms"))?;
        let time = Time::from_decimal(decimal).map_err(fault)?;

        match decimal.mark {
            Some(b'.') => self.note_point(span.clone()),
            Some(_) if could_be_thousands(figure) => {
                _ = self.ambiguous_comma.get_or_insert_with(|| span.clone())
            }
            Some(_) => _ = self.comma.get_or_insert_with(|| span.clone()),
            None => {}
        }
        if let Some(unit) = unit {
            self.note_unit(unit, span);
        }
        if time == Time::ZERO && !decimal.is_zero() {
            self.rounded_to_zero.note(span.start);
        }
        Ok(time)
    }

    /// Notes the unit that a heading gives, and whether it speaks of pings.
    pub fn note_heading(&mut self, text: &str, span: &Span) {
        let heading = Heading::parse(text);
        if let Some(unit) = heading.unit {
            self.note_unit(unit, span);
        }
        if heading.suggests_round_trips() {
            self.round_trip_heading = Some(quoted(text));
        }
    }

    pub fn note_point(&mut self, figure: Span) {
        self.point.get_or_insert(figure);
    }

    fn note_unit(&mut self, unit: TimeUnit, span: &Span) {
        if self.units.iter().all(|(known, _)| *known != unit) {
            self.units.push((unit, span.clone()));
        }
    }

    /// Takes in what was seen in a later part of the same file.
    pub fn absorb(&mut self, later: Figures) {
        for (unit, span) in &later.units {
            self.note_unit(*unit, span);
        }
        self.rounded_to_zero.absorb(later.rounded_to_zero);
        self.minus_ones.absorb(later.minus_ones);
        self.unmeasured.absorb(later.unmeasured);
        self.has_taken_default |= later.has_taken_default;
        self.point = self.point.take().or(later.point);
        self.comma = self.comma.take().or(later.comma);
        self.ambiguous_comma = self.ambiguous_comma.take().or(later.ambiguous_comma);
    }

    /// Checks that the figures agree with each other and with `unit`, which is then theirs.
    /// `commas_are_decimal` where the file's separator shows that.
    pub fn finish(
        self,
        commas_are_decimal: bool,
        unit: &mut Option<TimeUnit>,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let shown = |span: &Span| quoted(self.text[span.clone()].trim_matches('"'));
        let fault = |span: &Span, message: String, help| {
            Err(Error::input(message).at(self.text, span.clone()).with_help(help))
        };

        for (found, span) in &self.units {
            let expected = *unit.get_or_insert(*found);
            if expected != *found {
                let message = format!(
                    "expected every figure in {expected}, as the first with a unit is, found {} in {found}",
                    shown(span)
                );
                return fault(span, message, "convert the figures to one unit");
            }
        }

        let marks_help = "write every figure with a decimal point and no thousands separator";
        match (&self.point, &self.comma, &self.ambiguous_comma) {
            (Some(point), Some(comma), _) | (Some(point), _, Some(comma)) => {
                let message = format!(
                    "expected one decimal mark throughout, found both {} and {}",
                    shown(point),
                    shown(comma)
                );
                return fault(comma, message, marks_help);
            }
            (None, None, Some(comma)) if !commas_are_decimal => {
                let message = format!(
                    "expected a clear number, found {}, whose comma may mark decimals or thousands",
                    shown(comma)
                );
                return fault(comma, message, marks_help);
            }
            _ => {}
        }

        self.warn(warnings);
        Ok(())
    }

    fn warn(&self, warnings: &mut Vec<Warning>) {
        let mut warn = |kind, tally: Tally, noun, message: fn(String, usize) -> String| {
            if let Some((count, line)) = tally.describe(noun, self.text) {
                warnings.push(Warning::new(kind, message(count, line)));
            }
        };
        warn(WarningKind::MissingMeasurement, self.unmeasured, "link", |links, line| {
            format!("left out {links} with no measurement, first on line {line}")
        });
        warn(WarningKind::MissingMeasurement, self.minus_ones, "figure", |figures, line| {
            format!("took {figures} of -1 as no link, first on line {line}")
        });
        warn(WarningKind::Rounding, self.rounded_to_zero, "figure", |figures, line| {
            format!(
                "rounding to nine decimal places made {figures} 0, first on line {line}; use a smaller unit"
            )
        });
    }

    pub fn round_trip_warning(&self) -> Option<Warning> {
        let advice = "but the figures were taken as one way; `--round-trips` halves them";
        let heading = self.round_trip_heading.as_ref()?;
        let message = format!("{heading} suggests round trips, {advice}");
        Some(Warning::new(WarningKind::RoundTrips, message))
    }
}

fn could_be_thousands(figure: &str) -> bool {
    let (whole, fraction) = figure.split_once(',').unwrap_or_default();
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && fraction.bytes().take_while(u8::is_ascii_digit).count() == 3
}
