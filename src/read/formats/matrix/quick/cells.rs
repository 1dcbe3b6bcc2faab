//! Turning one cell of a plain matrix into a whole number of steps.
//!
//! A figure of up to seven bytes is converted in one 64-bit word, with no loop over its digits.

use crate::model::time::Time;
use crate::read::values::figures::is_missing;
use crate::support::decimal::Decimal;

/// The text must go on for this many bytes past a line's last, whatever they hold.
pub(super) const PADDING: usize = 8;
const EACH_BYTE: u64 = u64::MAX / 255;

pub(super) enum Entry {
    Missing,
    Steps(u64),
}

pub(super) struct CellReader {
    separator: u8,
    mark: u8,
    /// The billionths in a step.
    step: u64,
    /// For each number of decimal places, the steps in the last of them, or 0 if that is too fine.
    steps_per_digit: [u64; 8],
}

impl CellReader {
    /// A step is the last of `places` decimal places.
    pub fn new(separator: u8, mark: u8, places: u32) -> CellReader {
        let steps = |written| places.checked_sub(written as u32).map_or(0, |rest| 10u64.pow(rest));
        CellReader {
            separator,
            mark,
            step: 10u64.pow(9 - places),
            steps_per_digit: std::array::from_fn(steps),
        }
    }

    /// The cell that starts at `start`, and where it ends. `None` unless it is a mark for no
    /// measurement, or a bare number that is a whole count of steps.
    #[inline(always)]
    pub fn read(&self, text: &[u8], start: usize, line_end: usize) -> Option<(Entry, usize)> {
        let word = u64::from_le_bytes(*text[start..].first_chunk()?);
        let values = word ^ (EACH_BYTE * u64::from(b'0'));
        // The top bit of each byte that is no digit. A carry can only come from a byte past ASCII,
        // and then the cell does not end where it should.
        let stops = (values | values.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80);
        let byte_at = |position: u32| word.wrapping_shr(8 * position) as u8;
        let whole_digits = stops.trailing_zeros() / 8;
        let has_mark = byte_at(whole_digits) == self.mark;
        let length = (stops & stops.wrapping_sub(u64::from(has_mark))).trailing_zeros() / 8;
        let (end, digits) = (start + length as usize, length - u32::from(has_mark));
        let steps_per_digit = self.steps_per_digit[(digits - whole_digits) as usize % 8];
        if length < 8 && (byte_at(length) == self.separator || end == line_end) {
            if length == 0 {
                return Some((Entry::Missing, end));
            }
            if digits > 0 && steps_per_digit > 0 {
                let whole_part = (1 << (8 * whole_digits)) - 1;
                let without_mark = values & whole_part | values >> 8 & !whole_part;
                let number = eight_digits(without_mark << (64 - 8 * digits));
                return Some((Entry::Steps(number * steps_per_digit), end));
            }
        }
        self.read_any(text, start, line_end)
    }

    #[inline(never)]
    fn read_any(&self, text: &[u8], start: usize, line_end: usize) -> Option<(Entry, usize)> {
        let rest = &text[start..line_end];
        let cell =
            &rest[..rest.iter().position(|&byte| byte == self.separator).unwrap_or(rest.len())];
        let written = str::from_utf8(cell).ok()?.trim_matches(' ');
        let unquoted = written.strip_prefix('"').and_then(|inside| inside.strip_suffix('"'));
        let figure = unquoted.unwrap_or(written);
        let entry =
            if is_missing(figure) { Entry::Missing } else { Entry::Steps(self.steps_of(figure)?) };
        Some((entry, start + cell.len()))
    }

    fn steps_of(&self, figure: &str) -> Option<u64> {
        let (decimal, "") = Decimal::parse(figure)? else { return None };
        let billionths = u64::try_from(Time::from_decimal(decimal).ok()?.billionths()).ok()?;
        let is_plain = decimal.mark.is_none_or(|mark| mark == self.mark)
            && billionths % self.step == 0
            && (billionths > 0 || decimal.is_zero());
        is_plain.then_some(billionths / self.step)
    }
}

/// The number whose digits are the bytes of `word`, from the lowest byte on.
#[inline]
fn eight_digits(word: u64) -> u64 {
    let twos = word.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
