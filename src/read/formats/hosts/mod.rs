//! A file of hosts. Its first lines tell which of four forms it has, and nothing further down
//! changes that. The forms are a table, Slurm's `topology.conf`, ClusterShell's groups, and a list.

mod entry;
mod inventories;
mod list;
mod place;
mod sites;
pub(super) mod slurm;
mod state;
mod table;

use entry::Entry;
use place::{Conflict, Placing};
use sites::SiteFinder;

use crate::clustershell::NodeSet;
use crate::model::{LinkRule, Network, NetworkBuilder, NodeId, Origin};
use crate::read::options::ReadOptions;
use crate::read::table::{NamedTable, within_fence};
use crate::read::text::Input;
use crate::read::values::HOST;
use crate::support::{Error, ErrorKind, Result, quoted};

fn read_entries<'a>(
    text: &'a str,
    sites: Option<&SiteFinder>,
    options: &ReadOptions,
    origin: &mut Origin,
) -> Result<(Vec<Entry<'a>>, Conflict)> {
    let text = within_fence(text, &mut origin.warnings);
    if slurm::is_topology(text) {
        origin.fixed_sites = Some("Slurm's topology.conf, whose switches are the sites");
        return Ok((slurm::read(text)?, Conflict::FirstWins));
    }
    if let Some(groups) = list::read_groups(text) {
        origin.fixed_sites = Some("a list of groups");
        return Ok((groups, Conflict::FirstWins));
    }

    inventories::refuse(text)?;
    let entries = match (NamedTable::find(text, &HOST), &options.site) {
        (Some(named), _) => table::read(&named, sites, options, origin)?,
        (None, None) => list::read(text, options.head.as_deref(), origin)?,
        (None, Some(_)) => {
            return Err(Error::input("expected a table for `--site`, found no header")
                .with_help(list::HEADER));
        }
    };
    Ok((entries, Conflict::Error))
}

impl Network {
    /// Reads a file of hosts. That is a list of node sets such as `web[001-250],db1`, Slurm's
    /// `topology.conf`, or a table with a column of hosts and any of `site`, `lag`, `send_time` and `fanout`.
    ///
    /// The nodes of `sites` are the sites, and with none every link is alike. Two hosts are linked if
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
    /// If the file cannot be read, or has an unknown site, a host with two sites or too many hosts.
    pub fn read_hosts(
        hosts: Input,
        sites: Option<Network>,
        options: &ReadOptions,
    ) -> Result<Network> {
        options.lag.max(options.latency.unwrap_or_default()).within_limit()?;
        let finder = sites.as_ref().map(SiteFinder::new);
        let mut warnings = Vec::new();
        let mut measured = sites.clone().map_or_else(|| one_site(options), Ok)?;

        let mut network = hosts.read_text(&mut warnings, |text| {
            let origin = measured.origin_mut();
            let (entries, conflict) = read_entries(text, finder.as_ref(), options, origin)?;
            let mut placing = Placing::new(text, finder.as_ref(), options.lag);
            placing.add_all(&entries, conflict, origin)?;
            if let Some(head) = &options.head {
                placing.add_head(head, origin)?;
            }
            placing.finish(measured, options)
        })?;
        network.origin_mut().warnings.extend(warnings);
        Ok(network)
    }

    /// Hosts at one site. A name that is repeated is one host.
    pub(in crate::read) fn of_hosts(names: Vec<&str>, options: &ReadOptions) -> Result<Network> {
        let mut builder = NetworkBuilder::new();
        builder.set_common_lag(options.lag.within_limit()?);
        for name in names {
            builder.add_node(name);
        }
        let site_of = vec![0; builder.node_count()];
        let within = options.latency.unwrap_or_default().within_limit()?;
        builder.finish_at_sites(one_site(options)?, site_of, &[within])
    }

    /// Lets only the nodes of a node set, such as `gw[1-4]`, have children. The head may have them too.
    /// Text that ends in a line feed has one name or set a line, so that any name can be given as it is.
    ///
    /// # Errors
    /// If the set cannot be read, or has an unknown name.
    pub fn with_relays(self, node_set: &str) -> Result<Network> {
        let relays = self.find_set(node_set).map_err(|error| error.in_file("--relays"))?;
        Ok(self.with_only_relays(relays.into_iter()))
    }

    /// The nodes of such a node set. A name that is no node's is an error.
    pub(crate) fn find_set(&self, node_set: &str) -> Result<Vec<NodeId>> {
        let found = self.find_present(node_set)?;
        match found.absent.first() {
            Some(name) => Err(self.unknown_name(ErrorKind::Input, name)),
            None => Ok(found.nodes),
        }
    }

    /// The same, where some names may be no node's.
    pub(crate) fn find_present(&self, node_set: &str) -> Result<FoundSet> {
        let mut found = FoundSet::default();
        let Some(lines) = node_set.strip_suffix('\n') else {
            self.add_set(node_set, &mut found)?;
            return Ok(found);
        };

        for line in lines.lines() {
            match self.find(line) {
                Some(node) => found.nodes.push(node),
                None => self.add_set(line, &mut found)?,
            }
        }
        Ok(found)
    }

    fn add_set(&self, text: &str, found: &mut FoundSet) -> Result<()> {
        let set = NodeSet::parse(text)?;
        if set.size() > (2 * self.node_count() as u64).max(1 << 20) {
            let many = format!("many more in {}", quoted(text));
            return Err(Error::expected("nodes of the network", many));
        }

        for name in set.non_empty_names()? {
            if self.candidates_for(&name).is_empty() {
                found.absent.push(name);
            } else {
                found.nodes.push(self.find_by_name_or_label(&name)?);
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct FoundSet {
    pub nodes: Vec<NodeId>,
    pub absent: Vec<String>,
}

fn one_site(options: &ReadOptions) -> Result<Network> {
    let mut builder = NetworkBuilder::new();
    builder.add_node("site");
    let mut site = builder.finish(LinkRule::Either)?;
    site.set_round_trips(options.round_trips);
    Ok(site)
}
