//! The lines that a printer draws between rows.

/// What stands between the cells of a table with borders.
pub(super) const BARS: [char; 6] = ['|', '│', '┃', '║', '┆', '┊'];

/// Fewer strokes in a row may be a mark for no measurement.
const LEAST_STROKES: usize = 3;

fn is_stroke(character: char) -> bool {
    matches!(character, '-' | '=' | '_' | '─' | '━' | '═' | '╌' | '┄')
}

/// Whether a character marks where a rule meets a bar.
pub(super) fn is_joint(character: char) -> bool {
    let is_box_drawing = ('\u{2500}'..='\u{257f}').contains(&character);
    matches!(character, '+' | '|') || (is_box_drawing && !is_stroke(character))
}

/// Whether a line has strokes, and nothing but a rule's marks. A row of gaps such as `- -` passes too.
pub(super) fn may_be_rule(line: &str) -> bool {
    let is_mark =
        |character| is_stroke(character) || is_joint(character) || ":,; \t".contains(character);
    line.chars().all(is_mark) && line.contains(is_stroke)
}

/// Whether a line is like `-----`, `--- ---`, `+===+` or `├───┼───┤`.
pub(super) fn is_rule(line: &str) -> bool {
    let mut runs = line.split(|character| !is_stroke(character));
    may_be_rule(line) && runs.any(|run| run.chars().count() >= LEAST_STROKES)
}
