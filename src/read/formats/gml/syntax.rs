//! GML's syntax: keys with values, where a value is a word, a string or a block in brackets.

use std::ops::Range;

use crate::read::text::Cell;
use crate::read::values::{Member, Record};
use crate::support::{Error, Result, quoted, span_within};

const MOST_DEPTH: usize = 128;

/// The pairs of one block, or of the whole file.
#[derive(Clone)]
pub(super) struct Pairs<'a> {
    text: &'a str,
    rest: &'a str,
    /// How many blocks are open around these pairs.
    depth: usize,
}

impl<'a> Pairs<'a> {
    pub fn of_file(text: &'a str, start: usize) -> Pairs<'a> {
        Pairs { text, rest: &text[start..], depth: 0 }
    }

    /// The pairs inside a block that these pairs have given.
    pub fn inside(&self, block: &Range<usize>) -> Pairs<'a> {
        Pairs {
            text: self.text,
            rest: &self.text[block.start + 1..block.end - 1],
            depth: self.depth + 1,
        }
    }

    pub fn record(&self, block: &Range<usize>) -> Result<Record<'a>> {
        Ok(Record { span: block.clone(), members: self.inside(block).collect::<Result<_, _>>()? })
    }

    fn fault(&self, expected: &str, token: Option<&str>) -> Error {
        let found = token.map_or("the end of the block or file".to_owned(), quoted);
        Error::expected(expected, found).at_part(self.text, token.unwrap_or(self.rest))
    }

    /// The next bracket, string or word. A comment runs from `#` to the end of its line.
    fn token(&mut self) -> Result<Option<&'a str>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest =
                self.rest[self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())..].trim_start();
        }

        let ends_word = |next: char| next.is_whitespace() || matches!(next, '[' | ']' | '"');
        let len = match self.rest.as_bytes() {
            [] => return Ok(None),
            [b'[' | b']', ..] => 1,
            [b'"', rest @ ..] => {
                memchr::memchr(b'"', rest)
                    .ok_or_else(|| self.fault("a string that ends in a quote", Some(self.rest)))?
                    + 2
            }
            _ => self.rest.find(ends_word).unwrap_or(self.rest.len()),
        };
        let (token, rest) = self.rest.split_at(len);
        self.rest = rest;
        Ok(Some(token))
    }

    /// Passes over a block whose `opening` bracket was the last token.
    fn skip_block(&mut self, opening: &'a str) -> Result<Cell<'a>> {
        let start = span_within(self.text, opening).start;
        let mut open = 1;
        while open > 0 {
            match self.token()? {
                Some(deeper @ "[") if self.depth + open == MOST_DEPTH => {
                    return Err(self
                        .fault(&format!("blocks nested at most {MOST_DEPTH} deep"), Some(deeper)));
                }
                Some("[") => open += 1,
                Some("]") => open -= 1,
                Some(_) => {}
                None => {
                    let message = "expected a `]` to close this block, found the end of the file";
                    return Err(Error::input(message).at(self.text, start..start + 1));
                }
            }
        }
        let end = span_within(self.text, self.rest).start;
        Ok(Cell::within(self.text, &self.text[start..end]))
    }

    fn pair(&mut self) -> Result<Option<Member<'a>>> {
        let Some(key) = self.token()? else { return Ok(None) };
        if !key.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(self.fault("a key", Some(key)));
        }
        let (value, is_nested) = match self.token()? {
            token @ (None | Some("]")) => {
                return Err(self.fault(&format!("a value for {}", quoted(key)), token));
            }
            Some(opening @ "[") => (self.skip_block(opening)?, true),
            Some(string) if string.starts_with('"') => {
                let untrimmed = html_escape::decode_html_entities(&string[1..string.len() - 1]);
                (Cell { untrimmed, ..Cell::within(self.text, string) }, false)
            }
            Some(word) => (Cell::within(self.text, word), false),
        };
        Ok(Some(Member { key: key.into(), value, is_nested, is_array: false }))
    }
}

impl<'a> Iterator for Pairs<'a> {
    type Item = Result<Member<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.pair().transpose()
    }
}
