//! How a time is written.

use crate::model::{Time, TimeUnit};

/// "70", or "70 ms".
pub(super) fn with_unit(time: Time, unit: Option<TimeUnit>) -> String {
    unit.map_or_else(|| time.to_string(), |unit| format!("{time} {unit}"))
}

/// For JSON.
pub(super) fn or_null(time: Option<Time>) -> String {
    time.map_or("null".to_owned(), |time| time.to_string())
}
