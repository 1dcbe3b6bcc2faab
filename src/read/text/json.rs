//! JSON taken apart a level at a time, so that numbers keep their digits and errors their place.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::MOST_TITLE_ROWS;
use super::cell::Cell;
use crate::support::{Error, Result, first_few, quoted, span_within};

const MOST_DEPTH: usize = 128;

/// Where the JSON in `text` starts, if there is any. Title and comment lines may stand above it.
pub(crate) fn start_of_json(text: &str) -> Option<usize> {
    let mut rest = text.trim_start();
    // Below the first line, a bracket may just start a row of a table. A table would not end in a
    // bracket too.
    let most_lines = if text.trim_end().ends_with(['}', ']']) { MOST_TITLE_ROWS } else { 1 };
    for _ in 0..most_lines {
        // A name may start with a bracket too, as `[::1]:80` does.
        let inside = rest.strip_prefix(['{', '[']).map(str::trim_start);
        if inside.is_some_and(|inside| {
            inside.is_empty() || inside.starts_with(['"', '\'', '{', '[', '}', ']'])
        }) {
            return Some(text.len() - rest.len());
        }
        rest = rest[rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'))?..].trim_start();
    }
    None
}

/// A file of JSON values.
pub(crate) struct Document<'a> {
    text: &'a str,
    /// The text with each of Python's `NaN` and `Infinity` masked by a number of the same length.
    strict: Cow<'a, str>,
    start: usize,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Result<Document<'a>> {
        let start = start_of_json(text).unwrap_or(0);
        let mut strict = Cow::Borrowed(text);
        let mut depth = 0usize;
        let mut in_string = false;
        let mut bytes = text.bytes().enumerate().skip(start);
        while let Some((at, byte)) = bytes.next() {
            match (byte, in_string) {
                (b'"', _) => in_string = !in_string,
                (b'\\', true) => _ = bytes.next(),
                (b'{' | b'[', false) if depth == MOST_DEPTH => {
                    let expected = format!("JSON nested at most {MOST_DEPTH} deep");
                    return Err(Error::expected(expected, "deeper").at(text, at..at + 1));
                }
                (b'{' | b'[', false) => depth += 1,
                (b'}' | b']', false) => depth = depth.saturating_sub(1),
                (b'N' | b'I', false) => {
                    for (word, mask) in [("NaN", "0e0"), ("Infinity", "0e000000")] {
                        if text[at..].starts_with(word) {
                            strict.to_mut().replace_range(at..at + word.len(), mask);
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(Document { text, strict, start })
    }

    fn whole(&self) -> Value<'_> {
        Value { document: self, raw: &self.strict[self.start..] }
    }

    /// The only value.
    pub fn root(&self) -> Result<Value<'_>> {
        Ok(self.whole().part(self.whole().decode()?))
    }

    /// Every value, as JSON Lines has one after another.
    pub fn values(&self) -> Result<Vec<Value<'_>>> {
        let whole = self.whole();
        let values = serde_json::Deserializer::from_str(whole.raw).into_iter();
        values.map(|raw| Ok(whole.part(raw.map_err(|cause| whole.invalid(&cause))?))).collect()
    }
}

/// Valid JSON within a [`Document`].
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    document: &'a Document<'a>,
    /// A slice of the document's strict text.
    raw: &'a str,
}

/// An object's members in file order, repeats included.
#[derive(Default)]
pub(crate) struct Members<'a>(pub Vec<(Cow<'a, str>, Value<'a>)>);

impl<'a> Members<'a> {
    /// The member with that key, or else with the key in another letter case. A null is no member.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        let exact = self.0.iter().find(|(name, _)| name == key);
        let member =
            exact.or_else(|| self.0.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)));
        member.map(|&(_, value)| value).filter(|value| !value.is_null())
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| &**key)
    }

    pub fn values(&self) -> impl Iterator<Item = Value<'a>> {
        self.0.iter().map(|&(_, value)| value)
    }
}

impl<'a> Value<'a> {
    fn decode<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.raw).map_err(|cause| self.invalid(&cause))
    }

    fn invalid(self, cause: &serde_json::Error) -> Error {
        let text = self.document.text;
        let lines_above = self.raw.split_inclusive('\n').take(cause.line().saturating_sub(1));
        let offset = lines_above.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
        let at =
            text.floor_char_boundary(self.span().start + offset.min(self.raw.trim_end().len()));

        let message = cause.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
        let found = text[at..]
            .split([',', '}', ']', '\n', '\r'])
            .next()
            .filter(|word| !word.is_empty() && !cause.is_eof());
        let found = found.map_or(String::new(), |word| format!(", found {}", quoted(word)));
        Error::input(format!("this is not valid JSON: {reason}{found}")).at(text, at..at + 1)
    }

    fn part(self, raw: &'a RawValue) -> Value<'a> {
        Value { document: self.document, raw: raw.get() }
    }

    pub fn span(self) -> Range<usize> {
        span_within(&self.document.strict, self.raw)
    }

    /// The whole text, in which spans count.
    pub fn text(self) -> &'a str {
        self.document.text
    }

    /// The value as the file has it.
    fn written(self) -> &'a str {
        &self.document.text[self.span()]
    }

    /// The value as a table would hold it. A null is empty.
    pub fn cell(self) -> Result<Cell<'a>> {
        let untrimmed = match self.raw.as_bytes()[0] {
            b'n' => "".into(),
            b'{' => self.written().into(),
            b'[' => self.name().unwrap_or(self.written().into()),
            _ => self.scalar("a value")?,
        };
        Ok(Cell { untrimmed, span: self.span() })
    }

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_nested(self) -> bool {
        self.is_object() || self.is_array()
    }

    /// The items of an array, and none for any other value.
    pub fn items_if_any(self) -> Vec<Value<'a>> {
        if self.is_array() { self.items("").unwrap_or_default() } else { Vec::new() }
    }

    /// Whether it is an array that starts with the given bracket or brace.
    pub fn is_array_of(self, opening: char) -> bool {
        self.raw.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(opening))
    }

    pub fn is_array(self) -> bool {
        self.raw.starts_with('[')
    }

    pub fn unexpected(self, expected: &str) -> Error {
        let found = match self.is_object().then(|| self.decode::<RawMembers>()) {
            Some(Ok(RawMembers(members))) => {
                let keys = members.iter().map(|(key, _)| quoted(key.get().trim_matches('"')));
                format!("an object with the keys [{}]", first_few(keys))
            }
            _ if self.is_array() => "an array".to_owned(),
            _ => quoted(self.written()),
        };
        self.error(format!("expected {expected}, found {found}"))
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.document.text, self.span())
    }

    pub fn members(self, expected: &str) -> Result<Members<'a>> {
        if !self.is_object() {
            return Err(self.unexpected(expected));
        }
        let member = |(key, value)| Ok((self.part(key).scalar(expected)?, self.part(value)));
        let RawMembers(members) = self.decode()?;
        members.into_iter().map(member).collect::<Result<_>>().map(Members)
    }

    pub fn items(self, expected: &str) -> Result<Vec<Value<'a>>> {
        if !self.is_array() {
            return Err(self.unexpected(expected));
        }
        Ok(self.decode::<Vec<&RawValue>>()?.into_iter().map(|item| self.part(item)).collect())
    }

    /// A string's content, or a number or a boolean as it is written.
    pub fn scalar(self, expected: &str) -> Result<Cow<'a, str>> {
        match self.raw.strip_prefix('"') {
            Some(rest) if !rest.contains('\\') => Ok(rest[..rest.len() - 1].into()),
            Some(_) => self.decode::<String>().map(Cow::Owned),
            None if self.is_nested() || self.is_null() => Err(self.unexpected(expected)),
            None => Ok(self.written().into()),
        }
    }

    /// A node's name. NetworkX writes a tuple, such as a grid position, as an array.
    pub fn name(self) -> Result<Cow<'a, str>> {
        const EXPECTED: &str = "the name of a node";
        if self.is_array() {
            let parts = self
                .items(EXPECTED)?
                .into_iter()
                .map(Value::name)
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(format!("({})", parts.join(", ")).into());
        }

        let name = self.scalar(EXPECTED)?;
        if name.trim().is_empty() { Err(self.unexpected(EXPECTED)) } else { Ok(name) }
    }
}

struct RawMembers<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for RawMembers<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(RawMembers(Vec::new()))
    }
}

impl<'a> Visitor<'a> for RawMembers<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
