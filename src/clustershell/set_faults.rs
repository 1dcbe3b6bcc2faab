//! Whether ClusterShell's parser takes the text of a node set. Our own parser reads some sets that
//! ClusterShell refuses, such as `n[08-101]`, and cannot read some that it takes, such as `n[-3-5]`.

use super::lines::trim;
use super::node_set::OPERATORS;
use super::ranges::split_outside_ranges;

/// ClusterShell refuses a greater number anywhere in a name.
const GREATEST_NUMBER: f64 = 1e100;
/// The ends of a range must be closer than this, whatever its step.
const WIDEST_RANGE: f64 = 1e9;

const NO_NUMBER: SetFault = SetFault::Refused("brackets that hold no range");
const UNEVEN_PADDING: SetFault = SetFault::Refused("a range that outgrows its padding");
const TOO_GREAT: SetFault = SetFault::Refused("too great a number");

#[derive(Clone, Copy)]
pub(super) enum SetFault {
    /// ClusterShell refuses the set, because it has this.
    Refused(&'static str),
    /// ClusterShell takes the set, but for other hosts than it seems to name. This was expected.
    OtherHosts(&'static str),
}

/// A refusal comes before any other fault.
pub(super) fn fault_of(set: &str) -> Option<SetFault> {
    // Python reads the digits of every script as numbers, and ClusterShell writes them back in ASCII.
    if set.contains(|character: char| character.is_numeric() && !character.is_ascii()) {
        return Some(SetFault::OtherHosts("only the digits 0 to 9"));
    }

    let set = trim(set);
    let mut other_hosts = None;
    for part in split_outside_ranges(set, |character| OPERATORS.contains(&character)) {
        let term = trim(part.strip_suffix(OPERATORS).unwrap_or(part));
        if term.is_empty() || set.ends_with(OPERATORS) {
            return Some(SetFault::Refused("an operator with nothing on one side"));
        }
        match check_term(term) {
            Ok(false) => {}
            Ok(true) => other_hosts = Some("numbers of one length in brackets that follow a digit"),
            Err(refusal) => return Some(refusal),
        }
    }
    other_hosts.map(SetFault::OtherHosts)
}

/// Says whether ClusterShell finds more hosts in the term than it seems to name.
fn check_term(mut term: &str) -> Result<bool, SetFault> {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut has_more_hosts = false;

    while let Some((before, rest)) = term.split_once('[') {
        check_outside(before)?;
        let (inside, after) = rest.split_once(']').ok_or(SetFault::Refused("a `[` with no `]`"))?;
        term = after.trim_start_matches(is_digit);
        if term.starts_with('[') {
            return Err(SetFault::Refused("two ranges with nothing between them"));
        }

        // ClusterShell moves the digits on both sides into the brackets.
        let leading = &before[before.trim_end_matches(is_digit).len()..];
        let trailing = &after[..after.len() - term.len()];
        let ranges = ranges_in(inside, trailing)?;

        if !leading.is_empty() {
            has_more_hosts |= check_leading_digits(leading, &ranges)?;
        }
    }

    check_outside(term)?;
    Ok(has_more_hosts)
}

/// ClusterShell joins neighbouring numbers into ranges, and writes the `leading` digits before each end
/// and each minus sign. So `n1[9,10]` becomes `n[19-110]`. This says whether hosts are added in that way.
fn check_leading_digits(leading: &str, ranges: &[Range]) -> Result<bool, SetFault> {
    let has = |number, digits| ranges.iter().any(|range| range.has(number, digits));
    let is_padded = leading.starts_with('0');

    // It cannot make a range that ends at -1.
    let ends_at_minus_one = has(-1.0, 1) && !has(0.0, 1);
    if ends_at_minus_one || (is_padded && ranges.iter().any(|range| range.first < 0.0)) {
        return Err(SetFault::Refused("digits before a number below zero"));
    }

    let changes_length = (1..=f64::DIGITS as usize).any(|digits| {
        let power = 10_f64.powi(digits as i32);
        has(power - 1.0, digits) && has(power, digits + 1)
    });
    if changes_length && is_padded { Err(UNEVEN_PADDING) } else { Ok(changes_length) }
}

/// Checks text that stands outside brackets.
fn check_outside(text: &str) -> Result<(), SetFault> {
    if text.contains(']') {
        return Err(SetFault::Refused("a `]` with no `[`"));
    }
    let mut numbers = text.split(|character: char| !character.is_ascii_digit()).filter_map(integer);
    if numbers.any(|number| number > GREATEST_NUMBER) { Err(TOO_GREAT) } else { Ok(()) }
}

/// The ranges in a pair of brackets, with the `trailing` digits added to each of their ends.
fn ranges_in(inside: &str, trailing: &str) -> Result<Vec<Range>, SetFault> {
    if trailing.is_empty() {
        return inside.split(',').map(Range::parse).collect();
    }
    if inside.contains('/') {
        return Err(SetFault::Refused("digits after a range with a step"));
    }

    let mut ranges = Vec::new();
    for range in inside.split(',') {
        let mut longer = range.replace('-', &format!("{trailing}-")) + trailing;
        if range.contains('-') {
            longer += &format!("/1{}", "0".repeat(trailing.len()));
        }
        ranges.push(Range::parse(&longer)?);
    }
    Ok(ranges)
}

/// Python's integers have no limit, so these are floats, which are exact for any likely host.
struct Range {
    first: f64,
    last: f64,
    step: f64,
    /// The width to which numbers are padded, or 0.
    padding: usize,
}

impl Range {
    fn parse(text: &str) -> Result<Range, SetFault> {
        let text = trim(text);
        let (ends, step) = text.split_once('/').unwrap_or((text, "1"));
        let step = integer(step).ok_or(NO_NUMBER)?;

        // A dash may also be a minus sign, and ClusterShell ignores whatever stands before one.
        let parts: Vec<_> = ends.split('-').map(trim).collect();
        let ([first, last], [first_sign, last_sign]) = match parts[..] {
            [_] if step != 1.0 => return Err(SetFault::Refused("a step with no range")),
            [_] => ([ends, ends], [1.0, 1.0]),
            ["", only] => ([only, only], [-1.0, -1.0]),
            [first, last] => ([first, last], [1.0, 1.0]),
            [_, first, last] => ([first, last], [-1.0, 1.0]),
            [_, first, _, last] => ([first, last], [-1.0, -1.0]),
            _ => return Err(NO_NUMBER),
        };

        let is_padded = first.len() > 1 && (first.starts_with('0') || integer(first) == Some(0.0));
        let range = Range {
            first: first_sign * end_of_range(first)?,
            last: last_sign * end_of_range(last)?,
            step,
            padding: if is_padded { first.len() } else { 0 },
        };

        let is_last_padded = last.starts_with('0') && range.last != 0.0;
        if (is_padded || is_last_padded) && first.len() != last.len() {
            return Err(UNEVEN_PADDING);
        }
        if is_padded && first_sign < 0.0 {
            return Err(SetFault::Refused("a padded number below zero"));
        }
        if range.first > range.last || step < 1.0 {
            return Err(SetFault::Refused("a range that does not count upwards"));
        }
        if range.last.abs() > GREATEST_NUMBER {
            return Err(TOO_GREAT);
        }
        if range.last + 1.0 - range.first >= WIDEST_RANGE {
            return Err(SetFault::Refused("a range that spans a billion numbers"));
        }
        Ok(range)
    }

    /// Whether the range has the `number`, and writes it with just its own `digits`.
    fn has(&self, number: f64, digits: usize) -> bool {
        self.padding <= digits
            && (self.first..=self.last).contains(&number)
            && (number - self.first) % self.step == 0.0
    }
}

/// ClusterShell reads a number a second time without its padding, unless it is zero.
fn end_of_range(text: &str) -> Result<f64, SetFault> {
    let number = integer(text).ok_or(NO_NUMBER)?;
    if number == 0.0 { Ok(number) } else { integer(text.trim_start_matches('0')).ok_or(NO_NUMBER) }
}

/// A number that is not negative, as Python's `int` reads it: `+1` and `1_000` are numbers too.
fn integer(text: &str) -> Option<f64> {
    let text = text.trim();
    let digits = text.strip_prefix('+').unwrap_or(text);
    let is_plain = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if digits.split('_').all(is_plain) { digits.replace('_', "").parse().ok() } else { None }
}
