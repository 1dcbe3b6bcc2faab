//! A soft maximum of the nodes' times.
//!
//! The round time depends on the last node alone, so most moves would not change it. Annealing
//! lowers the *energy* instead: the sum of `2^(time / smoothing)` over the nodes. Late nodes
//! dominate that sum, and shifting a branch in time just multiplies the branch's energy.
//!
//! Only addition, multiplication and division of floats are used. They give the same bits on every
//! machine, which the library's `exp` and `ln` do not.

use crate::solve::search::problem::Ticks;

/// `2^power`, to about five digits.
#[inline]
pub(crate) fn power_of_two(power: f64) -> f64 {
    let shifted = power.clamp(-1000.0, 1000.0) + 1023.0;
    let whole = shifted as i64;
    let part = shifted - whole as f64;
    f64::from_bits((whole as u64) << 52)
        * (1.0 + part * (0.693_032 + part * (0.241_380 + part * (0.052_032 + part * 0.013_556))))
}

/// Falls geometrically from `2^first` to `2^last` as `progress` goes from 0 to 1.
pub(crate) fn falling([first, last]: [f64; 2], progress: f64) -> f64 {
    power_of_two(first + (last - first) * progress)
}

/// Turns times into energies.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scale {
    /// A node at this time has an energy of 1, which keeps the others in range.
    origin: f64,
    doublings_per_tick: f64,
}

impl Scale {
    /// A node's energy doubles in `smoothing` ticks.
    pub fn new(round_time: Ticks, smoothing: f64) -> Scale {
        Scale::of_rough(round_time as f64, smoothing)
    }

    /// The same for a round time that is no whole count of ticks.
    pub fn of_rough(origin: f64, smoothing: f64) -> Scale {
        // A branch's energy relative to its top must stay well below 2^1024.
        Scale { origin, doublings_per_tick: 1.0 / smoothing.max(origin / 600.0).max(1e-3) }
    }

    /// The energy of one node at `time`.
    #[inline]
    pub fn energy_at(self, time: Ticks) -> f64 {
        power_of_two((time as i64 as f64 - self.origin) * self.doublings_per_tick)
    }

    /// What a `delay` multiplies an energy by.
    #[inline]
    pub fn factor(self, delay: Ticks) -> f64 {
        self.rough_factor(delay as i64 as f64)
    }

    /// The same for a delay that is no whole count of ticks.
    #[inline]
    pub fn rough_factor(self, delay: f64) -> f64 {
        power_of_two(delay * self.doublings_per_tick)
    }
}
