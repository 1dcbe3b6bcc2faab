//! The words of a contest file, without its white space, comments and title.

use std::ops::Range;

use crate::support::{is_blank, line_of};

#[derive(Clone)]
pub(crate) struct Word {
    pub span: Range<usize>,
    pub line: usize,
    /// Its value, if it is all digits. Too large a value is held at `u64::MAX`.
    pub number: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct Words<'a> {
    pub text: &'a str,
    at: usize,
    line: usize,
}

/// More lines than this above the first number are not a title.
const MOST_TITLE_LINES: usize = 10;

impl<'a> Words<'a> {
    pub fn from_top(text: &'a str) -> Words<'a> {
        Words { text, at: 0, line: 1 }
    }

    /// The words from `n` on.
    pub fn below_title(text: &'a str) -> Words<'a> {
        let data = Words::of_data(text);
        data.with_count_above().unwrap_or(data)
    }

    /// The words from the number that ends the text above these, as in `Input: 3` or `n=3`. That number
    /// is taken for `n` only if it is followed by exactly one whole line for each node.
    pub fn with_count_above(&self) -> Option<Words<'a>> {
        let mut rest = self.clone().peekable();
        let above = self.text[..rest.peek()?.span.start].trim_end();
        let at = above.trim_end_matches(|character: char| character.is_ascii_digit()).len();
        let last_node: u64 = above[at..].parse().ok()?;

        for _ in 0..=last_node {
            let line = rest.next().filter(|lag| lag.number.is_some())?.line;
            let mut on_line = std::iter::from_fn(|| rest.next_if(|word| word.line == line));
            let count = on_line.next()?.number?;
            let is_node = |contact: Word| contact.number.is_some_and(|node| node <= last_node);
            if on_line.try_fold(0, |listed, contact| is_node(contact).then_some(listed + 1))?
                != count
            {
                return None;
            }
        }

        let has_ended = rest.next().is_none_or(|word| word.number.is_none());
        has_ended.then(|| Words { text: self.text, at, line: line_of(self.text, at) })
    }

    /// The words from the first line that starts as data does.
    pub fn of_data(text: &'a str) -> Words<'a> {
        let from_top = Words::from_top(text);
        let mut words = from_top.clone();
        for _ in 0..=MOST_TITLE_LINES {
            let from_here = words.clone();
            let Some(first) = words.next() else { break };
            let first_text = text[first.span.clone()].trim_start_matches(['-', '+', '.']);
            let starts_as_data =
                first_text.starts_with(|character: char| character.is_ascii_digit());
            let rest = words.skip_line();
            // "2005 Stage 2" is a title only above a lone `n`. Anywhere else it is data with stray
            // text.
            let has_text = rest.split('#').take(1).any(|data| data.contains(char::is_alphabetic));
            if starts_as_data && !(has_text && words.clone().starts_with_lone_number()) {
                return from_here;
            }
        }
        from_top
    }

    /// Whether the next word is a number with nothing else on its line.
    pub fn starts_with_lone_number(mut self) -> bool {
        self.next().is_some_and(|first| {
            first.number.is_some() && self.next().is_none_or(|next| next.line > first.line)
        })
    }

    fn skip_line(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let len = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// Finishes a word that is not a short number followed by plain white space.
    #[cold]
    fn unusual_word(&mut self, start: usize) -> Word {
        let rest = &self.text[start..];
        let ends_word = |character| is_blank(character) || character == '#';
        let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
        self.at = start + word.len();
        let all_digits = word.bytes().all(|byte| byte.is_ascii_digit());
        Word {
            span: start..self.at,
            line: self.line,
            number: all_digits.then(|| word.parse().unwrap_or(u64::MAX)),
        }
    }
}

impl Iterator for Words<'_> {
    type Item = Word;

    #[inline(always)]
    fn next(&mut self) -> Option<Word> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' => {}
                b'0'..=b'9' => break,
                b'\n' => self.line += 1,
                b'\r' => self.line += usize::from(bytes.get(self.at + 1) != Some(&b'\n')),
                b'#' => {
                    self.skip_line();
                    continue;
                }
                _ => match self.text[self.at..].chars().next()? {
                    blank if is_blank(blank) => self.at += blank.len_utf8() - 1,
                    _ => return Some(self.unusual_word(self.at)),
                },
            }
            self.at += 1;
        }

        let start = self.at;
        let mut end = self.at;
        let mut number = 0u64;
        while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
            number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        if end - start > 19 || !bytes.get(end).is_none_or(u8::is_ascii_whitespace) {
            return Some(self.unusual_word(start));
        }
        self.at = end;
        Some(Word { span: start..end, line: self.line, number: Some(number) })
    }
}
