//! A Markdown code fence around a text.

use super::{MOST_TITLE_ROWS, printed};
use crate::read::text::lines;
use crate::support::{Warning, WarningKind, first_line, line_of, span_within};

/// An opening fence is looked for in this many bytes.
const FENCE_BYTES: usize = 4096;

/// The text as far as the end of a Markdown code fence that opens near its top. The opening fence
/// and what stands above it then pass for a title.
pub(crate) fn within_fence<'a>(text: &'a str, warnings: &mut Vec<Warning>) -> &'a str {
    let is_fence = |line: &str| line.starts_with("```") || line.starts_with("~~~");
    let top = &text.as_bytes()[..text.len().min(FENCE_BYTES)];
    if memchr::memchr2(b'`', b'~', top).is_none() {
        return text;
    }

    let mut lines = lines(text);
    let has_opening = lines.by_ref().take(MOST_TITLE_ROWS).any(is_fence);
    // A page may have a Markdown table beside its fences.
    if !has_opening || printed::find(text, &mut Vec::new()).is_some() {
        return text;
    }

    let Some(closing) = lines.find(|line| is_fence(line)) else { return text };
    if let Some(rest) = lines.next() {
        let line = line_of(text, span_within(text, first_line(rest)).start);
        let message = format!("read only the first fenced block, and nothing from line {line} on");
        warnings.push(Warning::new(WarningKind::Skipped, message));
    }
    &text[..span_within(text, closing).start]
}
