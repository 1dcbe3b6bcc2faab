//! Wording shared by messages and reports.

use std::borrow::Cow;
use std::fmt::Display;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// The text with its control codes and direction overrides spelled out, so that it is safe to show.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// A name with more characters than this is shortened wherever people read it.
const LONGEST_NAME: usize = 64;

/// A name that is safe to show and short enough to read. A long one loses its middle, as names
/// tend to differ at their ends.
pub(crate) fn short_name(name: &str) -> Cow<'_, str> {
    const KEPT: usize = LONGEST_NAME / 2 - 1;
    if name.len() <= LONGEST_NAME {
        return printable(name);
    }
    let boundaries = || name.char_indices().map(|(at, _)| at);
    match (boundaries().nth(LONGEST_NAME), boundaries().nth(KEPT), boundaries().nth_back(KEPT)) {
        (Some(_), Some(start), Some(end)) => {
            format!("{}…{}", printable(&name[..start]), printable(&name[end..])).into()
        }
        _ => printable(name),
    }
}

pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// White space, with the invisible marks that come along in text pasted from a web page.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

/// A user's text for a message: printable, cut short and in backticks.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None if text.is_empty() => "nothing".to_owned(),
        None => format!("`{}`", printable(text)),
    }
}

/// The text as one word of a POSIX shell.
pub(crate) fn for_shell(text: &str) -> Cow<'_, str> {
    // Only a NUL makes quoting fail, and those are allowed here.
    shlex::Quoter::new().allow_nul(true).quote(text).unwrap_or_default()
}

/// A name without its letter case, accents, spaces and punctuation, to compare spellings.
pub(crate) fn loosely(name: &str) -> String {
    name.nfkd()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

pub(crate) fn first_line(text: &str) -> &str {
    text.split(['\n', '\r']).next().unwrap_or(text)
}

/// "1 node", "2 nodes", "1,000 nodes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", or the first few items and how many more there are.
pub(crate) fn first_few(
    items: impl IntoIterator<Item: Display, IntoIter: ExactSizeIterator>,
) -> String {
    const SHOWN: usize = 10;
    first_of(SHOWN, items.into_iter())
}

/// Like [`first_few`], but shows up to `most` items.
pub(crate) fn first_of(most: usize, mut items: impl ExactSizeIterator<Item: Display>) -> String {
    let mut shown = items.by_ref().take(most).map(|item| item.to_string()).collect_vec();
    let last = match items.len() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// Steps kept at each end of a route that is too long to show whole.
const ROUTE_END_STEPS: usize = 8;

/// The start and the end of a route, and the steps between them if it is too long to show.
pub(crate) fn split_route<T>(steps: &[T]) -> [&[T]; 3] {
    if steps.len() <= 3 * ROUTE_END_STEPS {
        return [steps, &[], &[]];
    }
    let (start, rest) = steps.split_at(ROUTE_END_STEPS);
    let (middle, end) = rest.split_at(rest.len() - ROUTE_END_STEPS);
    [start, middle, end]
}

/// "Z0 → Z3 → Z2".
pub(crate) fn route<T>(steps: &[T], name: impl Fn(&T) -> String) -> String {
    let [start, middle, end] = split_route(steps);
    let gap = (!middle.is_empty()).then(|| format!("({} more)", middle.len()));
    start.iter().map(&name).chain(gap).chain(end.iter().map(&name)).join(" → ")
}
