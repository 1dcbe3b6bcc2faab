//! What ClusterShell makes of a host's name.

use std::collections::HashMap;
use std::net::IpAddr;

use itertools::Itertools;

use super::node_set::is_plain_name;
use super::ranges::padded_width;

/// ClusterShell reads each run of digits as an index, and refuses one above 10^100.
const MOST_DIGITS: usize = 100;
pub(crate) const RULE: &str = "a letter or digit, and then letters, digits, `.`, `_` and `-`, with at most 100 digits in a row";

/// Other characters are operators, ranges, groups or comments to ClusterShell.
pub(crate) fn is_taken_as_it_is(name: &str) -> bool {
    is_plain_name(name) && numbers_in(name).all(|digits| digits.len() <= MOST_DIGITS)
}

fn numbers_in(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// The name with `%s` for each of its numbers.
fn pattern_of(name: &str) -> String {
    let zeroed = name.chars().map(|next| if next.is_ascii_digit() { '0' } else { next });
    zeroed.dedup_by(|&one, &next| [one, next] == ['0'; 2]).collect::<String>().replace('0', "%s")
}

/// A host's name up to its first dot, which is how clush knows the head. An address has none.
pub(crate) fn short_host_name(name: &str) -> Option<&str> {
    let Some((short, _)) = name.split_once('.') else { return Some(name) };
    name.parse::<IpAddr>().is_err().then_some(short)
}

/// The short name, if that is not the whole name.
pub(crate) fn short_form(name: &str) -> Option<&str> {
    short_host_name(name).filter(|&short| short != name)
}

/// ClusterShell sorts by the text around the numbers, and then by each number's length and digits.
pub(crate) fn sorting_key(name: &str) -> (String, Vec<(usize, String)>) {
    (pattern_of(name), numbers_in(name).map(|digits| (digits.len(), digits.to_owned())).collect())
}

/// Two names that differ only in their numbers and pad those differently, such as `n1` and `n010`.
pub(crate) fn mixed_paddings<N: AsRef<str>>(names: impl Iterator<Item = N>) -> Option<[String; 2]> {
    // For each number of each pattern: its widest padding and its fewest digits, each with a name.
    let mut seen = HashMap::new();
    for name in names {
        let name = name.as_ref();
        let unseen =
            || vec![[(0, String::new()), (usize::MAX, String::new())]; numbers_in(name).count()];
        let known = seen.entry(pattern_of(name)).or_insert_with(unseen);
        for ([padded, shortest], digits) in known.iter_mut().zip(numbers_in(name)) {
            if padded_width(digits) > padded.0 {
                *padded = (digits.len(), name.to_owned());
            }
            if digits.len() < shortest.0 {
                *shortest = (digits.len(), name.to_owned());
            }
            if shortest.0 < padded.0 {
                return Some([shortest.1.clone(), padded.1.clone()]);
            }
        }
    }
    None
}
