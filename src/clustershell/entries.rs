//! The keys and values that Python's `configparser` hands to ClusterShell as routes.

use std::collections::{HashMap, HashSet};

use super::lines::{DEFAULT_SECTION, Line, LineKind, trim};
use super::objections::Objections;
use crate::support::{Detail, Error, Result, Span, quoted};

/// `configparser` follows `%(KEY)s` through no more values than these.
const MOST_NESTED_VALUES: usize = 10;
/// A few values that refer to each other can stand for a vast text.
const MOST_INSERTED_BYTES: usize = 1 << 24;

pub(super) struct Entry<'a> {
    pub key: &'a str,
    /// It may go on over several lines.
    pub value: String,
    /// Where its first line is.
    pub span: Span,
}

pub(super) struct Entries<'a> {
    /// In ClusterShell's order, which has those of `[DEFAULT]` first.
    pub routes: Vec<Entry<'a>>,
    /// Whether ClusterShell takes all that the file has besides.
    pub is_rest_sound: bool,
}

impl<'a> Entries<'a> {
    /// The routes are in the section `wanted`.
    pub fn read(
        text: &str,
        lines: &[Line<'a>],
        wanted: &str,
        objections: &mut Objections,
    ) -> Result<Entries<'a>> {
        let mut defaults = Vec::new();
        let mut own = Vec::new();
        let mut others = Vec::new();
        let mut sections = HashSet::new();
        let mut keys = HashSet::new();
        let mut is_rest_sound = true;

        for Line { kind, section, whole, span } in lines {
            let content = trim(whole);
            let is_route = [Some(wanted), Some(DEFAULT_SECTION)].contains(section);
            let entries: &mut Vec<Entry> = match *section {
                Some(DEFAULT_SECTION) => &mut defaults,
                _ if is_route => &mut own,
                _ => &mut others,
            };
            let mut object = |what: &str| {
                is_rest_sound &= is_route;
                objections.add(span, what);
            };

            match (kind, *section) {
                (LineKind::Remark, _) => {}
                (_, None) => object("text above the first section"),
                (LineKind::Heading, Some(name)) => {
                    if !sections.insert(name) && name != DEFAULT_SECTION {
                        object("a section for the second time");
                    }
                }
                (LineKind::Continuation, _) => {
                    if let Some(entry) = entries.last_mut() {
                        entry.value += &format!("\n{content}");
                    }
                }
                (LineKind::Entry, Some(name)) => match content.split_once([':', '=']) {
                    Some((key, value)) if !key.is_empty() => {
                        let key = trim(key);
                        if !keys.insert((name, key)) {
                            object(&format!("the key {} for the second time", quoted(key)));
                        }
                        let value = trim(value).to_owned();
                        entries.push(Entry { key, value, span: span.clone() });
                    }
                    _ if is_route => {
                        let expected = "a route that ClusterShell reads, `PARENTS: CHILDREN`";
                        let error = Error::expected(expected, quoted(content));
                        return Err(error.at(text, span.clone()).with_detail(Detail::DoesNotLoad));
                    }
                    _ => object("a line that is no `KEY: VALUE`"),
                },
            }
        }

        let mut routes = over_defaults(own, defaults);
        fill_in_references(text, &mut routes, objections)?;
        Ok(Entries { routes, is_rest_sound })
    }
}

/// An entry takes the place of the default that has its key.
fn over_defaults<'a>(own: Vec<Entry<'a>>, mut entries: Vec<Entry<'a>>) -> Vec<Entry<'a>> {
    let mut place_of: HashMap<_, _> =
        entries.iter().enumerate().map(|(place, entry)| (entry.key, place)).collect();
    for entry in own {
        match place_of.remove(entry.key) {
            Some(place) => entries[place] = entry,
            None => entries.push(entry),
        }
    }
    entries
}

/// In a value, `%(KEY)s` stands for that key's value, and `%%` for `%`.
fn fill_in_references(
    text: &str,
    entries: &mut [Entry],
    objections: &mut Objections,
) -> Result<()> {
    if !entries.iter().any(|entry| entry.value.contains('%')) {
        return Ok(());
    }

    let values = entries.iter().map(|entry| (entry.key, entry.value.clone())).collect();
    let mut inserted_bytes = 0;
    for entry in entries {
        let filled = filled_in(&entry.value, &values, 1, &mut inserted_bytes);
        if inserted_bytes > MOST_INSERTED_BYTES {
            let expected = format!("at most {MOST_INSERTED_BYTES} bytes from `%(KEY)s` in all");
            return Err(Error::expected(expected, "more").at(text, entry.span.clone()));
        }
        match filled {
            Some(value) => entry.value = value,
            None => objections.add(&entry.span, "a `%`"),
        }
    }
    Ok(())
}

/// `None` if `configparser` refuses the value, or too many bytes have been inserted.
fn filled_in(
    mut value: &str,
    values: &HashMap<&str, String>,
    depth: usize,
    inserted_bytes: &mut usize,
) -> Option<String> {
    let mut filled = String::new();
    while let Some((before, after)) = value.split_once('%') {
        if depth > MOST_NESTED_VALUES || *inserted_bytes > MOST_INSERTED_BYTES {
            return None;
        }
        filled.push_str(before);

        if let Some(rest) = after.strip_prefix('%') {
            filled.push('%');
            value = rest;
        } else {
            let (key, rest) = after.strip_prefix('(')?.split_once(')')?;
            let inserted = values.get(key)?;
            *inserted_bytes += inserted.len();
            filled += &filled_in(inserted, values, depth + 1, inserted_bytes)?;
            value = rest.strip_prefix('s')?;
        }
    }
    Some(filled + value)
}
