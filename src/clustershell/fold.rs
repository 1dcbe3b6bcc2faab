//! From names to a node set with ranges, such as `r[01-25]n[01-40]`.

use std::hash::Hash;

use indexmap::IndexMap;

use super::ranges::{number, padded_width};

/// Only so many numbers of a name, from its end, become ranges.
const MOST_RANGES: usize = 4;

/// The names joined by commas, with ranges for those that differ only in their numbers.
pub fn fold(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<_> = names.collect();
    patterns(names.iter().map(AsRef::as_ref).collect(), MOST_RANGES).join(",")
}

/// Folds the last number of each name into ranges. Where several patterns then end alike, their earlier
/// numbers are folded in the same way.
fn patterns(names: Vec<&str>, ranges: usize) -> Vec<String> {
    if ranges == 0 || names.len() < 2 {
        return names.into_iter().map(str::to_owned).collect();
    }

    let around_last_number = names.into_iter().map(|name| {
        let end = name.trim_end_matches(|character: char| !character.is_ascii_digit()).len();
        let start =
            name[..end].trim_end_matches(|character: char| character.is_ascii_digit()).len();
        match number(&name[start..end]) {
            Some(_) => ((&name[..start], Some(&name[end..])), &name[start..end]),
            None => ((name, None), ""),
        }
    });

    let with_ends = grouped(around_last_number).into_iter().map(|((start, after), mut numbers)| {
        numbers.sort_unstable_by_key(|digits| (digits.len(), *digits));
        let range = match numbers[..] {
            [only] => only.to_owned(),
            _ => format!("[{}]", runs_of(&numbers).join(",")),
        };
        (range + after.unwrap_or_default(), start)
    });

    let joined = grouped(with_ends).into_iter().flat_map(|(end, starts)| {
        patterns(starts, ranges - 1).into_iter().map(move |start| start + &end)
    });
    joined.collect()
}

/// The values of each key, with the keys in the order in which they first come.
pub(crate) fn grouped<K: Eq + Hash, V>(pairs: impl Iterator<Item = (K, V)>) -> IndexMap<K, Vec<V>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (key, value) in pairs {
        groups.entry(key).or_default().push(value);
    }
    groups
}

/// `numbers` are sorted by length, and then by value.
fn runs_of(mut numbers: &[&str]) -> Vec<String> {
    let mut runs = Vec::new();
    while let [first, rest @ ..] = numbers {
        let start = number(first).unwrap_or_default();
        let width = padded_width(first);
        let follows = |&(digits, next): &(&&str, u64)| {
            **digits == format!("{next:0width$}") && (width == 0 || digits.len() == width)
        };
        let more = rest.iter().zip(start + 1..).take_while(follows).count();

        let last = numbers[more];
        runs.push(if more == 0 { last.to_owned() } else { format!("{first}-{last}") });
        numbers = &rest[more..];
    }
    runs
}
