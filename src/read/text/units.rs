//! Units of time, as files spell them.

use crate::model::TimeUnit;

/// The unit that `word` names.
pub(crate) fn unit_named(word: &str) -> Option<TimeUnit> {
    match word {
        "ns" | "nsec" | "nanoseconds" => Some(TimeUnit::Nanoseconds),
        "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" => Some(TimeUnit::Microseconds),
        "ms" | "MS" | "msec" | "millis" | "milliseconds" => Some(TimeUnit::Milliseconds),
        "s" | "sec" | "secs" | "seconds" => Some(TimeUnit::Seconds),
        _ => None,
    }
}
