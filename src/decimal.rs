//! Decimal numbers read from text without passing through a float.

use crate::time::Time;

/// The value `digits` × 10^`exponent`, and how it was written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    digits: u128,
    exponent: i64,
    negative: bool,
    /// The decimal point or comma, if there was one.
    pub mark: Option<u8>,
}

/// A time has at most 22 digits, so those past the 30th cannot change its rounding.
const ENOUGH_DIGITS: u128 = 10u128.pow(30);

const POWERS_OF_TEN: [u128; 39] = {
    let mut powers = [1; 39];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

impl Decimal {
    /// Reads the number that `text` starts with, and gives back the rest.
    #[inline]
    pub fn parse(text: &str) -> Option<(Decimal, &str)> {
        let (negative, text) = split_sign(text);
        let mut decimal = Decimal { digits: 0, exponent: 0, negative, mark: None };
        let mut length = 0;
        for &byte in text.as_bytes() {
            match byte {
                b'0'..=b'9' if decimal.digits < ENOUGH_DIGITS => {
                    decimal.digits = decimal.digits * 10 + u128::from(byte - b'0');
                    decimal.exponent -= i64::from(decimal.mark.is_some());
                }
                b'0'..=b'9' => decimal.exponent += i64::from(decimal.mark.is_none()),
                b'.' | b',' if decimal.mark.is_none() => decimal.mark = Some(byte),
                _ => break,
            }
            length += 1;
        }
        if length == usize::from(decimal.mark.is_some()) {
            return None;
        }
        let (exponent, rest) = split_exponent(&text[length..]);
        decimal.exponent += exponent;
        Some((decimal, rest))
    }

    pub fn is_zero(&self) -> bool {
        self.digits == 0
    }

    /// The value rounded half up to nine places, or the limit that it breaks.
    #[inline]
    pub fn time(&self) -> Result<Time, &'static str> {
        if self.is_zero() {
            return Ok(Time::ZERO);
        }
        if self.negative {
            return Err("of 0 or more");
        }
        let shift = self.exponent + 9;
        let scale = usize::try_from(shift.unsigned_abs()).ok().and_then(|at| POWERS_OF_TEN.get(at));
        let billionths = if shift >= 0 {
            scale.and_then(|&scale| self.digits.checked_mul(scale))
        } else {
            Some(scale.map_or(0, |scale| (self.digits + scale / 2) / scale))
        };
        let time = billionths.map(Time::from_billionths);
        time.filter(|&time| time <= Time::MAX_INPUT).ok_or("of at most 10^12")
    }
}

#[inline]
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

#[inline]
fn split_exponent(text: &str) -> (i64, &str) {
    let Some((negative, rest)) = text.strip_prefix(['e', 'E']).map(split_sign) else {
        return (0, text);
    };
    let length = rest.bytes().take_while(u8::is_ascii_digit).count();
    if length == 0 {
        return (0, text);
    }
    let size = i64::from(rest[..length].parse().unwrap_or(u32::MAX));
    (if negative { -size } else { size }, &rest[length..])
}
