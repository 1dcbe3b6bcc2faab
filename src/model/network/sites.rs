//! Links between hosts that follow from those between their sites, so that no pair is stored.

use itertools::Itertools;

use super::NodeId;
use crate::model::time::Time;

/// A site that has hosts, and the figures there and back to it.
pub(crate) type SiteLink = (NodeId, [Time; 2]);

/// Sites that have no latencies of their own, so that every link is alike. Plans still keep to them.
pub(crate) struct Racks {
    pub rack_of: Vec<NodeId>,
    /// The hosts that were given no site share the one with no name.
    pub names: Vec<Option<String>>,
}

#[derive(Clone)]
pub(crate) struct Sites {
    site_of: Vec<NodeId>,
    hosts: Vec<Vec<NodeId>>,
    /// For each site that has hosts, its links in order. One of them is to itself.
    links: Vec<Vec<SiteLink>>,
    /// How many hosts those links reach.
    reach: Vec<usize>,
}

impl Sites {
    /// `links_of` gives a site's links to the other sites, and `within` the figure inside each.
    pub(super) fn new<I: Iterator<Item = SiteLink>>(
        site_of: Vec<NodeId>,
        within: &[Time],
        links_of: impl Fn(NodeId) -> I,
    ) -> Sites {
        let mut hosts = vec![Vec::new(); within.len()];
        for (host, &site) in (0..).zip(&site_of) {
            hosts[site as usize].push(host);
        }

        let size = |site: NodeId| hosts[site as usize].len();
        let links_with_hosts = |(site, &own): (NodeId, &Time)| {
            if size(site) == 0 {
                return Vec::new();
            }
            let mut links =
                links_of(site).filter(|&(other, _)| other != site && size(other) > 0).collect_vec();
            links.push((site, [own; 2]));
            links.sort_unstable();
            links.dedup();
            links
        };
        let links: Vec<_> = (0..).zip(within).map(links_with_hosts).collect();

        let reach =
            links.iter().map(|links| links.iter().map(|&(site, _)| size(site)).sum()).collect();
        Sites { site_of, hosts, links, reach }
    }

    pub(super) fn with_one_figure(&self, figure: Time) -> Sites {
        let mut sites = self.clone();
        for (_, figures) in sites.links.iter_mut().flatten() {
            *figures = [figure; 2];
        }
        sites
    }

    /// The sites with parent and child swapped on every link.
    pub(super) fn reversed(&self) -> Sites {
        let mut inward = vec![Vec::new(); self.site_count()];
        for (from, links) in (0..).zip(&self.links) {
            for &(to, figures) in links {
                inward[to as usize].push((from, figures));
            }
        }
        let within = |site| self.between(site, site).map_or(Time::ZERO, |[figure, _]| figure);
        let within: Vec<_> = (0..self.site_count() as NodeId).map(within).collect();
        Sites::new(self.site_of.clone(), &within, |site| inward[site as usize].iter().copied())
    }

    /// The links between sites that have hosts, each counted from both its ends.
    pub fn link_count(&self) -> usize {
        self.links.iter().map(Vec::len).sum()
    }

    /// Those with no hosts included.
    pub fn site_count(&self) -> usize {
        self.hosts.len()
    }

    /// The sites that have hosts.
    pub fn used(&self) -> impl Iterator<Item = NodeId> {
        (0..self.site_count() as NodeId).filter(|&site| !self.hosts_at(site).is_empty())
    }

    pub fn site_of(&self, host: NodeId) -> NodeId {
        self.site_of[host as usize]
    }

    pub fn hosts_at(&self, site: NodeId) -> &[NodeId] {
        &self.hosts[site as usize]
    }

    pub fn links_of(&self, site: NodeId) -> &[SiteLink] {
        &self.links[site as usize]
    }

    /// The figures from a host at one site to a host at another or the same, if they are linked.
    #[inline]
    pub fn between(&self, from: NodeId, to: NodeId) -> Option<[Time; 2]> {
        let links = self.links_of(from);
        // Where every pair of sites is linked, a site's number is its place in the list.
        if let Some(&(site, figures)) = links.get(to as usize)
            && site == to
        {
            return Some(figures);
        }
        Some(links[links.binary_search_by_key(&to, |&(site, _)| site).ok()?].1)
    }

    pub(super) fn figures(&self, from: NodeId, to: NodeId) -> Option<[Time; 2]> {
        if from == to { None } else { self.between(self.site_of(from), self.site_of(to)) }
    }

    pub(super) fn degree(&self, host: NodeId) -> usize {
        self.reach[self.site_of(host) as usize] - 1
    }

    pub(super) fn contact_count(&self) -> usize {
        self.hosts
            .iter()
            .zip(&self.reach)
            .map(|(hosts, reach)| hosts.len() * reach - hosts.len())
            .sum()
    }

    pub(super) fn contacts(&self, host: NodeId) -> impl Iterator<Item = NodeId> {
        let links = self.links_of(self.site_of(host)).iter();
        let hosts = links.flat_map(|&(site, _)| self.hosts_at(site));
        hosts.copied().filter(move |&other| other != host)
    }

    /// Whether a link leads from a host that `is_inside` to one that is not.
    pub(super) fn has_link_out(&self, is_inside: impl Fn(NodeId) -> bool) -> bool {
        let has_host_inside = |site| self.hosts_at(site).iter().any(|&host| is_inside(host));
        let has_host_outside =
            self.hosts.iter().map(|hosts| hosts.iter().any(|&host| !is_inside(host))).collect_vec();

        self.used()
            .filter(|&site| has_host_inside(site))
            .flat_map(|site| self.links_of(site))
            .any(|&(site, _)| has_host_outside[site as usize])
    }

    pub(super) fn slowest_figure(&self) -> Option<Time> {
        self.links.iter().flatten().flat_map(|&(_, figures)| figures).max()
    }
}
