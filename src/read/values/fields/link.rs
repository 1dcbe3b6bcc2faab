//! The three fields of a link: its two ends and its latency.

use super::ends::EndChoice;
use super::{Fields, is_default_name};
use crate::read::options::ReadOptions;
use crate::support::error::Error;
use crate::support::warning::{Warning, WarningKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) struct LinkFields {
    pub ends: [usize; 2],
    /// `None` if every link takes the latency that the options give.
    pub latency: Option<usize>,
}

const END_OPTIONS: &str = "`--source` and `--target`";

impl Fields<'_> {
    pub fn pick_link(
        &self,
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<LinkFields, Error> {
        let given = |wanted: &Option<String>| {
            wanted.as_deref().map(|wanted| self.given(wanted)).transpose()
        };
        let (given_ends, given_latency) =
            ([given(&options.source)?, given(&options.target)?], given(&options.weight)?);
        let mut taken: Vec<_> = given_ends.into_iter().chain([given_latency]).flatten().collect();
        if let Some(&twice) =
            taken.iter().find(|&field| taken.iter().filter(|&other| other == field).count() > 1)
        {
            let message = format!(
                "expected three different {}s for a link, found {} given twice",
                self.noun,
                self.shown(twice)
            );
            return Err(Error::input(message));
        }

        let named = self.named_as_ends(given_ends, &taken);
        let by_name = self.best_named_ends(&named);
        taken.extend(by_name.iter().flat_map(|choice| choice.ends));
        let latency = self.pick_latency(options.weight.as_deref(), &taken, warnings)?;
        taken.extend(latency);
        let choice = by_name.or_else(|| self.unnamed_ends(&named, &taken));
        let Some(EndChoice { ends, others }) = choice else {
            let help = format!("name them with {END_OPTIONS}");
            return Err(self
                .lacking(&format!("two {}s for a link's ends", self.noun))
                .with_help(help));
        };
        if !others.is_empty() {
            let (ends, others) = (self.list(ends), self.list(others));
            let message =
                format!("took {ends} as the ends, and not {others}; {END_OPTIONS} choose");
            warnings.push(Warning::new(WarningKind::Choice, message));
        }

        let latency = latency.or_else(|| self.unnamed_latency(ends, options, warnings));
        if latency.is_none() && options.latency.is_none() {
            return Err(self.no_latency_error());
        }
        Ok(LinkFields { ends, latency })
    }

    fn unnamed_ends(&self, named: &[Vec<usize>; 2], taken: &[usize]) -> Option<EndChoice> {
        let ends = self.ends_by_position();
        let is_open =
            named.iter().all(Vec::is_empty) && !ends.iter().any(|end| taken.contains(end));
        if !self.has_only_default_names() || !is_open || self.fields.len() < 2 {
            return self.ends_by_values(named, taken);
        }
        // Under a header, a column with no name is certainly the index.
        let has_header = self.fields.iter().any(|field| !field.name.is_empty());
        if has_header
            && self.fields[0].name.is_empty()
            && self.fields[0].is_index()
            && self.fields.len() > 3
        {
            return Some(EndChoice { ends: [1, 2], others: Vec::new() });
        }
        Some(EndChoice {
            ends,
            others: (0..ends[0]).filter(|field| !taken.contains(field)).collect(),
        })
    }

    /// The first column of figures after the ends, among those that have no name of their own.
    fn unnamed_latency(
        &self,
        ends: [usize; 2],
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Option<usize> {
        let next = ends[0].max(ends[1]) + 1;
        let has_header = !self.has_only_default_names();
        let is_unnamed_figures = |&index: &usize| {
            let field = &self.fields[index];
            is_default_name(field.name) && field.holds_figures() && !ends.contains(&index)
        };
        let mut candidates: Vec<_> = (next..self.fields.len()).filter(is_unnamed_figures).collect();
        if candidates.is_empty() && !has_header && options.source.is_some() {
            candidates.extend((0..next).filter(is_unnamed_figures));
        }
        let Some((&chosen, others)) =
            candidates.split_first().filter(|_| !has_header || options.latency.is_none())
        else {
            // Rows past the sample may have figures there, and a word there is best reported as it is.
            let is_note = |value: &&str| !value.starts_with(|first: char| first.is_ascii_digit());
            let holds_notes = self
                .fields
                .get(next)
                .is_some_and(|field| field.holds_words() && field.values.iter().all(is_note));
            let is_unused = has_header || (holds_notes && options.latency.is_some());
            return (!is_unused).then_some(next);
        };
        if has_header || chosen != next || !others.is_empty() {
            let not = if others.is_empty() {
                String::new()
            } else {
                format!(", and not {}", self.list(others.iter().copied()))
            };
            let message =
                format!("took {} as the latency{not}; `--weight` chooses", self.shown(chosen));
            warnings.push(Warning::new(WarningKind::Choice, message));
        }
        Some(chosen)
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
