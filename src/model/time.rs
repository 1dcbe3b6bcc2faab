//! Exact decimal times.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use derive_more::{Add, AddAssign, Sum};

use super::unit::TimeUnit;
use crate::support::{Decimal, Error, Result, quoted};

/// A lag, a latency or a sum of them: an exact decimal with nine places, never negative.
///
/// ```
/// # use spamway::Time;
/// let sum = "0.1".parse::<Time>()? + "0.2".parse()?;
/// assert_eq!(sum, Time::try_from(0.3)?);
/// assert_eq!(format!("{sum} is {sum:.2}"), "0.3 is 0.30");
/// # Ok::<(), spamway::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Add, AddAssign, Sum)]
pub struct Time(u128);

impl Time {
    /// No time at all.
    pub const ZERO: Time = Time(0);

    /// Billionths in one whole unit.
    pub(crate) const ONE: u64 = 1_000_000_000;
    /// The largest lag or latency, in whole units.
    pub(crate) const MAX_WHOLE: u64 = 1_000_000_000_000;
    pub(crate) const MAX_INPUT: Time = Time::whole(Time::MAX_WHOLE);

    pub(crate) const fn whole(units: u64) -> Time {
        Time(units as u128 * Time::ONE as u128)
    }

    pub(crate) const fn from_billionths(billionths: u128) -> Time {
        Time(billionths)
    }

    pub(crate) const fn billionths(self) -> u128 {
        self.0
    }

    /// The number rounded half up to nine places, or the limit that it breaks.
    #[inline]
    pub(crate) fn from_decimal(decimal: Decimal) -> Result<Time, &'static str> {
        if decimal.is_negative() {
            return Err("of 0 or more");
        }
        let time = decimal.billionths().map(Time);
        time.filter(|&time| time <= Time::MAX_INPUT).ok_or("of at most 10^12")
    }

    /// How much longer this time is than `other`, or zero if it is not longer.
    pub fn saturating_sub(self, other: Time) -> Time {
        Time(self.0.saturating_sub(other.0))
    }

    pub(crate) fn times(self, count: usize) -> Time {
        Time(self.0 * count as u128)
    }

    /// Rounded down.
    pub(crate) fn plus_percent(self, percent: Time) -> Time {
        let hundred = Time::whole(100).0;
        let (whole, rest) = (self.0 / hundred, self.0 % hundred);
        let increase = whole.saturating_mul(percent.0).saturating_add(rest * percent.0 / hundred);
        Time(self.0.saturating_add(increase))
    }

    /// The nearest float, for drawing and for ratios.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / Time::ONE as f64
    }

    /// The `duration`, counted in `unit`. This is exact.
    ///
    /// # Errors
    /// If that is more than 10^12.
    pub fn from_duration(duration: Duration, unit: TimeUnit) -> Result<Time> {
        Time(duration.as_nanos() * unit.billionths_per_nanosecond()).within_limit()
    }

    /// This many of `unit`, rounded half up to a nanosecond.
    ///
    /// # Errors
    /// If a `Duration` cannot be that long.
    pub fn to_duration(self, unit: TimeUnit) -> Result<Duration> {
        let nanoseconds = divide_rounding(self.0, unit.billionths_per_nanosecond());
        if nanoseconds > Duration::MAX.as_nanos() {
            return Err(Error::expected("a time that fits a duration", format!("{self} {unit}")));
        }
        Ok(Duration::from_nanos_u128(nanoseconds))
    }

    /// The digits with exactly that many decimal `places`, rounded half up.
    fn with_places(self, places: usize) -> String {
        let kept = places.min(9);
        let steps = divide_rounding(self.0, 10u128.pow(9 - kept as u32));
        let (whole, fraction) = (steps / 10u128.pow(kept as u32), steps % 10u128.pow(kept as u32));
        match places {
            0 => whole.to_string(),
            _ => format!("{whole}.{fraction:0kept$}{}", "0".repeat(places - kept)),
        }
    }

    /// The middle one of `times`, or the mean of the middle two. Leaves them in any order.
    pub(crate) fn median(times: &mut [Time]) -> Option<Time> {
        if times.is_empty() {
            return None;
        }
        let is_even = times.len().is_multiple_of(2);
        let (below, &mut upper, _) = times.select_nth_unstable(times.len() / 2);
        let lower = if is_even { *below.iter().max()? } else { upper };
        Some(Time(divide_rounding(lower.0 + upper.0, 2)))
    }

    /// Where the figure at this percentile stands among `count` sorted ones, from 0, by nearest rank.
    pub(crate) fn as_rank_among(self, count: usize) -> usize {
        ((self.0 * count as u128).div_ceil(Time::whole(100).0) as usize).saturating_sub(1)
    }

    /// Refuses a lag or latency past the limit. The limit is what keeps sums from overflowing.
    pub(crate) fn within_limit(self) -> Result<Time> {
        if self > Time::MAX_INPUT {
            return Err(Error::expected("a time of at most 10^12", self));
        }
        Ok(self)
    }
}

impl From<u32> for Time {
    fn from(units: u32) -> Time {
        Time::whole(units.into())
    }
}

impl<'a> std::iter::Sum<&'a Time> for Time {
    fn sum<I: Iterator<Item = &'a Time>>(times: I) -> Time {
        times.copied().sum()
    }
}

impl TryFrom<f64> for Time {
    type Error = Error;

    /// Refuses what is negative, not finite or above 10^12, and rounds to nine places.
    fn try_from(number: f64) -> Result<Time> {
        // The float's shortest decimal form is the number that was meant: its exact value would
        // turn 123456789.1 into 123456789.099999994.
        format!("{number:?}").parse()
    }
}

impl FromStr for Time {
    type Err = Error;

    /// Reads `12`, `0.25` or `1.5e-3`, up to 10^12. Digits past the ninth place are rounded.
    fn from_str(text: &str) -> Result<Time> {
        let expected = match Decimal::parse(text.trim()) {
            Some((decimal, "")) if decimal.mark != Some(b',') => {
                match Time::from_decimal(decimal) {
                    Ok(time) => return Ok(time),
                    Err(expected) => expected,
                }
            }
            _ => "such as 12 or 0.25, with no unit",
        };
        Err(Error::expected(format!("a number {expected}"), quoted(text)))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(places) = f.precision() {
            return f.pad_integral(true, "", &self.with_places(places));
        }

        // Dividing 128 bits is slow, and a large plan prints millions of times.
        let (whole, mut fraction) = match u64::try_from(self.0) {
            Ok(small) => (u128::from(small / Time::ONE), small % Time::ONE),
            Err(_) => (self.0 / u128::from(Time::ONE), (self.0 % u128::from(Time::ONE)) as u64),
        };
        if fraction == 0 {
            return f.pad_integral(true, "", itoa::Buffer::new().format(whole));
        }

        let mut places = 9;
        while fraction % 10 == 0 {
            fraction /= 10;
            places -= 1;
        }
        match f.width() {
            None => write!(f, "{whole}.{fraction:0places$}"),
            Some(_) => f.pad_integral(true, "", &format!("{whole}.{fraction:0places$}")),
        }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Rounds half up.
fn divide_rounding(dividend: u128, divisor: u128) -> u128 {
    (dividend + divisor / 2) / divisor
}

/// Euclid's algorithm, to find the coarsest tick that measures two times exactly.
pub(crate) fn common_divisor(mut first: u128, mut second: u128) -> u128 {
    while second != 0 {
        // Dividing 64 bits is several times as quick.
        let rest = match (u64::try_from(first), u64::try_from(second)) {
            (Ok(first), Ok(second)) => (first % second).into(),
            _ => first % second,
        };
        (first, second) = (second, rest);
    }
    first
}
