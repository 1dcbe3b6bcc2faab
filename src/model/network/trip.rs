//! A link's two latencies.

use crate::model::time::Time;

/// A link's latencies, seen from the parent.
#[derive(Clone, Copy)]
pub(crate) struct Trip {
    pub there: Time,
    pub back: Time,
}

impl Trip {
    /// The trip for a figure each way. If they are `round_trips`, each direction takes half.
    #[inline]
    pub fn of_figures([there, back]: [Time; 2], round_trips: bool) -> Trip {
        if !round_trips {
            return Trip { there, back };
        }
        // Rounding the trip, and not each half, keeps it equal to a ping that is the same each way.
        let total = (there + back).billionths().div_ceil(2);
        let there = there.billionths() / 2;
        Trip { there: Time::from_billionths(there), back: Time::from_billionths(total - there) }
    }

    #[inline]
    pub fn times(self, count: u32) -> Trip {
        match count as usize {
            1 => self,
            count => Trip { there: self.there.times(count), back: self.back.times(count) },
        }
    }

    pub fn total(self) -> Time {
        self.there + self.back
    }
}
