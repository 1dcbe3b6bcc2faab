//! Node sets, such as `n[1-9],gpu1!n5`: names with ranges, joined by operators from left to right.

use std::collections::HashSet;

use super::lines::trim;
use super::ranges::{Pattern, split_outside_ranges};
use crate::support::{Error, Result, quoted};

/// Union, difference, intersection and symmetric difference.
pub(super) const OPERATORS: [char; 4] = [',', '!', '&', '^'];

const A_RANGE: &str = "a range is like `web[001-250]`";

/// Whether the text is one name that needs no parsing, as most lines of a long list are.
pub(crate) fn is_plain_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

/// Whether the text has a range in brackets, and no `/` outside one as a path would.
pub(crate) fn has_range(text: &str) -> bool {
    let starts_range = |rest: &str| rest.starts_with(|first: char| first.is_ascii_digit());
    text.split('[').skip(1).any(starts_range)
        && split_outside_ranges(text, |character| character == '/').count() == 1
}

fn is_group_or_wildcard(term: &str) -> bool {
    term.starts_with('@') || term.contains(['*', '?'])
}

pub(crate) struct NodeSet<'a> {
    /// Each name with the operator before it.
    terms: Vec<(char, Pattern<'a>)>,
}

impl<'a> NodeSet<'a> {
    pub fn parse(text: &'a str) -> Result<NodeSet<'a>> {
        let set = NodeSet::parse_as_slurm(text)?;
        if set.terms.iter().any(|(_, pattern)| pattern.is_ambiguous) {
            let expected = "as many digits at both ends of a range that follows a digit";
            return Err(Error::expected(expected, quoted(text.trim())).with_help(A_RANGE));
        }
        Ok(set)
    }

    /// To Slurm, `n1[9-10]` is `n19` and `n110`.
    pub fn parse_as_slurm(text: &'a str) -> Result<NodeSet<'a>> {
        let text = trim(text);
        let mut set = NodeSet { terms: Vec::new() };
        let mut operator = ',';

        for part in split_outside_ranges(text, |character| OPERATORS.contains(&character)) {
            let term = trim(part.trim_end_matches(OPERATORS));
            let fault = |expected| Error::expected(expected, quoted(term));
            if is_group_or_wildcard(term) {
                let help = "only ClusterShell knows the hosts of a group or a wildcard; `nodeset -f` lists them";
                return Err(fault("hosts and ranges").with_help(help));
            }
            let pattern =
                Pattern::parse(term).map_err(|expected| fault(expected).with_help(A_RANGE))?;

            if !term.is_empty() {
                set.terms.push((operator, pattern));
            }
            operator = part.chars().next_back().unwrap_or(',');
        }
        Ok(set)
    }

    /// Whether only ClusterShell can tell the hosts of the set.
    pub(super) fn needs_groups(text: &str) -> bool {
        text.split(OPERATORS).map(trim).any(is_group_or_wildcard)
    }

    /// The first name that was surely meant as several, or as a name and a comment.
    pub(super) fn misread_name(&self) -> Option<String> {
        let is_odd = |character: char| {
            character.is_whitespace() || character.is_control() || "#;".contains(character)
        };
        let mut names = self.terms.iter().filter_map(|(_, pattern)| pattern.names().next());
        names.find(|name| name.contains(is_odd))
    }

    /// How many names are written in the set, which is the work of listing it.
    pub fn size(&self) -> u64 {
        self.terms.iter().map(|(_, pattern)| pattern.count()).fold(0, u64::saturating_add)
    }

    /// Its names in the order of the text. A name that is written twice may come twice.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let is_union = self.terms.iter().all(|&(operator, _)| operator == ',');
        let chosen = (!is_union).then(|| self.chosen());
        let written = self.terms.iter().flat_map(|(_, pattern)| pattern.names());
        written.filter(move |name| chosen.as_ref().is_none_or(|chosen| chosen.contains(name)))
    }

    /// The names, or an error if there are none. A name such as `R&D` would otherwise vanish.
    pub fn non_empty_names(&self) -> Result<impl Iterator<Item = String>> {
        let mut names = self.names().peekable();
        if names.peek().is_none() {
            return Err(Error::input("expected hosts, found a node set that leaves none")
                .with_help(
                    "in a node set, `!` takes hosts away, and `&` keeps only those on both sides",
                ));
        }
        Ok(names)
    }

    fn chosen(&self) -> HashSet<String> {
        let mut chosen = HashSet::new();
        for (operator, pattern) in &self.terms {
            let names: HashSet<_> = pattern.names().collect();
            if *operator == '&' {
                chosen = &chosen & &names;
                continue;
            }
            for name in names {
                let was_chosen = chosen.remove(&name);
                if *operator == ',' || (*operator == '^' && !was_chosen) {
                    chosen.insert(name);
                }
            }
        }
        chosen
    }
}
