//! Lines of a login banner, such as `b: Rack : 12`, which have the shape of measurements.
//!
//! A target is a host if it also sends, or if some result for it is written as the hosts' results are.

use std::collections::{BTreeSet, HashSet};

use super::line::{Form, Line, is_as_fping_prints};
use super::names::Spellings;
use crate::read::text::{Tally, data_lines};
use crate::read::values::Reading;
use crate::support::{WarningKind, first_few, quoted};

pub(super) struct Banners<'a> {
    hosts: HashSet<&'a str>,
    skipped: Tally,
    keys: BTreeSet<&'a str>,
}

impl<'a> Banners<'a> {
    pub fn of(text: &'a str, spellings: &Spellings) -> Banners<'a> {
        let results: HashSet<_> = data_lines(text)
            .filter_map(Line::parse)
            .map(|line| (line.target, line.form()))
            .collect();
        let forms_of = |is_wanted: &dyn Fn(&str, Form) -> bool| -> HashSet<_> {
            results
                .iter()
                .filter_map(|&(target, form)| form.filter(|&form| is_wanted(target, form)))
                .collect()
        };
        let usual = [
            forms_of(&|target, _| spellings.is_sender(target)),
            forms_of(&|_, form| !matches!(form, Form::Replies { are_as_fping_prints: false, .. })),
            forms_of(&|_, _| true),
        ];
        let usual = usual.into_iter().find(|forms| !forms.is_empty()).unwrap_or_default();

        let is_host = |&(target, form): &(&str, Option<Form>)| {
            spellings.is_sender(target)
                || form.is_some_and(|form| form == Form::Summary || usual.contains(&form))
        };
        let hosts = results.into_iter().filter(is_host).map(|(target, _)| target).collect();
        Banners { hosts, skipped: Tally::default(), keys: BTreeSet::new() }
    }

    /// A line that has a time as fping prints it may be a damaged measurement. It is then taken for a
    /// banner only if its key starts with a capital, as a heading does, and its sender does not.
    pub fn has(&self, line: &Line) -> bool {
        let has_capital = |name: &str| name.starts_with(char::is_uppercase);
        let may_be_measurement = line.result.is_empty()
            || line.result.starts_with("xmt")
            || line.result.split_whitespace().any(is_as_fping_prints);
        let is_like_heading = has_capital(line.target) && !line.sender.is_some_and(has_capital);
        !self.hosts.contains(line.target) && (!may_be_measurement || is_like_heading)
    }

    pub fn note(&mut self, key: &'a str, at: usize) {
        self.skipped.note(at);
        self.keys.insert(key);
    }

    pub fn warn(&self, reading: &mut Reading) {
        if let Some((lines, line)) = self.skipped.describe("line", reading.text) {
            let keys = first_few(self.keys.iter().map(|key| quoted(key)));
            let message = format!(
                "took {lines} for a login banner, first on line {line}, so these are no hosts: {keys}"
            );
            reading.warn(WarningKind::Skipped, message);
        }
    }
}
