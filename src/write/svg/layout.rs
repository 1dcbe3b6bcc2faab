//! Where things go in the picture. All text is monospaced, so its width is known without a font.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::model::Time;
use crate::write::outline::Row;

pub(super) const MARGIN: f64 = 16.0;
pub(super) const ROW_HEIGHT: f64 = 22.0;
/// Below the headline, the legend and the axis.
pub(super) const ROWS_TOP: f64 = 92.0;
const COLUMN_WIDTH: f64 = 7.3;
pub(super) const PLOT_WIDTH: f64 = 640.0;
const LONGEST_LABEL: usize = 44;
/// Each level is indented by this much. A deep plan gets less, so that the whole indent stays within
/// `MOST_INDENT`.
const INDENT: f64 = 14.0;
const MOST_INDENT: f64 = 280.0;
/// Room for the mark of the critical path.
const MARK_WIDTH: f64 = 14.0;

pub(super) fn text_width(text: &str) -> f64 {
    text.width() as f64 * COLUMN_WIDTH
}

/// A long text loses its middle, as names differ at the ends.
pub(super) fn shortened(text: &str) -> String {
    if text.width() <= LONGEST_LABEL {
        return text.to_owned();
    }
    let start = half_label(text.chars());
    let end: String = half_label(text.chars().rev()).chars().rev().collect();
    format!("{start}…{end}")
}

/// As many of the first characters as fit in less than half of a label.
fn half_label(characters: impl Iterator<Item = char>) -> String {
    let mut half = String::new();
    let mut width = 0;
    for character in characters {
        width += character.width().unwrap_or(1);
        if width >= LONGEST_LABEL / 2 {
            break;
        }
        half.push(character);
    }
    half
}

pub(super) struct Layout {
    pub width: f64,
    pub rows_bottom: f64,
    pub ticks: Vec<Time>,
    /// Where the column of leaves starts, if any row has some.
    pub leaves_x: Option<f64>,
    indent: f64,
    plot_left: f64,
    round_time: Time,
}

impl Layout {
    /// `widest_line` is the width of the longest line of text above or below the rows.
    pub fn new(rows: &[Row], round_time: Time, widest_line: f64) -> Layout {
        let (ticks, tick_width) = ticks(round_time);
        let deepest = rows.iter().map(|row| row.level).max().unwrap_or(0);
        let indent = INDENT.min(MOST_INDENT / deepest.max(1) as f64);

        let right_edge =
            |row: &Row| MARK_WIDTH + row.level as f64 * indent + text_width(&row.title(shortened));
        let labels = rows.iter().map(right_edge).fold(text_width("time (ms)"), f64::max);
        let plot_left = MARGIN + labels + MARGIN;
        let plot_right = plot_left + PLOT_WIDTH + tick_width / 2.0;

        let leaves = rows.iter().map(|row| text_width(&shortened(&row.leaves))).fold(0.0, f64::max);
        let leaves_x = (leaves > 0.0).then_some(plot_right + MARGIN);
        let right = leaves_x.map_or(plot_right, |x| x + leaves.max(text_width("leaves")));

        let width = right.max(MARGIN + widest_line) + MARGIN;
        let rows_bottom = ROWS_TOP + rows.len() as f64 * ROW_HEIGHT;
        Layout { width: width.ceil(), rows_bottom, ticks, leaves_x, indent, plot_left, round_time }
    }

    pub fn x(&self, time: Time) -> f64 {
        let share = if self.round_time == Time::ZERO {
            0.0
        } else {
            time.to_f64() / self.round_time.to_f64()
        };
        self.plot_left + share * PLOT_WIDTH
    }

    /// Where the labels of that level start.
    pub fn label_x(&self, level: usize) -> f64 {
        MARGIN + MARK_WIDTH + level as f64 * self.indent
    }

    /// Where the line from a node of that level runs down to its children.
    pub fn stem_x(&self, level: usize) -> f64 {
        self.label_x(level) + self.indent / 4.0
    }

    /// The middle of a row.
    pub fn y(&self, row: usize) -> f64 {
        ROWS_TOP + (row as f64 + 0.5) * ROW_HEIGHT
    }
}

/// The finest round-numbered ticks whose labels stay apart, and the width of the widest label.
fn ticks(end: Time) -> (Vec<Time>, f64) {
    let steps = (0..36).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u128.pow(power)));
    for step in steps {
        let intervals = end.billionths() / step;
        if intervals > 12 {
            continue;
        }
        let ticks: Vec<_> =
            (0..=intervals).map(|index| Time::from_billionths(index * step)).collect();
        let widest = ticks.iter().map(|tick| text_width(&tick.to_string())).fold(0.0, f64::max);
        if ticks.len() as f64 * (widest + MARGIN) <= PLOT_WIDTH {
            return (ticks, widest);
        }
    }
    (Vec::new(), 0.0)
}
