//! The words that may stand for one thing in a file.

/// Lower-case words, with spaces between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Words<'a>(pub &'a str);

impl<'a> Words<'a> {
    pub fn iter(self) -> impl Iterator<Item = &'a str> {
        self.0.split_ascii_whitespace()
    }

    pub fn contains(self, word: &str) -> bool {
        self.iter().any(|own| own == word)
    }
}
