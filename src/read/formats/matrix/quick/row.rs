//! One line of a plain matrix, read straight into its row of the latency table.

use bytemuck::Pod;

use crate::model::Time;
use crate::read::table::Outline;
use crate::read::text::figure;
use crate::read::values::{is_minus_one, is_missing};
use crate::support::Decimal;

/// How the rows must be written.
pub(super) struct Spelling {
    pub size: usize,
    /// The cells before a row's first entry.
    pub lead: usize,
    pub outline: Outline,
    /// Whether each row of a lower triangle ends before its own column.
    pub lacks_diagonal: bool,
    /// Whether each line ends in a separator, with no entry after it.
    pub has_final_separator: bool,
    /// A space stands for a run of them.
    pub separator: u8,
    /// The decimal point or comma.
    pub mark: u8,
}

/// What a row holds besides its latencies.
#[derive(Default)]
pub(super) struct Row {
    /// Its last cell before the entries, as it is written.
    pub label: Vec<u8>,
    /// The billionths on the diagonal.
    pub own: u64,
    /// These two count the cells off the diagonal.
    pub zeros: usize,
    pub minus_ones: usize,
}

impl Spelling {
    /// Fills the `cells` of row `index` with steps of the last of `PLACES` decimal places.
    pub fn read_row<C: Pod + TryFrom<u64>, const PLACES: usize>(
        &self,
        line: &[u8],
        index: usize,
        cells: &mut [C],
    ) -> Option<Row> {
        let mut row = Row::default();
        let mut at = 0;
        for _ in 0..self.lead {
            let (label, end) = self.cell_at(line, at)?;
            row.label = label.to_vec();
            at = end + 1;
        }

        let (mut column, end) = match self.outline {
            Outline::Full => (0, cells.len()),
            Outline::Lower => (0, index + usize::from(!self.lacks_diagonal)),
            Outline::Upper => (index, cells.len()),
        };
        let cells = &mut cells[..end];
        let (separator, mark) = (self.separator, self.mark);
        while at <= line.len() && column < cells.len() {
            while separator == b' ' && line.get(at) == Some(&b' ') {
                at += 1;
            }
            let plain = figure::<PLACES>(&line[at..], mark)
                .filter(|&(_, len)| line.get(at + len).is_none_or(|&next| next == separator));
            let (steps, end) = match plain {
                Some((steps, len)) => (Some(steps), at + len),
                None => self.read_other::<PLACES>(line, at, column != index, &mut row)?,
            };
            match steps {
                Some(0) => row.zeros += usize::from(column != index),
                Some(steps) if column == index => row.own = steps * 10u64.pow(9 - PLACES as u32),
                Some(steps) => cells[column] = C::try_from(steps).ok()?,
                None => {}
            }
            column += 1;
            at = end + 1;
        }

        let is_at_end = at == line.len() + usize::from(!self.has_final_separator);
        (column == end && is_at_end).then_some(row)
    }

    /// The cell that starts at `at`, without the spaces around it, and where it ends.
    fn cell_at<'l>(&self, line: &'l [u8], at: usize) -> Option<(&'l [u8], usize)> {
        let start = at + line.get(at..)?.iter().take_while(|&&byte| byte == b' ').count();
        let quoted = match &line[start..] {
            [b'"', inside @ ..] => memchr::memchr(b'"', inside)? + 2,
            _ => 0,
        };
        let rest = &line[start + quoted..];
        let unquoted = rest.iter().position(|&byte| byte == self.separator).unwrap_or(rest.len());
        let end = start + quoted + unquoted;
        Some((line[start..end].trim_ascii_end(), end))
    }

    /// Reads a mark for no measurement, or a number that is quoted, padded or oddly written.
    #[inline(never)]
    fn read_other<const PLACES: usize>(
        &self,
        line: &[u8],
        at: usize,
        is_link: bool,
        row: &mut Row,
    ) -> Option<(Option<u64>, usize)> {
        let (cell, end) = self.cell_at(line, at)?;
        let text = match cell {
            b"" => return Some((None, end)),
            b"-1" => "-1",
            [b'"', inside @ .., b'"'] | inside => str::from_utf8(inside).ok()?,
        };
        if text == "-1" || is_minus_one(text) {
            row.minus_ones += usize::from(is_link);
            return Some((None, end));
        }
        if is_missing(text) {
            return Some((None, end));
        }

        let (decimal, "") = Decimal::parse(text)? else { return None };
        let billionths = u64::try_from(Time::from_decimal(decimal).ok()?.billionths()).ok()?;
        let step = 10u64.pow(9 - PLACES as u32);
        let is_plain = decimal.mark.is_none_or(|mark| mark == self.mark)
            && billionths % step == 0
            && (billionths > 0 || decimal.is_zero());
        is_plain.then_some((Some(billionths / step), end))
    }
}
