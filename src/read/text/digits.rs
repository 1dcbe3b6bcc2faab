//! Plain numbers, eight digits at a time, for the quick readers of lists and matrices.

use crate::support::POWERS_OF_TEN;

const EACH_BYTE: u64 = u64::MAX / 0xff;

#[inline(always)]
fn power_of_ten(power: usize) -> u64 {
    POWERS_OF_TEN[power] as u64
}

/// The first eight bytes as the values of digits, and the top bit of each byte that is no digit.
#[inline(always)]
fn word_of(text: &[u8]) -> (u64, u64) {
    let padded = || std::array::from_fn(|at| text.get(at).copied().unwrap_or(0));
    let values =
        u64::from_le_bytes(text.first_chunk().copied().unwrap_or_else(padded)) ^ (EACH_BYTE * 0x30);
    // Adding 0x76 sets the top bit of a value past 9. A carry spoils only bytes after one past ASCII.
    (values, (values | values.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80))
}

/// The number whose digits are the lowest `len` bytes of `values`. `len` is from 1 to 8.
#[inline(always)]
fn number(values: u64, len: u32) -> u64 {
    let twos = (values << (64 - 8 * len)).wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value and the length of the one to eight digits that `text` starts with.
#[inline(always)]
pub(crate) fn leading_digits(text: &[u8]) -> Option<(u64, usize)> {
    let (values, stops) = word_of(text);
    let len = stops.trailing_zeros() / 8;
    (len > 0).then(|| (number(values, len), len as usize))
}

/// The figure that `text` starts with, in steps of the last of `PLACES` decimal places, and its
/// length. `None` unless it is a whole count of steps once it is rounded to nine places. The caller
/// must check what follows it.
#[inline(always)]
pub(crate) fn figure<const PLACES: usize>(text: &[u8], mark: u8) -> Option<(u64, usize)> {
    let (values, stops) = word_of(text);
    let byte_at = |position: u32| values.wrapping_shr(8 * position) as u8 ^ 0x30;
    let whole_digits = stops.trailing_zeros() / 8;
    let has_mark = byte_at(whole_digits) == mark;
    let len = (stops & stops.wrapping_sub(u64::from(has_mark))).trailing_zeros() / 8;
    let places = (len - u32::from(has_mark)).wrapping_sub(whole_digits) as usize;

    // Up to seven bytes are converted in one word, with no loop.
    if whole_digits > 0 && len < 8 && places <= PLACES && byte_at(len) | 0x20 != b'e' {
        let whole_part = (1 << (8 * whole_digits)) - 1;
        let without_mark = values & whole_part | values >> 8 & !whole_part;
        let steps = number(without_mark, len - u32::from(has_mark)) * power_of_ten(PLACES - places);
        return Some((steps, len as usize));
    }

    let (billionths, len) = long_figure(text, mark)?;
    let step = power_of_ten(9 - PLACES);
    (billionths % step == 0).then_some((billionths / step, len))
}

/// Billionths, rounded half up. `None` if rounding leaves nothing of a figure that is not zero.
#[inline]
fn long_figure(text: &[u8], mark: u8) -> Option<(u64, usize)> {
    let (whole, mut len) = leading_digits(text)?;

    // In steps of the sixteenth place. Later digits cannot change the rounding.
    let mut fraction = 0;
    let mut has_more = false;
    if text.get(len) == Some(&mark) {
        len += 1;
        for places in [16, 8] {
            let (value, count) = leading_digits(&text[len..]).unwrap_or_default();
            fraction += value * power_of_ten(places - count);
            len += count;
        }
        while let Some(&digit @ b'0'..=b'9') = text.get(len) {
            has_more |= digit != b'0';
            len += 1;
        }
    }

    let mut shift = 9;
    if let [b'e' | b'E', sign @ (b'+' | b'-'), rest @ ..] = &text[len..] {
        let (exponent, count) = leading_digits(rest)?;
        shift = if *sign == b'+' { 9 + exponent } else { 9u64.checked_sub(exponent)? } as usize;
        len += 2 + count;
    }

    let tenths = fraction / power_of_ten(15usize.checked_sub(shift)?);
    let billionths = whole.checked_mul(power_of_ten(shift))?.checked_add((tenths + 5) / 10)?;
    (billionths > 0 || (fraction == 0 && !has_more)).then_some((billionths, len))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Decimal;
    use crate::support::Random;

    #[test]
    fn whatever_it_takes_it_reads_as_the_general_parser_does() {
        let mut random = Random::new(4);
        let mut taken = [0; 2];
        for _ in 0..200_000 {
            let ending = random.pick(&["", "", "e+02", "E-3", "e-12", "e+09", "e5", "."]).unwrap();
            let mark = random.pick(&["", ".", ".", ","]).unwrap();
            let mut digits = |most| random.text(most, b"000145999");
            let (whole, fraction) = (digits(10), [digits(4), digits(22)]);
            let cell = format!("{whole}{mark}{}{ending}", fraction[whole.len() % 2]);
            let text = format!("{cell}{}", random.pick(&["", ";12345678", "\n1"]).unwrap());
            let found = [figure::<3>(text.as_bytes(), b'.'), figure::<9>(text.as_bytes(), b'.')];
            for ((found, step), taken) in found.into_iter().zip([1_000_000, 1]).zip(&mut taken) {
                if let Some((steps, _)) = found.filter(|&(_, len)| len == cell.len()) {
                    let (decimal, rest) = Decimal::parse(&cell).unwrap();
                    assert_eq!(
                        (decimal.billionths(), rest),
                        (Some(u128::from(steps) * step), ""),
                        "{cell}"
                    );
                    assert_eq!(steps == 0, decimal.is_zero(), "{cell}");
                    *taken += 1;
                }
            }
        }
        assert!(taken[0] > 20_000 && taken[1] > taken[0], "{taken:?}");
    }
}
