//! Decimal numbers read from text without passing through a float.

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

pub(crate) const POWERS_OF_TEN: [u128; 39] = {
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

    pub fn is_negative(&self) -> bool {
        self.negative && !self.is_zero()
    }

    /// Its size in billionths, rounded half up. `None` if that does not fit.
    #[inline]
    pub fn billionths(&self) -> Option<u128> {
        if self.is_zero() {
            return Some(0);
        }
        let shift = self.exponent + 9;
        let scale = usize::try_from(shift.unsigned_abs()).ok().and_then(|at| POWERS_OF_TEN.get(at));
        if shift >= 0 {
            scale.and_then(|&scale| self.digits.checked_mul(scale))
        } else {
            Some(scale.map_or(0, |scale| (self.digits + scale / 2) / scale))
        }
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
