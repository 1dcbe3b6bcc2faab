//! Finding the node of a network that a host's site stands for.

use std::collections::HashMap;

use crate::model::{Network, NodeId, Time, WithinSites};
use crate::read::table::{by_loose_key, key_of};
use crate::support::{Error, quoted};

/// How a site was found. The closer match is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// The name is that of a zone in the site, as `eu-west-1a` is in `eu-west-1`.
    Zone,
    /// The names differ in letter case, accents or punctuation, as a matrix's labels may.
    Loose,
    Exact,
}

pub(super) struct SiteFinder<'n> {
    pub sites: &'n Network,
    /// `None` for a spelling that several sites share.
    by_key: HashMap<String, Option<NodeId>>,
}

impl<'n> SiteFinder<'n> {
    pub fn new(sites: &'n Network) -> SiteFinder<'n> {
        let by_key = by_loose_key(sites.node_ids().map(|site| (sites.name(site), site)));
        SiteFinder { sites, by_key }
    }

    pub fn find(&self, name: &str) -> Option<(NodeId, Match)> {
        let loosely = |name| self.by_key.get(&key_of(name)).copied().flatten();
        match self.sites.candidates_for(name)[..] {
            [site] => Some((site, Match::Exact)),
            [] => loosely(name)
                .map(|site| (site, Match::Loose))
                .or_else(|| Some((loosely(region_of(name)?)?, Match::Zone))),
            _ => None,
        }
    }

    pub fn unknown(&self, name: &str) -> Error {
        if let ([_, _, ..], Err(ambiguous)) =
            (&self.sites.candidates_for(name)[..], self.sites.find_by_name_or_label(name))
        {
            return ambiguous;
        }
        let expected = format!("a site of {}", self.sites.origin().name);
        let nearest = self.sites.nearest_names(name, 3);
        let help = format!("the nearest names are {nearest}; `--site COLUMN` takes another column");
        Error::expected(expected, quoted(name)).with_help(help)
    }
}

/// A zone is its region's name and a letter after a digit, as in `eu-west-1a` and `us-central1-a`.
fn region_of(zone: &str) -> Option<&str> {
    let region = zone.strip_suffix(|last: char| last.is_ascii_alphabetic())?;
    let region = region.strip_suffix('-').unwrap_or(region);
    region.ends_with(|last: char| last.is_ascii_digit()).then_some(region)
}

impl Network {
    /// The figure within each of these sites, where one is known.
    pub(super) fn latencies_within(&self, rule: WithinSites) -> Vec<Option<Time>> {
        let mut figures = self.own_figures().to_vec();
        let mut within = vec![None; self.node_count()];
        figures.sort_unstable();
        for repeats in figures.chunk_by(|first, second| first.0 == second.0) {
            within[repeats[0].0 as usize] =
                rule.measured(repeats, self.origin().percentile.unwrap_or_default());
        }
        within
    }
}
