//! Text that stands where a node's name would, and is no name: a date, a time or punctuation.

use super::figures::is_figure;
use crate::read::text::Cell;
use crate::support::{Error, Result, quoted};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// What programs print for an empty cell. `NA` is left out, as it is also a region.
const MARKS_FOR_NOTHING: [&str; 8] = ["NaN", "nan", "NULL", "null", "None", "<NA>", "N/A", "#N/A"];

/// Refuses a `cell` of the `text` that is no name.
pub(crate) fn check_name(text: &str, cell: &Cell) -> Result<()> {
    match text[cell.span.clone()].starts_with('"') {
        true => check_quoted_name(text, cell),
        false => {
            kind_of_non_name(cell.text()).map_or(Ok(()), |kind| Err(not_a_name(text, cell, kind)))
        }
    }
}

/// Punctuation in quotes is meant as a name, and is nothing that was left over between the cells.
pub(super) fn check_quoted_name(text: &str, cell: &Cell) -> Result<()> {
    let name = cell.text();
    match kind_of_non_name(name) {
        Some(kind) if !is_punctuation(name) && !is_marked_figure(name) => {
            Err(not_a_name(text, cell, kind))
        }
        _ => Ok(()),
    }
}

pub(crate) fn not_a_name(text: &str, cell: &Cell, kind: &str) -> Error {
    let found = format!("{kind}, {}", quoted(cell.text()));
    Error::expected("a node's name", found).at(text, cell.span.clone())
}

/// What `text` is, if it is no name. Each reader has its own error for an empty cell.
#[inline]
pub(crate) fn kind_of_non_name(text: &str) -> Option<&'static str> {
    // Nearly every name is one of these, so a long list is spared the other tests.
    let is_plain = match text.as_bytes() {
        [b'a'..=b'z', .., last] => last.is_ascii_digit(),
        bytes => bytes.iter().all(u8::is_ascii_digit),
    };
    if is_plain { None } else { kind_by_every_test(text) }
}

fn kind_by_every_test(text: &str) -> Option<&'static str> {
    if MARKS_FOR_NOTHING.contains(&text) {
        Some("a mark for an empty cell")
    } else if is_punctuation(text) {
        Some("punctuation")
    } else if text.ends_with('…') || text.ends_with("...") {
        Some("one that was cut short")
    } else if is_marked_figure(text) {
        Some("a figure with punctuation")
    } else {
        is_date_or_time(text).then_some("a date or a time")
    }
}

fn is_punctuation(text: &str) -> bool {
    let is_mark = |character: char| {
        let is_dash_or_box = matches!(character, '\u{2010}'..='\u{2027}' | '\u{2500}'..='\u{257f}');
        character.is_ascii_punctuation() || character == ' ' || is_dash_or_box
    };
    text.chars().all(is_mark)
}

/// Whether `text` is like `{30` or `3.5;`. `(0,1)` and R's `[1,]` are names.
fn is_marked_figure(text: &str) -> bool {
    let opened = text.trim_start_matches(['[', '{', '(']);
    let bare = opened.trim_end_matches([']', '}', ')', ';', '&', '\\', ' ']);
    (opened.len() < text.len()) != (bare.len() < opened.len()) && is_figure(bare)
}

/// Whether `text` could tell when something was measured. One host may be called `May`, but not most.
pub(crate) fn may_be_moment(text: &str) -> bool {
    is_date_or_time(text)
        || is_month(text)
        || WEEKDAYS.iter().any(|day| day.get(..text.len().max(3)) == Some(text))
}

/// `9am` or `11PM`.
fn is_hour(text: &str) -> bool {
    let hour = ["am", "pm", "AM", "PM"].iter().find_map(|half| text.strip_suffix(half));
    hour.is_some_and(|hour| is_within(hour.trim_end(), 1, 12))
}

fn is_month(word: &str) -> bool {
    MONTHS.iter().any(|month| {
        month.get(..word.len().max(3)).is_some_and(|start| start.eq_ignore_ascii_case(word))
    }) && word.starts_with(char::is_uppercase)
}

fn is_date_or_time(text: &str) -> bool {
    match text.as_bytes() {
        [b'0'..=b'9', ..] => {
            starts_with_date(text)
                || is_hour(text)
                || is_clock_time(text)
                || has_month_and_day(text)
        }
        [b'A'..=b'Z', ..] => has_month_and_day(text),
        _ => false,
    }
}

pub(crate) fn is_year(digits: &str) -> bool {
    digits.len() == 4 && is_within(digits, 1970, 2099)
}

fn is_within(digits: &str, least: u32, most: u32) -> bool {
    digits.bytes().all(|byte| byte.is_ascii_digit())
        && digits.parse().is_ok_and(|number| (least..=most).contains(&number))
}

/// `2025-03-01`, `1.3.2025`, `03/01/25` or `2025-03`, with or without a time after it.
fn starts_with_date(text: &str) -> bool {
    let date = text.split([' ', 'T', '_', ',']).next().unwrap_or(text);
    let is_day = |digits: &str| digits.len() <= 2 && is_within(digits, 1, 31);
    let Some(mark) = date.chars().find(|mark| ['-', '/', '.'].contains(mark)) else { return false };
    let mut parts = date.split(mark);
    match [(); 4].map(|()| parts.next()) {
        [Some(year), Some(month), None, _] => {
            mark == '-' && is_year(year) && month.len() == 2 && is_within(month, 1, 12)
        }
        [Some(first), Some(second), Some(third), None] => {
            // A port of a switch is like `1/2/24`, so a short year needs a padded day and month.
            let has_short_year =
                mark == '/' && date.len() == 8 && first.len() == 2 && second.len() == 2;
            is_day(second)
                && ((is_year(first) && is_day(third))
                    || (is_day(first) && (is_year(third) || has_short_year)))
        }
        _ => false,
    }
}

/// `10:05`, `9:00`, `10:05:30.25` or `9:30 pm`. A socket and a core, such as `0:12`, are no time.
fn is_clock_time(text: &str) -> bool {
    let (clock, rest) =
        text.split_at(text.find([' ', '.', 'Z', '+', 'a', 'p']).unwrap_or(text.len()));
    let is_sixtieth = |digits: &str| digits.len() == 2 && is_within(digits, 0, 59);
    let is_half_day = ["am", "pm"].iter().any(|half| rest.trim().eq_ignore_ascii_case(half));
    let mut parts = clock.split(':');
    match [(); 4].map(|()| parts.next()) {
        [Some(hour), Some(minute), second, None] => {
            let is_marked = match second {
                Some(second) => is_sixtieth(second),
                None => {
                    is_half_day || (rest.is_empty() && (hour.len() == 2 || minute.starts_with('0')))
                }
            };
            hour.len() <= 2 && is_within(hour, 0, 24) && is_sixtieth(minute) && is_marked
        }
        _ => false,
    }
}

/// `1 Mar 2025`, `01-Mar-25` or `Sat, March 1, 2025 10:00`. `mar-1` may be a host.
fn has_month_and_day(text: &str) -> bool {
    let words = || text.split([' ', '-', '/', ',']).filter(|word| !word.is_empty());
    let is_number = |word: &&str| word.starts_with(|first: char| first.is_ascii_digit());
    (words().filter(is_number).count() > 1 || words().any(is_year)) && words().any(is_month)
}
