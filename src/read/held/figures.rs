//! Figures as floats. NaN is an empty cell, and infinity is a mark for no measurement.

use super::sheet::Sheet;
use crate::model::{Time, TimeUnit};
use crate::read::values::{Figures, is_minus_one};
use crate::support::Result;

/// Below this, a float's billionths can be worked out in floats.
const QUICKLY_ROUNDED: f64 = 1e6;

/// The billionths of an ordinary figure, which is neither tiny nor vast.
#[inline]
pub(super) fn quick_billionths(figure: f64) -> Option<u64> {
    (1e-9..QUICKLY_ROUNDED).contains(&figure).then_some((figure * 1e9 + 0.5) as i64 as u64)
}

#[inline]
pub(super) fn time_of(figure: f64) -> Result<Time> {
    match quick_billionths(figure) {
        Some(billionths) => Ok(Time::from_billionths(billionths.into())),
        None if figure == 0.0 => Ok(Time::ZERO),
        None => Time::try_from(figure),
    }
}

/// Reads figures that are held as text, such as `12 ms`, and gives their unit if they have one.
///
/// # Errors
/// If a text is no figure, or the figures disagree with each other or with their `heading`.
pub fn read_figures(heading: &str, texts: &[String]) -> Result<(Vec<f64>, Option<TimeUnit>)> {
    let mut sheet = Sheet::default();
    sheet.add_row(&[heading]);
    for text in texts {
        sheet.add_row(&[text]);
    }

    let mut figures = Figures::new(sheet.text());
    let mut numbers = Vec::with_capacity(texts.len());
    for (index, row) in sheet.rows().enumerate() {
        let cell = &row[0];
        match cell.text() {
            heading if index == 0 => figures.note_heading(heading, &cell.span),
            "" => numbers.push(f64::NAN),
            text if is_minus_one(text) => numbers.push(-1.0),
            _ => {
                let time = figures.read_entry(cell, || "the latency".to_owned())?;
                numbers.push(time.map_or(f64::INFINITY, Time::to_f64));
            }
        }
    }

    let mut unit = None;
    figures.finish(false, &mut unit, &mut Vec::new())?;
    Ok((numbers, unit))
}
