//! The three fields of a link: its two ends and its latency.

use itertools::Itertools;

use super::ends::EndChoice;
use super::{Field, Fields, LATENCY, is_default_name};
use crate::read::options::ReadOptions;
use crate::support::{Error, Result, Warning, WarningKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LinkFields {
    pub ends: [usize; 2],
    /// `None` if every link takes the latency that the options give.
    pub latency: Option<usize>,
}

/// Such a name says that a lone figure is the length of a link.
const LENGTH_WORDS: &[&str] = &["cost", "length", "dist", "distance", "time", "value"];
const END_OPTIONS: &str = "`--source` and `--target`";

impl Fields<'_> {
    /// The ends and the latency, with a warning for each that could have been another field.
    pub fn pick_link(
        &self,
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<LinkFields> {
        let given = |wanted: &Option<String>| {
            wanted.as_deref().map(|wanted| self.given(wanted)).transpose()
        };
        let given_ends = [given(&options.source)?, given(&options.target)?];
        let given_latency = given(&options.weight)?;
        let mut taken: Vec<_> = given_ends.into_iter().chain([given_latency]).flatten().collect();
        if let Some(&twice) = taken.iter().duplicates().next() {
            let noun = self.noun;
            let twice = self.shown(twice);
            let expected = format!("three different {noun}s for a link");
            return Err(Error::expected(expected, format!("{twice} given twice")));
        }

        let named = self.named_as_ends(given_ends, &taken);
        let by_name = self.best_named_ends(&named);
        let are_named = by_name.is_some();
        taken.extend(by_name.iter().flat_map(|choice| choice.ends));
        let latency = self.pick_latency(options.weight.as_deref(), &taken, warnings)?;
        let Some(EndChoice { ends, others }) =
            by_name.or_else(|| self.ends_by_values(&named, latency))
        else {
            let error = self.lacking(&format!("two {}s for a link's ends", self.noun));
            return Err(error.with_help(format!("name them with {END_OPTIONS}")));
        };

        let is_all_guessed = !are_named
            && latency.is_none()
            && !self.has_only_default_names()
            && options.latency.is_none();
        if !are_named && given_ends == [None; 2] && self.are_unlikely_ends(ends, is_all_guessed) {
            let expected =
                format!("two {}s with some of the same names, as a link's ends", self.noun);
            let found = format!("none in both {}", self.list(ends));
            return Err(Error::expected(expected, found).with_help(format!(
                "if this is a list of links, name its ends with {END_OPTIONS}"
            )));
        }

        if !others.is_empty() || is_all_guessed {
            let ends = self.list(ends);
            let not = self.and_not(others);
            let message = format!("took {ends} as the ends{not}; {END_OPTIONS} choose");
            warnings.push(Warning::new(WarningKind::Choice, message));
        }

        let latency = match latency {
            Some(field) => Some(field),
            None => self.latency_by_values(&ends, options, warnings)?,
        };
        Ok(LinkFields { ends, latency })
    }

    /// The latency among the attributes of links whose ends are known.
    pub fn pick_attribute(
        &self,
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<usize>> {
        match self.pick_latency(options.weight.as_deref(), &[], warnings)? {
            None => self.latency_by_values(&[], options, warnings),
            named => Ok(named),
        }
    }

    pub fn named_ends(&self) -> Option<[usize; 2]> {
        Some(self.best_named_ends(&self.named_as_ends([None; 2], &[]))?.ends)
    }

    /// The ends that [`Fields::pick_link`] would take with no options.
    pub fn likely_ends(&self) -> Option<[usize; 2]> {
        let named = self.named_as_ends([None; 2], &[]);
        let latency = || self.pick_latency(None, &[], &mut Vec::new()).ok().flatten();
        self.named_ends().or_else(|| Some(self.ends_by_values(&named, latency())?.ends))
    }

    /// Whether these are the fields of links, by their names or because two of them join up.
    pub fn are_of_links(&self, options: &ReadOptions) -> bool {
        let names_latency = self
            .fields
            .iter()
            .any(|field| LATENCY.is_named_by(field.name) || options.gives_field(field.name));
        self.has_named_ends()
            || (self.fields.len() > 2
                && (names_latency
                    || self.likely_ends().is_some_and(|ends| self.are_connected(ends))))
    }

    /// The latency where no name points to one. Fields with no names are taken in order, and one
    /// with a name only if no other could be the latency. `None` leaves it to the options.
    pub fn latency_by_values(
        &self,
        ends: &[usize],
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<usize>> {
        let next = ends.iter().max().map_or(0, |last| last + 1);
        let has_names = !self.has_only_default_names() || ends.is_empty();
        let is_candidate = |&index: &usize| {
            self.fields[index].may_be_latency() && !ends.contains(&index) && !self.is_index(index)
        };
        let mut candidates: Vec<_> = (0..self.fields.len()).filter(is_candidate).collect();
        if !has_names && candidates.last() >= Some(&next) {
            candidates.retain(|&field| field >= next);
        }

        let with_unit = candidates.iter().find(|&&field| self.fields[field].holds_times());
        let unnamed = |&&field: &&usize| field >= next && is_default_name(self.fields[field].name);
        let only = match &candidates[..] {
            [first, ..] if !has_names => Some(first),
            // Beside objects and arrays, a lone figure is as likely a price as a latency.
            [only] if self.is_flat || self.fields[*only].heading.is(LENGTH_WORDS) => Some(only),
            _ => None,
        };
        let chosen = with_unit.or(candidates.iter().find(unnamed)).or(only).copied();

        match chosen {
            _ if has_names && options.latency.is_some() => Ok(None),
            Some(chosen) => {
                candidates.retain(|&field| field != chosen);
                if has_names || chosen != next || !candidates.is_empty() {
                    let chosen = self.shown(chosen);
                    let not = self.and_not(candidates);
                    let message = format!("took {chosen} as the latency{not}; `--weight` chooses");
                    warnings.push(Warning::new(WarningKind::Choice, message));
                }
                Ok(Some(chosen))
            }
            None if has_names => Err(self.no_latency_error()),
            // The field after the ends is taken, since rows past the sample may have figures there.
            // If the field holds a word, reading it gives the clearest error.
            None => {
                let is_note =
                    |value: &&str| !value.starts_with(|first: char| first.is_ascii_digit());
                let holds_notes =
                    |field: &Field| field.holds_words() && field.values.iter().all(is_note);
                let is_unused =
                    options.latency.is_some() && self.fields.get(next).is_some_and(holds_notes);
                Ok((!is_unused).then_some(next))
            }
        }
    }

    /// "from `src` to `dst`, latency in `ms`".
    pub fn describe(&self, link: LinkFields) -> String {
        let [source, target] = link.ends.map(|end| self.shown(end));
        format!("from {source} to {target}, {}", self.describe_latency(link.latency))
    }

    pub fn describe_latency(&self, latency: Option<usize>) -> String {
        match latency.filter(|&field| field < self.fields.len()) {
            Some(field) => format!("latency in {}", self.shown(field)),
            None => "one latency for all".to_owned(),
        }
    }
}
