//! Keeps a spreadsheet from running a name in a CSV plan as a formula.

use std::borrow::Cow;

/// Spreadsheets in many countries split a line at these, and not at commas.
const OTHER_SEPARATORS: [char; 2] = [';', '\t'];

/// The guard is a `'` in front. A name such as `'=1` gets another, so that taking one off always
/// gives the name back.
fn needs_guard(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    name.starts_with(['\t', '\r']) || name.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Whether a formula would start after one of the other separators.
pub(crate) fn has_formula_inside(name: &str) -> bool {
    name.split(OTHER_SEPARATORS).skip(1).any(needs_guard)
}

/// Guards the start of the name. That is enough for a name in quotes at the start of a line.
pub(crate) fn add(name: Cow<'_, str>) -> Cow<'_, str> {
    if needs_guard(&name) { format!("'{name}").into() } else { name }
}

/// Guards each part of the name too. A spreadsheet that splits at another separator ignores the
/// quotes around any cell but the first.
pub(crate) fn add_throughout(name: Cow<'_, str>) -> Cow<'_, str> {
    if !name.contains(OTHER_SEPARATORS) {
        return add(name);
    }
    name.split_inclusive(OTHER_SEPARATORS).map(|part| add(part.into())).collect::<String>().into()
}

/// The text for a cell of CSV, with a `'` wherever a spreadsheet would take it for the start of a formula.
pub fn for_spreadsheet(text: &str) -> Cow<'_, str> {
    add_throughout(text.into())
}

/// Takes off the guards of either kind.
pub(crate) fn remove(cell: &str) -> Cow<'_, str> {
    if !cell.contains('\'') {
        return cell.into();
    }
    cell.split_inclusive(OTHER_SEPARATORS).map(unguarded).collect::<String>().into()
}

fn unguarded(part: &str) -> &str {
    part.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(part)
}
