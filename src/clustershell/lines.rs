//! The lines of a `topology.conf`, as Python's `configparser` tells them apart.

use crate::support::{Span, span_within};

/// Every other section has the entries of this one too.
pub(super) const DEFAULT_SECTION: &str = "DEFAULT";

pub(super) struct Line<'a> {
    pub kind: LineKind,
    /// The section that the line opens or stands in.
    pub section: Option<&'a str>,
    pub whole: &'a str,
    /// Where the line is, without the white space at its ends.
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineKind {
    /// A comment, or a blank line.
    Remark,
    Heading,
    /// The first line of a key and its value.
    Entry,
    Continuation,
}

/// Python also takes the four separators of ASCII for white space.
fn is_space(character: char) -> bool {
    character.is_whitespace() || ('\x1c'..='\x1f').contains(&character)
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// The section that a line opens. What follows the last `]` is ignored.
pub(super) fn section_of(line: &str) -> Option<&str> {
    let inside = trim(line).strip_prefix('[')?;
    Some(&inside[..inside.rfind(']')?]).filter(|name| !name.is_empty())
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut section = None;
    // A line that is indented further than the last entry continues that entry.
    let mut entry_indent = None;

    for whole in text.lines().flat_map(|line| line.split('\r')) {
        let content = trim(whole);
        let indent = whole.chars().take_while(|&character| is_space(character)).count();
        let kind = if content.is_empty() || content.starts_with(['#', ';']) {
            LineKind::Remark
        } else if entry_indent.is_some_and(|entry_indent| indent > entry_indent) {
            LineKind::Continuation
        } else if let Some(name) = section_of(content) {
            section = Some(name);
            entry_indent = None;
            LineKind::Heading
        } else {
            entry_indent = section.map(|_| indent);
            LineKind::Entry
        };
        lines.push(Line { kind, section, whole, span: span_within(text, content) });
    }
    lines
}
