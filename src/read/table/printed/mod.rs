//! The early step that takes the decoration off a table, as a console or a page prints it. What is left
//! is rows of cells, which are read as any others are.

mod aligned;
mod bars;
mod brackets;
mod cut;
mod latex;

pub(crate) use bars::has_bars;
pub(crate) use brackets::has_brackets;
pub(crate) use cut::refuse_if_cut;

use super::Table;
use crate::support::Result;

/// Decoration is looked for in this many lines, as a table may stand far down a page.
const MOST_LINES_ABOVE: usize = 500;

/// The table of a network, with or without decoration.
pub(crate) fn undecorated(text: &str) -> Result<Table<'_>> {
    let text = without_last_prompt(text);
    let table =
        brackets::find(text)?.or_else(|| find(text)).unwrap_or_else(|| Table::best_split(text));
    refuse_if_cut(&table)?;
    Ok(table)
}

/// A paste often ends in the console's next prompt, such as `>>>`, `$`, `db=#` or `In [4]:`.
fn without_last_prompt(text: &str) -> &str {
    let (above, last) = text.trim_end().rsplit_once(['\n', '\r']).unwrap_or_default();
    let is_prompt = (last.ends_with(['>', '$', '#']) && !last.contains([' ', '\t', ',', ';', '|']))
        || (last.starts_with("In [") && last.ends_with("]:"));
    if is_prompt { above } else { text }
}

/// The table of `text`, if bars or the dashes of a rule mark its columns.
pub(crate) fn find(text: &str) -> Option<Table<'_>> {
    bars::find(text)
        .or_else(|| bars::find_without_rule(text))
        .or_else(|| latex::find(text))
        .or_else(|| aligned::find(text))
}
