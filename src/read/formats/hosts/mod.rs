//! A file of hosts: one name a line, or a table with a `name` column and any of `site`, `lag`,
//! `send_time` and `fanout`. A name may be a range.

use crate::clustershell::node_set::{NodeSet, split_outside_ranges};
use crate::model::network::{
    LinkRule, MAX_NODES, NAME_BYTES, Network, NetworkBuilder, NodeId, NodeSettings, Racks,
};
use crate::model::time::Time;
use crate::read::options::ReadOptions;
use crate::read::table::NamedTable;
use crate::read::text::{Cell, Input, data_lines};
use crate::read::values::{Figures, HOST, SITE};
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::text::{is_blank, quoted};

const HEADER: &str = "a table needs a header, such as `name,site`";

impl Network {
    /// Reads a file of hosts: one name a line, or a table with a `name` or `host` column and any of
    /// `site`, `lag`, `send_time` and `fanout`. A name may be a range, such as `web[001-250]`.
    ///
    /// The nodes of `sites` are the sites, and with none there is one site. Two hosts are linked if
    /// they share a site, or if their sites are. The latency within a site is its link to itself, or
    /// else [`ReadOptions::latency`], or else 0. Combine any [`Measurements`](crate::Measurements) first.
    ///
    /// ```
    /// use spamway::{Input, Network, ReadOptions, SolveOptions, solve};
    ///
    /// let options = ReadOptions::default();
    /// let sites = Network::read(Input::from_bytes("sites", "east,west,30\nwest,west,1"), &options)?;
    /// let hosts = Input::from_bytes("hosts", "name,site\nadmin,east\nweb[1-500],west");
    /// let network = Network::read_hosts(hosts, Some(sites), &options)?;
    /// assert_eq!(solve(&network, &SolveOptions::default())?.round_time(), 60.into());
    /// # Ok::<(), spamway::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, or has an unknown site, a repeated host or too many hosts.
    pub fn read_hosts(
        hosts: Input,
        sites: Option<Network>,
        options: &ReadOptions,
    ) -> Result<Network, Error> {
        options.lag.max(options.latency.unwrap_or_default()).within_limit()?;
        let has_sites = sites.is_some();
        let mut sites = sites.map_or_else(|| one_site(options), Ok)?;
        let mut warnings = Vec::new();
        let mut network = hosts.read_text(&mut warnings, |text| {
            let entries = read_entries(text, &mut sites)?;
            place_hosts(text, &entries, sites, has_sites, options)
        })?;
        network.origin_mut().warnings.extend(warnings);
        Ok(network)
    }

    /// Hosts at one site. A name that is repeated is one host.
    pub(super) fn of_hosts(names: Vec<&str>, options: &ReadOptions) -> Result<Network, Error> {
        let mut builder = NetworkBuilder::new();
        builder.set_common_lag(options.lag.within_limit()?);
        names.into_iter().for_each(|name| _ = builder.add_node(name));
        let site_of = vec![0; builder.node_count()];
        builder.finish_at_sites(
            one_site(options)?,
            site_of,
            &[options.latency.unwrap_or_default().within_limit()?],
        )
    }

    /// Lets only the nodes of a node set, such as `gw[1-4]`, have children. The head may have them too.
    ///
    /// # Errors
    /// If the set cannot be read, or has an unknown name.
    pub fn with_relays(self, node_set: &str) -> Result<Network, Error> {
        let relays = NodeSet::parse(node_set).and_then(|set| {
            if set.size() > (2 * self.node_count() as u64).max(1 << 20) {
                return Err(Error::input(format!(
                    "expected nodes of the network, found many more in {}",
                    quoted(node_set)
                )));
            }
            set.names().map(|name| self.find_by_name_or_label(&name)).collect::<Result<Vec<_>, _>>()
        });
        Ok(self.with_only_relays(relays.map_err(|error| error.in_file("--relays"))?.into_iter()))
    }
}

fn one_site(options: &ReadOptions) -> Result<Network, Error> {
    let mut builder = NetworkBuilder::new();
    builder.add_node("site");
    let mut site = builder.finish(LinkRule::Either)?;
    site.set_round_trips(options.round_trips);
    Ok(site)
}

/// One line of the file.
struct Entry<'a> {
    name: Cell<'a>,
    site: Option<Cell<'a>>,
    settings: NodeSettings,
}

/// Adds the file's unit and warnings to those of the `sites`.
fn read_entries<'a>(text: &'a str, sites: &mut Network) -> Result<Vec<Entry<'a>>, Error> {
    let Some(table) =
        NamedTable::find(text, &HOST, "").ok().filter(|table| !table.is_list_of_names())
    else {
        return data_lines(text).filter_map(|line| entry_on(text, line).transpose()).collect();
    };
    let (origin, mut figures, mut entries) = (sites.origin_mut(), Figures::new(text), Vec::new());
    let name = table
        .column(&HOST, &mut origin.warnings)?
        .ok_or_else(|| table.missing_column("a `name` column"))?;
    let site = table.column(&SITE, &mut origin.warnings)?;
    let columns = table.settings_columns(&mut figures, &mut origin.warnings)?;
    table.for_each_row(&mut origin.warnings, |row| {
        let settings =
            figures.read_settings(columns.map(|column| Some(&row[column?])), row[name].text())?;
        let site = site.map(|column| row[column].clone()).filter(|site| !site.text().is_empty());
        entries.push(Entry { name: row[name].clone(), site, settings });
        Ok(())
    })?;
    figures.finish(table.table.is_split_by_semicolons(), &mut origin.unit, &mut origin.warnings)?;
    Ok(entries)
}

/// The name on a line of a plain list, unless it has only separators.
fn entry_on<'a>(text: &'a str, line: &'a str) -> Result<Option<Entry<'a>>, Error> {
    let is_separator = |character| is_blank(character) || [',', ';', '|'].contains(&character);
    let words =
        split_outside_ranges(line, is_separator).map(|word| word.trim_matches(is_separator));
    let mut words = words.filter(|word| !word.is_empty()).take_while(|word| !word.starts_with('#'));
    let name = words.next().map(|name| Cell::within(text, name.trim_matches('"')));
    if words.next().is_some() {
        let message = format!("expected one name a line, found {}", quoted(line));
        let help = format!("{HEADER}, and a title needs a `#` before it");
        return Err(Error::input(message).at(text, Cell::within(text, line).span).with_help(help));
    }
    Ok(name.map(|name| Entry { name, site: None, settings: NodeSettings::default() }))
}

fn place_hosts(
    text: &str,
    entries: &[Entry],
    sites: Network,
    has_sites: bool,
    options: &ReadOptions,
) -> Result<Network, Error> {
    let (mut builder, mut site_of) = (NetworkBuilder::new(), Vec::new());
    let (mut racks, mut rack_of) = (std::collections::HashMap::new(), Vec::new());
    builder.set_common_lag(options.lag);
    for (entry, pattern) in entries.iter().zip(patterns(text, entries)?) {
        let at = |cell: &Cell, error: Error| error.at(text, cell.span.clone());
        let rack = entry.site.as_ref().map(|cell| cell.text().to_owned());
        let next_rack = racks.len() as NodeId;
        let rack = *racks.entry(rack).or_insert(next_rack);
        let given = if has_sites { entry.site.as_ref() } else { None }
            .map(|cell| find_site(&sites, cell.text()).map_err(|error| at(cell, error)))
            .transpose()?;
        for name in pattern.names() {
            let host = builder.add_node(&name);
            if host as usize != site_of.len() {
                let message = format!("expected each host once, found {} repeated", quoted(&name));
                return Err(at(&entry.name, Error::input(message)));
            }
            // A host that was measured itself is its own site.
            let site =
                given.or((sites.node_count() == 1).then_some(0)).or_else(|| sites.find(&name));
            let lacking = || {
                Error::input(format!("expected a site for {}, found none", quoted(&name)))
                    .with_help(HEADER)
            };
            site_of.push(site.ok_or_else(|| at(&entry.name, lacking()))?);
            rack_of.push(rack);
            builder.set_own_settings(host, sites.own_settings(site_of[host as usize]));
            builder.set_own_settings(host, entry.settings);
        }
    }
    if site_of.is_empty() {
        return Err(Error::input("expected hosts, found none"));
    }
    let twins = builder.letter_case_warning();
    let within = sites.latencies_within(options);
    let taken: Vec<_> = within.iter().map(|figure| figure.unwrap_or_default()).collect();
    let mut network = builder.finish_at_sites(sites, site_of, &taken)?;
    if !has_sites && racks.len() > 1 {
        let mut names = vec![None; racks.len()];
        racks.into_iter().for_each(|(name, rack)| names[rack as usize] = name);
        network.set_racks(Racks { rack_of, names });
    }
    let took_zero = network.graph().sites().map_or(0, |sites| {
        sites
            .used()
            .filter(|&site| within[site as usize].is_none() && sites.hosts_at(site).len() > 1)
            .count()
    });
    let origin = network.origin_mut();
    origin.sites_taken_as_zero = took_zero;
    // The option now has a use, whatever the format of the sites.
    origin.warnings.retain(|warning| !warning.is_of_unused("--latency"));
    origin.warnings.extend(twins);
    Ok(network)
}

/// Each entry's names, unless there are too many of them in all.
fn patterns<'e>(text: &str, entries: &'e [Entry]) -> Result<Vec<NodeSet<'e>>, Error> {
    let (mut patterns, mut count) = (Vec::new(), 0u64);
    for Entry { name, .. } in entries {
        let fault = |expected: &str| {
            Error::input(format!("expected {expected}, found {}", quoted(name.text())))
                .at(text, name.span.clone())
        };
        if name.text().is_empty() {
            return Err(fault("a host's name"));
        }
        let pattern =
            NodeSet::parse(name.text()).map_err(|error| error.at(text, name.span.clone()))?;
        count = count.saturating_add(pattern.size());
        if count > MAX_NODES as u64 {
            return Err(fault(&format!("at most {MAX_NODES} hosts in all")));
        }
        patterns.push(pattern);
    }
    check_room(NAME_BYTES * count as usize)?;
    Ok(patterns)
}

fn find_site(sites: &Network, name: &str) -> Result<NodeId, Error> {
    if !sites.candidates_for(name).is_empty() {
        return sites.find_by_name_or_label(name);
    }
    let message = format!("expected a site of {}, found {}", sites.origin().name, quoted(name));
    Err(Error::input(message)
        .with_help(format!("the nearest names are {}", sites.nearest_names(name, 3))))
}

impl Network {
    /// The figure within each of these sites, where one is known. A 0 on a diagonal is no measurement.
    fn latencies_within(&self, options: &ReadOptions) -> Vec<Option<Time>> {
        let is_measured = |&(_, figure): &(NodeId, Time)| figure > Time::ZERO || options.zero_links;
        let mut figures: Vec<_> = self.own_figures().iter().copied().filter(is_measured).collect();
        figures.sort_unstable();
        let (mut within, percentile) = (
            vec![options.latency; self.node_count()],
            self.origin().percentile.unwrap_or_default(),
        );
        for repeats in figures.chunk_by(|first, second| first.0 == second.0) {
            let (site, figure) = repeats[percentile.as_rank_among(repeats.len())];
            within[site as usize] = Some(figure);
        }
        within
    }
}
