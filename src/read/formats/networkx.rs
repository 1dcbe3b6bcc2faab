//! NetworkX's own list of links, where each line ends in a Python dict: `a b {'weight': 5}`.

use crate::read::text::{Cell, data_lines};
use crate::read::values::{Member, Reading, Record, records};
use crate::support::{Error, Result, span_within};

/// A line's two ends and its dict.
fn split(line: &str) -> Option<([&str; 2], &str)> {
    let start = line.strip_suffix('}')?.find("{'").or(line.strip_suffix("{}").map(str::len))?;
    let separator = line[..start]
        .chars()
        .next_back()
        .filter(|last| [' ', '\t', ',', ';', '|'].contains(last))?;
    let (from, to) = line[..start].trim_end_matches(separator).split_once(separator)?;
    let (from, to) = (from.trim(), to.trim());
    (!from.is_empty() && !to.is_empty() && !to.contains(separator))
        .then_some(([from, to], &line[start..]))
}

pub(crate) fn has_dicts(text: &str) -> bool {
    data_lines(&text[..text.floor_char_boundary(1 << 16)])
        .next()
        .is_some_and(|line| line.ends_with('}') && (line.contains("{'") || split(line).is_some()))
}

pub(crate) fn read_dicts(reading: &mut Reading) -> Result<()> {
    let text = reading.text;
    let mut links = Vec::new();
    for line in data_lines(text) {
        let Some((ends, dict)) = split(line) else {
            let expected = "two names and a dict, as in `a b {'weight': 5}`";
            let help = "if names have spaces, pass `delimiter=\"\\t\"` to `write_edgelist`";
            return Err(Error::expected_in(text, expected, line).with_help(help));
        };
        links.push((ends.map(|name| reading.builder.add_node(name)), dict));
    }

    let attributes = links.iter().map(|&(ends, dict)| Ok((ends, record(text, dict))));
    records::read_attributes(attributes, reading)
}

fn record<'a>(text: &'a str, dict: &'a str) -> Record<'a> {
    let unquoted = |part: &'a str| part.trim().trim_matches(['\'', '"']);
    let member = |item: &'a str| {
        let mut parts = split_outside_brackets(item, ':');
        let (key, value) = (unquoted(parts.next()?), parts.next()?.trim());
        // NumPy's numbers print as `np.float64(5.0)`.
        let number =
            value.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
        Some(Member {
            key: key.into(),
            value: Cell::within(text, unquoted(number.unwrap_or(value))),
            is_nested: false,
            is_array: false,
        })
    };
    let members =
        split_outside_brackets(&dict[1..dict.len() - 1], ',').filter_map(member).collect();
    Record { span: span_within(text, dict), members }
}

/// Splits at each `separator` that is not within brackets or a string.
fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut is_escaped = false;
    text.split(move |character| {
        match (quote, character) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = Some(open).filter(|&open| open != character),
            (None, '\'' | '"') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && character == separator,
        }
        false
    })
}
