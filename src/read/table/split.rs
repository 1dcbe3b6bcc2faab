//! Splitting text into rows and cells, each with its place in the text.
//!
//! `csv_core` reads quoted cells. Unquoted ones are cut here: they are the hot path of a long list
//! of links, and no CSV reader splits on runs of spaces or gives a cell's position.

use std::borrow::Cow;

use super::rule::is_rule;
use crate::read::text::{Cell, filled, unit_named};
use crate::support::{Decimal, Error, Result, first_line};

const MOST_COLUMNS: usize = 100_000;

/// The byte between cells. A space stands for any run of white space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Separator(pub u8);

impl Separator {
    pub const SPACES: Separator = Separator(b' ');
    pub const SEMICOLON: Separator = Separator(b';');
    /// The rarer in names and numbers, the earlier.
    pub const ALL: [Separator; 5] =
        [Separator(b'\t'), Self::SEMICOLON, Separator(b','), Separator(b'|'), Self::SPACES];
}

pub(crate) struct Splitter<'a> {
    /// The whole text up to the end of the rows wanted, so that spans and lines are the file's.
    text: &'a str,
    at: usize,
    separator: Separator,
    /// The bytes that can end an unquoted cell.
    is_stop: [bool; 256],
    quoted_reader: Option<Box<csv_core::Reader>>,
    /// Where the `#` comments passed so far start.
    pub comments: Vec<usize>,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, start: usize, separator: Separator) -> Splitter<'a> {
        let is_stop = std::array::from_fn(|byte| match byte as u8 {
            b'\n' | b'\r' => true,
            b'\t' | 0xc2 if separator == Separator::SPACES => true,
            byte => byte == separator.0,
        });
        Splitter { text, at: start, separator, is_stop, quoted_reader: None, comments: Vec::new() }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// Reads the next row that is neither a comment nor a rule, and has something in it or at least
    /// `empty_width` empty cells. False at the end of the text.
    #[inline]
    pub fn next_into(&mut self, row: &mut Vec<Cell<'a>>, empty_width: usize) -> Result<bool> {
        while self.at < self.text.len() {
            row.clear();
            let content = self.after_padding(self.at);
            let is_comment = self.is_comment(content);
            if is_comment || self.is_rule(content) {
                if is_comment {
                    self.comments.push(content);
                }
                let line = memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[content..]);
                self.at = line.map_or(self.text.len(), |len| content + len + 1);
                continue;
            }
            self.read_cells(row)?;
            if !filled(row).is_empty() || row.len() >= empty_width {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Collections of graphs that are split by white space mark comments with `%`.
    #[inline]
    fn is_comment(&self, start: usize) -> bool {
        match self.text.as_bytes()[start..] {
            [b'#', ..] => true,
            [b'%'] | [b'%', b' ' | b'%' | b'\n' | b'\r', ..] => {
                self.separator.0.is_ascii_whitespace()
            }
            _ => false,
        }
    }

    #[inline]
    fn is_rule(&self, start: usize) -> bool {
        // The first test spares nearly every row the second.
        self.text
            .as_bytes()
            .get(start)
            .is_some_and(|first| !first.is_ascii_alphanumeric() && *first != b'"')
            && is_rule(first_line(&self.text[start..]))
    }

    #[inline]
    fn read_cells(&mut self, row: &mut Vec<Cell<'a>>) -> Result<()> {
        let bytes = self.text.as_bytes();
        let by_spaces = self.separator == Separator::SPACES;
        loop {
            let content = self.after_padding(self.at);
            if bytes.get(content) == Some(&b'"') {
                row.push(self.quoted_cell(content)?);
            } else {
                let start = if by_spaces { content } else { self.at };
                self.at = self.next_stop(content);
                if !by_spaces || self.at > start {
                    row.push(Cell {
                        untrimmed: Cow::Borrowed(&self.text[start..self.at]),
                        span: content..self.at,
                    });
                }
            }
            match bytes.get(self.at) {
                None | Some(b'\n' | b'\r') => break,
                Some(_) if row.len() == MOST_COLUMNS => {
                    let expected = format!("at most {MOST_COLUMNS} columns");
                    return Err(Error::expected(expected, "more").at(self.text, content..self.at));
                }
                Some(_) => self.at += usize::from(!by_spaces),
            }
        }
        self.at += 1;
        if by_spaces && row.len() > 3 {
            self.join_units(row);
        }
        Ok(())
    }

    #[inline]
    fn after_padding(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            match bytes.get(at) {
                Some(b' ') => at += 1,
                Some(b'\t') if self.separator.0 != b'\t' => at += 1,
                Some(0xc2) if bytes[at + 1] == 0xa0 => at += 2,
                _ => return at,
            }
        }
    }

    #[inline]
    fn next_stop(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        // Of the characters that start with 0xc2, only the non-breaking space is a stop.
        while bytes.get(at).is_some_and(|&byte| {
            !self.is_stop[byte as usize] || (byte == 0xc2 && bytes[at + 1] != 0xa0)
        }) {
            at += 1;
        }
        at
    }

    fn quoted_cell(&mut self, start: usize) -> Result<Cell<'a>> {
        let bytes = self.text.as_bytes();
        // A quote inside the cell is doubled, so the cell ends at an even count of them.
        let mut closings =
            memchr::memchr_iter(b'"', &bytes[start..]).skip(1).step_by(2).map(|at| start + at + 1);
        let Some(end) = closings.find(|&end| bytes.get(end) != Some(&b'"')) else {
            return Err(Error::input("expected a closing quote, found the end of the file")
                .at(self.text, start..start + 1));
        };

        self.at = if self.separator == Separator::SPACES { end } else { self.after_padding(end) };
        let stop = self.next_stop(self.at);
        if stop > self.at {
            let expected = "a separator after the closing quote";
            let found = &self.text[self.at..stop];
            let help = "a quote inside a quoted cell is doubled";
            return Err(Error::expected_in(self.text, expected, found).with_help(help));
        }

        let inside = &self.text[start + 1..end - 1];
        if !inside.contains('"') {
            return Ok(Cell { untrimmed: inside.into(), span: start..end });
        }

        let reader = self.quoted_reader.get_or_insert_with(|| Box::new(csv_core::Reader::new()));
        reader.reset();
        let mut unquoted = vec![0; end - start];
        let (_, _, len) = reader.read_field(&bytes[start..end], &mut unquoted);
        Ok(Cell {
            untrimmed: String::from_utf8_lossy(&unquoted[..len]).into_owned().into(),
            span: start..end,
        })
    }

    /// Makes one cell of `12.5 ms`. The second cell of a link may be a node called `s`, so there
    /// a unit counts only in a row that is longer than a link and has another.
    fn join_units(&self, row: &mut Vec<Cell<'a>>) {
        let units = row.iter().filter(|cell| unit_named(cell.text()).is_some()).count();
        if units == 0 {
            return;
        }

        let mut index = 0;
        let mut joined = Vec::new();
        while let Some(cell) = row.get(index) {
            let is_number = matches!(Decimal::parse(cell.text()), Some((_, "")));
            let may_have_unit = is_number && (index > 0 || (row.len() > 4 && units > 1));
            match row.get(index + 1) {
                Some(unit) if may_have_unit && unit_named(unit.text()).is_some() => {
                    let span = cell.span.start..unit.span.end;
                    joined.push(Cell { untrimmed: self.text[span.clone()].into(), span });
                    index += 1;
                }
                _ => joined.push(cell.clone()),
            }
            index += 1;
        }
        *row = joined;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn reads_whatever_the_csv_crate_writes() {
        let mut random = Random::new(5);
        for style in [csv::QuoteStyle::Necessary, csv::QuoteStyle::Always] {
            let mut cell = || random.text(5, &['a', 'é', '£', ';', ',', '"', '\n', '\r', '#', ' ']);
            let table: Vec<[String; 3]> =
                (0..2000).map(|_| [cell(), "x".to_owned(), cell()]).collect();
            let mut writer = csv::WriterBuilder::new()
                .delimiter(b';')
                .comment(Some(b'#'))
                .quote_style(style)
                .from_writer(Vec::new());
            for row in &table {
                writer.write_record(row).unwrap();
            }
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();

            let mut rows = Splitter::new(&text, 0, Separator::SEMICOLON);
            let mut row = Vec::new();
            for expected in &table {
                assert!(rows.next_into(&mut row, usize::MAX).unwrap());
                assert_eq!(row.iter().map(|cell| &*cell.untrimmed).collect::<Vec<_>>(), expected);
            }
            assert!(!rows.next_into(&mut row, usize::MAX).unwrap());
        }
    }
}
