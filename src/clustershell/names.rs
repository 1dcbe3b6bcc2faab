//! What ClusterShell makes of a host's name.

use std::collections::HashMap;
use std::net::IpAddr;

use super::node_set::is_plain_name;
use super::ranges::padded_width;

/// ClusterShell reads each run of digits as an index, and refuses one above 10^100.
const MOST_DIGITS: usize = 100;
pub(crate) const NAME_RULE: &str = "a letter or digit, and then letters, digits, `.`, `_` and `-`, with at most 100 digits in a row";

/// Other characters are operators, ranges, groups or comments to ClusterShell.
pub(crate) fn is_taken_as_it_is(name: &str) -> bool {
    is_plain_name(name) && numbers_in(name).all(|digits| digits.len() <= MOST_DIGITS)
}

fn numbers_in(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// The name with `%s` for each of its numbers.
fn pattern_of(name: &str) -> String {
    let mut pattern = String::with_capacity(name.len());
    let mut is_in_number = false;
    for character in name.chars() {
        if !character.is_ascii_digit() {
            pattern.push(character);
        } else if !is_in_number {
            pattern.push_str("%s");
        }
        is_in_number = character.is_ascii_digit();
    }
    pattern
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
    let numbers = numbers_in(name).map(|digits| (digits.len(), digits.to_owned())).collect();
    (pattern_of(name), numbers)
}

/// The ways in which the names of one pattern write one of its numbers.
#[derive(Clone)]
struct Widths {
    /// The widest padding, and a name that has it.
    padding: usize,
    padded_name: String,
    /// The fewest digits, and a name that has so few.
    fewest_digits: usize,
    shortest_name: String,
}

impl Widths {
    const UNSEEN: Widths = Widths {
        padding: 0,
        padded_name: String::new(),
        fewest_digits: usize::MAX,
        shortest_name: String::new(),
    };

    fn add(&mut self, digits: &str, name: &str) {
        if padded_width(digits) > self.padding {
            self.padding = digits.len();
            self.padded_name = name.to_owned();
        }
        if digits.len() < self.fewest_digits {
            self.fewest_digits = digits.len();
            self.shortest_name = name.to_owned();
        }
    }
}

/// Two names that differ only in their numbers and pad those differently, such as `n1` and `n010`.
pub(crate) fn mixed_paddings<N: AsRef<str>>(names: impl Iterator<Item = N>) -> Option<[String; 2]> {
    let mut widths_by_pattern = HashMap::new();
    for name in names {
        let name = name.as_ref();
        let all_widths = widths_by_pattern
            .entry(pattern_of(name))
            .or_insert_with(|| vec![Widths::UNSEEN; numbers_in(name).count()]);

        for (widths, digits) in all_widths.iter_mut().zip(numbers_in(name)) {
            widths.add(digits, name);
            if widths.fewest_digits < widths.padding {
                return Some([widths.shortest_name.clone(), widths.padded_name.clone()]);
            }
        }
    }
    None
}
