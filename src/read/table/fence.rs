//! A Markdown code fence around a text.

use super::{MOST_TITLE_ROWS, printed};
use crate::read::text::lines;
use crate::support::{Warning, WarningKind, line_of, span_within};

/// An opening fence is looked for in this many bytes.
const FENCE_BYTES: usize = 4096;

/// What stands between the lines of a code fence that opens near the top of `text`.
pub(crate) fn fenced(text: &str) -> Option<&str> {
    let is_fence = |line: &&str| line.starts_with("```") || line.starts_with("~~~");
    let top = &text.as_bytes()[..text.len().min(FENCE_BYTES)];
    memchr::memchr2(b'`', b'~', top)?;

    let mut lines = lines(text);
    let opening = lines.by_ref().take(MOST_TITLE_ROWS).find(is_fence)?;
    let end = lines.find(is_fence).map_or(text.len(), |closing| span_within(text, closing).start);
    let inside = &text[span_within(text, opening).end..end];

    // A page may have a Markdown table beside its fences.
    let is_table_elsewhere = printed::has_bars(text) && !printed::has_bars(inside);
    (!is_table_elsewhere).then_some(inside)
}

/// The text as far as the end of a code fence, if it has one. The opening fence and what stands
/// above it then pass for a title.
pub(crate) fn within_fence<'a>(text: &'a str, warnings: &mut Vec<Warning>) -> &'a str {
    let Some(inside) = fenced(text) else { return text };
    let (kept, rest) = text.split_at(span_within(text, inside).end);
    if let Some(below) = lines(rest).nth(1) {
        let line = line_of(text, span_within(text, below).start);
        let message = format!("read only the first fenced block, and nothing from line {line} on");
        warnings.push(Warning::new(WarningKind::Skipped, message));
    }
    kept
}
