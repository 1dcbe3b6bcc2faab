//! What the name of a column or a key says about it.

use crate::model::TimeUnit;
use crate::read::text::unit_named;

pub(super) const SOURCE_WORDS: &[&str] = &["source", "from", "src", "sender", "origin", "node1"];
pub(super) const TARGET_WORDS: &[&str] =
    &["target", "to", "dst", "dest", "destination", "receiver", "node2"];
/// In order of preference.
pub(super) const LATENCY_WORDS: &[&str] = &["latency", "weight", "delay", "rtt", "ping"];
/// Words for a typical value, which is preferred to an extreme one.
const TYPICAL_WORDS: &[&str] = &["avg", "average", "mean", "median", "p50"];
const EXTREME_WORDS: &[&str] = &["min", "max"];
/// A field with one of these words tells about a measurement, and is never its latency or its end.
const DETAIL_WORDS: &[&str] = &[
    "std",
    "stddev",
    "stdev",
    "sd",
    "dev",
    "mdev",
    "deviation",
    "var",
    "variance",
    "jitter",
    "spread",
    "iqr",
    "stderr",
    "error",
    "err",
    "count",
    "cnt",
    "num",
    "samples",
    "loss",
    "lost",
    "sent",
    "received",
    "port",
    "status",
    "ttl",
    "seq",
    "size",
    "bytes",
    "timeout",
    "interval",
    "timestamp",
    "date",
    "latitude",
    "longitude",
];
const PROPERTY_WORDS: &[&str] =
    &["x", "y", "lat", "lon", "lag", "fanout", "cost", "price", "value", "cpus", "avg"];
/// A field with one of these words says when something was measured. `time` is as likely a latency.
const CALENDAR_WORDS: &[&str] = &[
    "date",
    "datetime",
    "timestamp",
    "ts",
    "epoch",
    "minute",
    "hour",
    "day",
    "weekday",
    "week",
    "month",
    "quarter",
    "period",
    "year",
];
/// These name a rate, which is no time, though its unit may end in seconds.
const RATE_WORDS: &[&str] =
    &["throughput", "bandwidth", "capacity", "speed", "rate", "bps", "kbps", "mbps", "gbps"];

/// A heading as lower-case words, without its unit: `AvgRTT (ms)` is `avg`, `rtt`.
pub(crate) struct Heading {
    words: Vec<String>,
    pub unit: Option<TimeUnit>,
    is_rate: bool,
}

impl Heading {
    pub fn parse(text: &str) -> Heading {
        let mut spaced = String::new();
        for character in text.chars().take(200) {
            if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
                spaced.push(' ');
            }
            spaced.push(character);
        }

        let spaced = spaced.to_lowercase();
        let words = spaced.split(|character: char| !character.is_alphanumeric());
        let mut words: Vec<_> = words.filter(|word| !word.is_empty()).flat_map(unglued).collect();
        let unit = words.last().and_then(|last| unit_named(last));
        words.truncate(words.len() - usize::from(unit.is_some()));

        // `Gbit/s` is a rate, but `time/s` is a time in seconds.
        let before_unit = words.last().map_or("", String::as_str);
        let is_time = before_unit == "time" || LATENCY_WORDS.contains(&before_unit);
        let is_per_second = before_unit == "per" || (spaced.contains("/s") && !is_time);
        let is_rate = (unit == Some(TimeUnit::Seconds) && is_per_second)
            || (unit.is_none() && words.iter().any(|word| RATE_WORDS.contains(&&**word)));
        Heading { words, unit: if is_rate { None } else { unit }, is_rate }
    }

    /// Whether the whole heading is one of `names`.
    pub fn is(&self, names: &[&str]) -> bool {
        names.contains(&&*self.words.concat())
    }

    /// Whether the heading, or a word of it, is one of `names`.
    pub fn has(&self, names: &[&str]) -> bool {
        let has_pair = || self.words.windows(2).any(|pair| names.contains(&&*pair.concat()));
        self.is(names) || self.words.iter().any(|word| names.contains(&&**word)) || has_pair()
    }

    /// Whether the words could be the title of a table of latencies.
    pub fn names_a_measurement(&self) -> bool {
        self.has(LATENCY_WORDS) || self.has(&["latencies", "pings", "delays", "times", "results"])
    }

    pub fn names_an_end(&self) -> bool {
        self.has(SOURCE_WORDS) || self.has(TARGET_WORDS)
    }

    /// Whether the heading is that of a column about hosts or links, and so no host's name.
    pub fn names_a_property(&self) -> bool {
        // A lone `S` is likelier a host than a column of seconds.
        let is_lone_letter = self.words.is_empty() && self.unit == Some(TimeUnit::Seconds);
        self.is_detail()
            || (self.unit.is_some() && !is_lone_letter)
            || self.is(PROPERTY_WORDS)
            || self.has(LATENCY_WORDS)
    }

    pub fn suggests_round_trips(&self) -> bool {
        self.has(&["rtt", "rtts", "ping", "pings", "roundtrip"])
    }

    pub(super) fn is_detail(&self) -> bool {
        self.is_rate || self.has(DETAIL_WORDS)
    }

    pub(super) fn names_a_moment(&self) -> bool {
        self.has(CALENDAR_WORDS) && self.unit.is_none()
    }

    pub(super) fn is_a_statistic(&self) -> bool {
        self.is(TYPICAL_WORDS) || self.is(EXTREME_WORDS)
    }

    pub(super) fn is_typical(&self) -> bool {
        self.has(TYPICAL_WORDS)
    }

    pub(super) fn is_only_a_unit(&self) -> bool {
        self.words.is_empty() && self.unit.is_some()
    }

    /// The words other than `names`: `src_region` and `dst_region` are both about `region`.
    pub(super) fn without(&self, names: &[&str]) -> String {
        self.words
            .iter()
            .filter(|word| !names.contains(&word.as_str()))
            .map(String::as_str)
            .collect()
    }
}

/// Splits `avgrtt` and `rttmin`, which have no mark between their words.
fn unglued(word: &str) -> Vec<String> {
    let is_statistic = |part: &str| {
        [TYPICAL_WORDS, EXTREME_WORDS, DETAIL_WORDS].iter().any(|words| words.contains(&part))
    };
    for latency in LATENCY_WORDS {
        let other = word.strip_suffix(latency).or_else(|| word.strip_prefix(latency));
        if let Some(other) = other.filter(|other| is_statistic(other)) {
            return vec![other.to_owned(), (*latency).to_owned()];
        }
    }
    vec![word.to_owned()]
}

/// Whether `text` is what pandas or R call a column that nobody named: `0`, `V1` or `Unnamed: 0`.
pub(crate) fn is_default_name(text: &str) -> bool {
    let stem = text.trim_end_matches(|character: char| character.is_ascii_digit());
    text.is_empty()
        || (stem.len() < text.len()
            && ["", "V", "X", "...", "Unnamed: ", "level_", "column_"].contains(&stem))
}
