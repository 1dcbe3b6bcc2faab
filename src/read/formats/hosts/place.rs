//! From the entries of a file of hosts to a network.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use itertools::Itertools;

use super::entry::Entry;
use super::list::HEADER;
use super::sites::{Match, SiteFinder};
use crate::clustershell::{is_plain_name, short_form, short_host_name};
use crate::model::{
    MAX_NODES, NAME_BYTES, Network, NetworkBuilder, NodeId, NodeSettings, Origin, Racks, Time,
    WithinSites,
};
use crate::read::options::ReadOptions;
use crate::read::text::Cell;
use crate::support::{Error, Result, Warning, WarningKind, check_room, counted, quoted};

/// What to do with a host that comes again with another site or other settings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conflict {
    Error,
    FirstWins,
}

/// The hosts so far.
pub(super) struct Placing<'a> {
    text: &'a str,
    /// `None` if the sites are only names.
    sites: Option<&'a SiteFinder<'a>>,
    builder: NetworkBuilder,
    /// Each host's entry, and its site: a node of the network, or else a position in `racks`.
    entry_of: Vec<&'a Entry<'a>>,
    site_of: Vec<NodeId>,
    racks: Vec<Option<String>>,
    known_sites: HashMap<Option<&'a str>, NodeId>,
    /// A note on the first site that was matched loosely, and one on the first that was found by its zone.
    guesses: BTreeMap<Match, String>,
    down: BTreeSet<NodeId>,
}

impl<'a> Placing<'a> {
    pub fn new(text: &'a str, sites: Option<&'a SiteFinder<'a>>, lag: Time) -> Placing<'a> {
        let mut builder = NetworkBuilder::new();
        builder.set_common_lag(lag);
        Placing {
            text,
            sites,
            builder,
            entry_of: Vec::new(),
            site_of: Vec::new(),
            racks: Vec::new(),
            known_sites: HashMap::new(),
            guesses: BTreeMap::new(),
            down: BTreeSet::new(),
        }
    }

    pub fn add_all(
        &mut self,
        entries: &'a [Entry<'a>],
        conflict: Conflict,
        origin: &mut Origin,
    ) -> Result<()> {
        self.check_count(entries)?;

        // Slurm's racks are numbered in the order of their ranks, and not in the order of the file.
        let slurm_entries = entries.iter().filter(|entry| entry.is_slurms);
        for entry in slurm_entries.sorted_by_key(|entry| entry.site_rank) {
            self.given_site(entry.site.as_ref())?;
        }

        let mut conflicts = Vec::new();
        for entry in entries {
            let site = self.given_site(entry.site.as_ref())?;
            let mut add = |name: &str| {
                if !self.add(name, entry, site)? {
                    if conflict == Conflict::Error {
                        let found = format!("{} repeated with other values", quoted(name));
                        return Err(Error::expected("each host once", found));
                    }
                    conflicts.push(quoted(name));
                }
                Ok(())
            };
            let added = match is_plain_name(&entry.node_set) {
                true => add(&entry.node_set),
                false => entry
                    .hosts()
                    .and_then(|set| set.non_empty_names()?.try_for_each(|name| add(&name))),
            };
            added.map_err(|error| error.at(self.text, entry.span.clone()))?;
        }
        if self.site_of.is_empty() {
            return Err(Error::input("expected hosts, found none"));
        }

        if let Some(first) = conflicts.first() {
            let hosts = counted(conflicts.len(), "host");
            let message =
                format!("kept the first site of {hosts} that several have, such as {first}");
            origin.warn(WarningKind::Choice, message);
        }
        origin.down_hosts =
            self.down.iter().map(|&host| self.builder.name(host).to_owned()).collect();
        origin.notes.extend(self.guesses.values().rev().cloned());
        origin.warnings.extend(self.builder.letter_case_warning());
        origin.warnings.extend(self.short_name_warning());
        Ok(())
    }

    /// Refuses too many hosts before any range is listed.
    fn check_count(&self, entries: &[Entry]) -> Result<()> {
        let mut count = 0u64;
        for entry @ Entry { node_set, span, .. } in entries {
            let at_entry = |error: Error| error.at(self.text, span.clone());
            let size =
                if is_plain_name(node_set) { 1 } else { entry.hosts().map_err(at_entry)?.size() };
            count = count.saturating_add(size);
            if count > MAX_NODES as u64 {
                let expected = format!("at most {MAX_NODES} hosts in all");
                return Err(at_entry(Error::expected(expected, quoted(node_set))));
            }
        }
        check_room(NAME_BYTES.saturating_mul(count as usize))
    }

    /// `None` if there is a network of sites, and the entry names none of them.
    fn given_site(&mut self, cell: Option<&'a Cell<'a>>) -> Result<Option<NodeId>> {
        let name = cell.map(Cell::text);
        let site = match (self.known_sites.get(&name), self.sites, cell) {
            (Some(&site), ..) => return Ok(Some(site)),
            (_, Some(_), None) => return Ok(None),
            (_, None, _) => {
                self.racks.push(name.map(str::to_owned));
                self.racks.len() as NodeId - 1
            }
            (_, Some(finder), Some(cell)) => {
                let unknown = || finder.unknown(cell.text()).at(self.text, cell.span.clone());
                let (site, found) = finder.find(cell.text()).ok_or_else(unknown)?;
                if found != Match::Exact {
                    let given = quoted(cell.text());
                    let site = quoted(&finder.sites.name(site));
                    let verb = if found == Match::Zone { "as a zone of" } else { "for" };
                    let guess = format!("took {given} {verb} the site {site}, and others likewise");
                    self.guesses.entry(found).or_insert(guess);
                }
                site
            }
        };
        self.known_sites.insert(name, site);
        Ok(Some(site))
    }

    /// False if the host came before, with another site or other settings.
    fn add(&mut self, name: &str, entry: &'a Entry<'a>, given: Option<NodeId>) -> Result<bool> {
        // A host that was measured itself is its own site.
        let own_site = || {
            let sites = self.sites?.sites;
            if sites.node_count() == 1 { Some(0) } else { sites.find(name) }
        };
        let lacking =
            || Error::expected(format!("a site for {}", quoted(name)), "none").with_help(HEADER);
        let site = given.or_else(own_site).ok_or_else(lacking)?;

        let host = self.builder.add_node(name);
        if entry.settings.may_not_relay {
            self.builder.set_own_settings(host, NodeSettings::LEAF);
            self.down.insert(host);
        }
        if let Some(first) = self.entry_of.get(host as usize) {
            // A host that is listed twice is down if either line says so.
            let again =
                NodeSettings { may_not_relay: first.settings.may_not_relay, ..entry.settings };
            return Ok(self.site_of[host as usize] == site && first.settings == again);
        }

        self.entry_of.push(entry);
        self.site_of.push(site);
        if let Some(finder) = self.sites {
            self.builder.set_own_settings(host, finder.sites.own_settings(site));
        }
        self.builder.set_own_settings(host, entry.settings);
        Ok(true)
    }

    fn names(&self) -> impl Iterator<Item = (NodeId, &str)> {
        (0..self.builder.node_count() as NodeId).map(|host| (host, self.builder.name(host)))
    }

    fn short_name_warning(&self) -> Option<Warning> {
        let is_twin =
            |full| short_form(full).is_some_and(|short| self.builder.find(short).is_some());
        let full = self.names().map(|(_, name)| name).find(|&name| is_twin(name))?;
        let message = format!("took {} and its short name as two hosts", quoted(full));
        Some(Warning::new(WarningKind::Names, message))
    }

    /// Makes `head` a host's name, unless it is one already. A short name and a full one find each other.
    pub fn add_head(&mut self, head: &'a str, origin: &mut Origin) -> Result<()> {
        if head.is_empty() || self.builder.find(head).is_some() {
            return Ok(());
        }
        let is_same =
            |name| short_host_name(name) == Some(head) || short_host_name(head) == Some(name);
        let same: Vec<_> =
            self.names().filter(|&(_, name)| is_same(name)).map(|(host, _)| host).collect();
        for &host in &same {
            self.builder.set_alias(host, head);
        }
        if same.is_empty() && self.sites.is_none() {
            let site = self.given_site(None)?;
            self.builder.add_node(head);
            self.site_of.extend(site);
            origin.notes.push(format!("added the head {}", quoted(head)));
        }
        Ok(())
    }

    /// `sites` must be the finder's network, or else one of a single node.
    pub fn finish(self, sites: Network, options: &ReadOptions) -> Result<Network> {
        let (site_of, rack_of) = match self.sites {
            Some(_) => (self.site_of, Vec::new()),
            None => (vec![0; self.site_of.len()], self.site_of),
        };

        let rule = WithinSites {
            default: options.latency.unwrap_or_default(),
            keeps_zeros: options.zero_links,
        };
        let within = sites.latencies_within(rule);
        let taken: Vec<_> = within.iter().map(|figure| figure.unwrap_or(rule.default)).collect();
        let mut network = self.builder.finish_at_sites(sites, site_of, &taken)?;
        if self.racks.iter().flatten().count() > 1 {
            network.set_racks(Racks { rack_of, names: self.racks });
        }

        let unmeasured = network.graph().sites().map_or(0, |sites| {
            sites
                .used()
                .filter(|&site| within[site as usize].is_none() && sites.hosts_at(site).len() > 1)
                .count()
        });
        let origin = network.origin_mut();
        origin.within_sites = rule;
        origin.openings.latency |= unmeasured > 0;
        if options.latency.is_none() {
            origin.sites_taken_as_zero = unmeasured;
        }
        Ok(network)
    }
}
