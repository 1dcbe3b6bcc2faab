//! The one way in which fields are picked: a table's columns, or the keys of JSON and GML.
//!
//! The user's option comes first, then a field's name, and then its values. A choice among several
//! candidates is named in a warning, and where there is no good reason to choose, the user is asked.

mod ends;
mod link;

pub(crate) use link::LinkFields;

use itertools::Itertools;

use super::figures::{is_figure, is_missing, unit_of};
use super::heading::{Heading, LATENCY_WORDS, is_default_name};
use crate::model::canonical;
use crate::support::{Error, Result, Warning, WarningKind, first_few, first_of, quoted};

/// Something that one field may hold.
pub(crate) struct Role {
    /// What messages call it.
    what: &'static str,
    /// The names of such a field, in order of preference.
    words: &'static [&'static str],
    /// Whether it holds figures. Its name may then be longer than the word, as `max_fanout` is.
    holds_figures: bool,
    /// The option that names the field.
    option: Option<&'static str>,
}

pub(crate) const LATENCY: Role =
    Role { what: "latency", words: LATENCY_WORDS, holds_figures: true, option: Some("--weight") };
const LAG: Role = Role::of_figures("lag", &["lag"]);
const SEND_TIME: Role = Role::of_figures("send time", &["sendtime"]);
const FANOUT: Role = Role::of_figures("fan-out", &["fanout"]);
pub(crate) const NAME: Role = Role::of_names("name", &["name"]);
pub(crate) const HOST: Role = Role::of_names("name", HOST_WORDS);
pub(crate) const SITE: Role = Role::of_names("site", SITE_WORDS);
pub(crate) const PARENT: Role = Role::of_names("parent", &["parent"]);

const HOST_WORDS: &[&str] = &[
    "hostname",
    "name",
    "host",
    "hosts",
    "hostnames",
    "hostlist",
    "nodename",
    "nodelist",
    "fqdn",
    "node",
    "nodes",
    "servername",
    "server",
    "servers",
    "machine",
    "machines",
    "computername",
    "instance",
];
const SITE_WORDS: &[&str] = &[
    "site",
    "rack",
    "cabinet",
    "switch",
    "zone",
    "availabilityzone",
    "az",
    "region",
    "location",
    "datacenter",
    "datacentre",
    "dc",
];

/// What may be said of a node, in the order of [`Figures::read_settings`](super::figures::Figures).
pub(crate) const SETTINGS: [&Role; 3] = [&LAG, &SEND_TIME, &FANOUT];

/// How well a name fits a role. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The name is the role's word at this place in its order of preference.
    Exact { preference: usize, is_respelled: bool },
    /// The word is a part of the name, as in `rtt_avg`.
    Partial { is_atypical: bool },
    /// The name is a unit alone.
    Unit,
    /// The name or a unit on the figures only suggests a time, as `avg_ms` does.
    Hint { is_atypical: bool },
}

impl Role {
    const fn of_figures(what: &'static str, words: &'static [&'static str]) -> Role {
        Role { what, words, holds_figures: true, option: None }
    }

    const fn of_names(what: &'static str, words: &'static [&'static str]) -> Role {
        Role { what, words, holds_figures: false, option: None }
    }

    /// `has_times` if the figures of some field have a unit.
    fn fit(&self, field: &Field, has_times: bool) -> Option<Fit> {
        let by_name = self.fit_of_name(field.name, &field.heading);
        if self.words != LATENCY_WORDS || is_default_name(field.name) {
            return by_name;
        }
        match (by_name, field.holds_times()) {
            // A weight need not be a time.
            (Some(_), false) if field.heading.is(&["weight"]) && has_times => {
                Some(Fit::Hint { is_atypical: true })
            }
            (None, true) => Some(Fit::Hint { is_atypical: false }),
            _ => by_name,
        }
    }

    fn preference(&self, heading: &Heading) -> Option<usize> {
        self.words.iter().position(|&word| heading.is(&[word]))
    }

    /// The place of `name` among the role's words, if it is one of them as a whole.
    pub fn preference_of(&self, name: &str) -> Option<usize> {
        self.preference(&Heading::parse(name))
    }

    fn fit_of_name(&self, name: &str, heading: &Heading) -> Option<Fit> {
        if let Some(preference) = self.preference(heading) {
            let is_respelled = !self.holds_figures && !self.words.contains(&name);
            return Some(Fit::Exact { preference, is_respelled });
        }

        let is_atypical = !heading.is_typical();
        if self.holds_figures && heading.has(self.words) {
            return Some(Fit::Partial { is_atypical });
        }
        // `s` alone is likelier to be short for `source` than for seconds.
        if self.words != LATENCY_WORDS || name.eq_ignore_ascii_case("s") {
            return None;
        }
        if heading.is_only_a_unit() {
            return Some(Fit::Unit);
        }
        let is_hint = heading.unit.is_some() || heading.is(&["avg", "average", "mean", "median"]);
        is_hint.then_some(Fit::Hint { is_atypical })
    }

    /// Whether a field of this name could be picked for the role.
    pub fn is_named_by(&self, name: &str) -> bool {
        let heading = Heading::parse(name);
        self.fit_of_name(name, &heading).is_some() && !heading.is_detail()
    }
}

pub(crate) struct Field<'a> {
    /// Empty if it has none.
    name: &'a str,
    heading: Heading,
    /// Its first values, without the empty ones.
    values: Vec<&'a str>,
}

impl Field<'_> {
    /// Whether most of its values are neither figures nor marks for a missing one.
    pub fn holds_words(&self) -> bool {
        let words = self.values.iter().filter(|value| !is_figure(value) && !is_missing(value));
        2 * words.count() > self.values.len()
    }

    pub fn holds_figures(&self) -> bool {
        !self.holds_words() && self.values.iter().any(|value| is_figure(value))
    }

    fn may_be_latency(&self) -> bool {
        self.holds_figures() && !self.heading.is_detail()
    }

    /// Whether most of its figures have a unit of time.
    fn holds_times(&self) -> bool {
        let count = |test: fn(&str) -> bool| self.values.iter().filter(|value| test(value)).count();
        2 * count(|value| unit_of(value).is_some()) > count(is_figure) && !self.holds_words()
    }
}

/// The fields of some rows or records, in order, each with a sample of its values.
pub(crate) struct Fields<'a> {
    pub fields: Vec<Field<'a>>,
    /// "column" or "key".
    noun: &'static str,
    /// False if some value is an object or an array.
    pub is_flat: bool,
}

impl<'a> Fields<'a> {
    pub fn new(
        noun: &'static str,
        fields: impl IntoIterator<Item = (&'a str, Vec<&'a str>)>,
    ) -> Fields<'a> {
        let field = |(name, mut values): (_, Vec<&'a str>)| {
            values.retain(|value| !value.is_empty());
            Field { name, heading: Heading::parse(name), values }
        };
        Fields { fields: fields.into_iter().map(field).collect(), noun, is_flat: true }
    }

    /// Fields of which only the names are known.
    pub fn of_names(noun: &'static str, names: impl IntoIterator<Item = &'a str>) -> Fields<'a> {
        Fields::new(noun, names.into_iter().map(|name| (name, Vec::new())))
    }

    /// The field's name for a message, or its position if it has no name.
    pub fn shown(&self, field: usize) -> String {
        match self.fields.get(field) {
            Some(Field { name, .. }) if !name.is_empty() => quoted(name),
            _ => format!("{} {}", self.noun, field + 1),
        }
    }

    fn list(&self, fields: impl IntoIterator<Item = usize>) -> String {
        let shown = fields.into_iter().map(|field| self.shown(field)).collect_vec();
        if shown.is_empty() { "nothing".to_owned() } else { first_few(shown) }
    }

    fn and_not(&self, others: Vec<usize>) -> String {
        if others.is_empty() { String::new() } else { format!(", and not {}", self.list(others)) }
    }

    /// An error that says what was `expected`, and lists every field.
    pub fn lacking(&self, expected: &str) -> Error {
        const MOST_LISTED: usize = 40;
        let all = first_of(MOST_LISTED, (0..self.fields.len()).map(|field| self.shown(field)));
        let found = if all.is_empty() { "none".to_owned() } else { format!("only {all}") };
        Error::expected(expected, found)
    }

    /// The field that the user means: by its name, in any letter case, or else by its position.
    pub fn given(&self, wanted: &str) -> Result<usize> {
        let named = |is_same: &dyn Fn(&str) -> bool| -> Vec<usize> {
            let is_match = |field: &Field| !wanted.is_empty() && is_same(field.name);
            self.fields.iter().positions(is_match).collect()
        };
        let loosely = |name: &str| canonical(name).to_lowercase();
        let mut matches = named(&|name| name == wanted);
        if matches.is_empty() {
            matches = named(&|name| loosely(name) == loosely(wanted));
        }

        let position =
            wanted.parse().ok().filter(|position| (1..=self.fields.len()).contains(position));
        match (&matches[..], position) {
            (&[field], _) => Ok(field),
            ([], Some(position)) => Ok(position - 1),
            ([], None) => Err(self.lacking(&format!("the {} {}", self.noun, quoted(wanted)))),
            _ => {
                let expected = format!("one {} called {}", self.noun, quoted(wanted));
                Err(Error::expected(expected, matches.len())
                    .with_help("give its position, counted from 1"))
            }
        }
    }

    /// The field whose name best fits `role`, other than those that are `taken`.
    pub fn pick(
        &self,
        role: &Role,
        taken: &[usize],
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<usize>> {
        let has_times = self.fields.iter().any(Field::holds_times);
        let fit = |(index, field): (usize, &Field)| Some((role.fit(field, has_times)?, index));
        let mut alike: Vec<_> = self.fields.iter().enumerate().filter_map(fit).collect();
        alike.retain(|(_, field)| !taken.contains(field));

        // A field that holds words is taken only if no other fits. Reading that field then gives
        // the clearest error.
        let holds_words = |field: usize| role.holds_figures && self.fields[field].holds_words();
        let usable = alike.iter().filter(|&&(fit, field)| {
            !self.fields[field].heading.is_detail()
                && (matches!(fit, Fit::Exact { .. }) || !holds_words(field))
        });
        let mut ranked: Vec<_> =
            usable.map(|&(fit, field)| ((holds_words(field), fit), field)).collect();
        ranked.sort_unstable();

        let remedy = role
            .option
            .map_or("renaming the fields".to_owned(), |option| format!("`{option} NAME`"));
        let ((_, fit), chosen) = match ranked[..] {
            [] => return Ok(None),
            [(best, first), (next, second), ..] if best == next => {
                let (first, second) = (self.shown(first), self.shown(second));
                let found = format!("both {first} and {second}");
                return Err(Error::expected(format!("one {}", role.what), found)
                    .with_help(format!("choose with {remedy}")));
            }
            [best, ..] => best,
        };

        let others = alike.iter().map(|&(_, field)| field);
        let others: Vec<_> = others
            .filter(|&field| role.holds_figures && field != chosen && !holds_words(field))
            .collect();
        let is_guess = matches!(fit, Fit::Hint { .. })
            || (matches!(fit, Fit::Partial { .. }) && role.option.is_none());
        if is_guess || !others.is_empty() {
            let not = self.and_not(others);
            let remedy = role.option.map_or(String::new(), |_| format!("; {remedy} chooses"));
            let message = format!("took {} as the {}{not}{remedy}", self.shown(chosen), role.what);
            warnings.push(Warning::new(WarningKind::Choice, message));
        }
        Ok(Some(chosen))
    }

    /// The field that the user named for the latency, or else the one whose name fits best.
    pub fn pick_latency(
        &self,
        wanted: Option<&str>,
        taken: &[usize],
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<usize>> {
        match wanted {
            Some(wanted) => self.given(wanted).map(Some),
            None => self.pick(&LATENCY, taken, warnings),
        }
    }

    pub fn no_latency_error(&self) -> Error {
        let help = format!(
            "name the {} with `--weight NAME`, or give every link one latency with `--latency T`",
            self.noun
        );
        self.lacking(&format!("a latency {}", self.noun)).with_help(help)
    }
}
