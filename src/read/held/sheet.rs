//! Cells written out as a text with a line for each row, so that errors can point at them.

use std::ops::Range;

use crate::read::text::Cell;
use crate::support::{Span, printable};

#[derive(Clone, Default)]
pub(super) struct Sheet {
    text: String,
    /// Each span takes in the cell's quotes.
    cells: Vec<Span>,
    rows: Vec<Range<usize>>,
}

impl Sheet {
    pub fn add_row(&mut self, cells: &[impl AsRef<str>]) {
        let first = self.cells.len();
        for cell in cells {
            if self.cells.len() > first {
                self.text.push(',');
            }
            let start = self.text.len();
            self.text.extend(["\"", &printable(cell.as_ref().trim()), "\""]);
            self.cells.push(start..self.text.len());
        }
        self.text.push('\n');
        self.rows.push(first..self.cells.len());
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vec<Cell<'_>>> {
        let cell = |span: &Span| Cell {
            untrimmed: self.text[span.start + 1..span.end - 1].into(),
            span: span.clone(),
        };
        self.rows.iter().map(move |row| self.cells[row.clone()].iter().map(cell).collect())
    }

    /// The row and the column of one of the sheet's cells.
    pub fn position_of(&self, cell: &Cell) -> (usize, usize) {
        let index = self.cells.partition_point(|span| span.start < cell.span.start);
        let row = self.rows.partition_point(|row| row.end <= index);
        (row, index - self.rows[row].start)
    }
}
