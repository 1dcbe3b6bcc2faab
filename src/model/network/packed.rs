//! Times in 32 bits, so that large networks stay small without losing a digit.

use bytemuck::{Pod, Zeroable};

use crate::model::time::Time;

/// A time as a [`TimeStore`] packed it.
///
/// 1. With the top bit clear, two bits choose a scale and the low 29 count steps of it.
/// 2. With the top bit set, the rest is an index into the store.
/// 3. Scale 0 is whole units, so a small whole number is its own packed form and the contest
///    reader converts nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct PackedTime(pub u32);

const STEP_BITS: u32 = 29;
const SCALES: [u64; 4] = [Time::ONE, 1_000_000, 1_000, 1];
const STORED: u32 = 1 << 31;

impl PackedTime {
    /// Whole numbers below this are their own packed form.
    pub const WHOLE_LIMIT: u32 = 1 << STEP_BITS;

    /// The packed form of a time that needs no store.
    #[inline]
    pub fn inline(time: Time) -> Option<PackedTime> {
        let billionths = u64::try_from(time.billionths()).ok()?;
        // The scales are tried one by one, so that each divisor is a constant.
        let in_scale = |scale: u32| {
            let size = SCALES[scale as usize];
            (billionths % size == 0).then_some((scale, billionths / size))
        };
        let (scale, steps) =
            in_scale(0).or_else(|| in_scale(1)).or_else(|| in_scale(2)).unwrap_or((3, billionths));
        (steps < Self::WHOLE_LIMIT.into()).then_some(PackedTime(scale << STEP_BITS | steps as u32))
    }
}

/// Holds the times that have too many digits for 32 bits.
#[derive(Clone, Default)]
pub(crate) struct TimeStore(Vec<Time>);

impl TimeStore {
    #[inline]
    pub fn pack(&mut self, time: Time) -> PackedTime {
        PackedTime::inline(time).unwrap_or_else(|| {
            self.0.push(time);
            PackedTime(STORED | (self.0.len() - 1) as u32)
        })
    }

    #[inline]
    pub fn unpack(&self, PackedTime(bits): PackedTime) -> Time {
        if bits & STORED != 0 {
            return self.0[(bits - STORED) as usize];
        }
        let steps = u64::from(bits % PackedTime::WHOLE_LIMIT);
        Time::from_billionths((steps * SCALES[(bits >> STEP_BITS) as usize]).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_time_comes_back() {
        let mut store = TimeStore::default();
        for steps in [0, 1, 999, (1 << 29) - 1, 1 << 29, 1_000_000_000_000] {
            for scale in (0..=9).map(|power| 10u128.pow(power)) {
                let time = Time::from_billionths(steps * scale);
                let packed = store.pack(time);
                assert_eq!(store.unpack(packed), time);
            }
        }
        assert_eq!(store.pack(Time::from(999)), PackedTime(999));
    }
}
