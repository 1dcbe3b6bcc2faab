//! How ClusterShell joins routes into a tree of groups. It compares whole sets of hosts, and each route
//! only with those above it. So it takes some routes that make no tree, and then leaves hosts out.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use smallvec::SmallVec;

use super::objections::Objections;
use crate::support::Span;

const LOOP: &str = "a route that leads back to itself";

pub(crate) struct Route {
    /// In the order of the file.
    pub pool: Vec<String>,
    /// In ClusterShell's order.
    pub children: Vec<String>,
    pub span: Span,
}

/// Sets of hosts, which are numbered as they are added.
#[derive(Default)]
struct Sets<'a> {
    hosts: Vec<Vec<&'a str>>,
    sets_of_host: HashMap<&'a str, SmallVec<[usize; 2]>>,
}

/// One of the [`Sets`] that has some of the given hosts.
struct Overlap {
    set: usize,
    has_all: bool,
    has_no_others: bool,
}

impl<'a> Sets<'a> {
    fn add(&mut self, hosts: Vec<&'a str>) {
        for host in &hosts {
            self.sets_of_host.entry(host).or_default().push(self.hosts.len());
        }
        self.hosts.push(hosts);
    }

    /// In the order of the sets. No host may be given twice.
    fn overlaps(&self, hosts: &[&str]) -> Vec<Overlap> {
        let mut shared = BTreeMap::<usize, usize>::new();
        for &set in hosts.iter().filter_map(|host| self.sets_of_host.get(host)).flatten() {
            *shared.entry(set).or_default() += 1;
        }
        let overlap = |(set, count): (usize, usize)| Overlap {
            set,
            has_all: count == hosts.len(),
            has_no_others: count == self.hosts[set].len(),
        };
        shared.into_iter().map(overlap).collect()
    }
}

/// The two sides of each route so far.
#[derive(Default)]
struct Table<'a> {
    pools: Sets<'a>,
    children: Sets<'a>,
}

impl<'a> Table<'a> {
    fn add(&mut self, route: &'a Route) {
        self.pools.add(borrowed(&route.pool));
        self.children.add(borrowed(&route.children));
    }

    /// The children of each route whose pool has all of the `hosts`.
    fn below(&self, hosts: &[&str]) -> Vec<&'a str> {
        let routes = self.pools.overlaps(hosts).into_iter().filter(|pool| pool.has_all);
        routes.flat_map(|route| &self.children.hosts[route.set]).copied().unique().collect()
    }

    /// What ClusterShell has against the `route` as the next one.
    fn objection_to(&self, route: &Route) -> Option<&'static str> {
        let pool = borrowed(&route.pool);
        let children = borrowed(&route.children);
        if self.leads_back(&pool, &children) {
            return Some(LOOP);
        }

        let same_pools = self.pools.overlaps(&pool);
        let is_same_pool = |route| {
            same_pools.iter().any(|pool| pool.set == route && pool.has_all && pool.has_no_others)
        };
        if self.children.overlaps(&children).iter().any(|other| !is_same_pool(other.set)) {
            return Some("a child that has another parent already");
        }
        if self.children.overlaps(&pool).iter().any(|other| other.has_no_others && !other.has_all) {
            return Some("a pool whose hosts are not all under the same parents");
        }
        if self.pools.overlaps(&children).iter().any(|other| other.has_all && !other.has_no_others)
        {
            return Some("children that are only a part of an earlier pool");
        }
        None
    }

    fn leads_back(&self, pool: &[&str], children: &[&'a str]) -> bool {
        let members: HashSet<_> = pool.iter().collect();
        // With no way into the pool, a long chain that is written from its end needs no walks.
        let has_way_in = !self.children.overlaps(pool).is_empty();

        let mut level = children.to_vec();
        for _ in 0..=self.pools.hosts.len() {
            if level.iter().any(|host| members.contains(host)) {
                return true;
            }
            level = self.below(&level);
            if level.is_empty() || !has_way_in {
                return false;
            }
        }
        true
    }
}

fn borrowed(hosts: &[String]) -> Vec<&str> {
    hosts.iter().map(String::as_str).collect()
}

pub(super) fn check_routes(routes: &[Route], objections: &mut Objections) {
    let mut table = Table::default();
    for route in routes {
        match table.objection_to(route) {
            Some(what) => objections.add(&route.span, what),
            None => table.add(route),
        }
    }
}

/// The hosts below `head` in ClusterShell's tree. `None` if it meets a loop, and so never finishes.
pub(crate) fn hosts_in_tree<'a>(routes: &'a [Route], head: &str) -> Option<HashSet<&'a str>> {
    let mut table = Table::default();
    for route in routes {
        table.add(route);
    }

    // Each pool is a group, and so are the children of a route that are in no pool.
    let mut groups = Sets::default();
    for route in routes {
        let mut leaves = borrowed(&route.children);
        leaves.retain(|child| !table.pools.sets_of_host.contains_key(child));
        groups.add(borrowed(&route.pool));
        groups.add(leaves);
    }

    enum Step {
        Enter(usize),
        Leave(usize),
    }
    let root = groups.sets_of_host.get(head).map(|groups| Step::Enter(groups[0]));
    let mut steps = Vec::from_iter(root);
    let mut is_entered = vec![false; groups.hosts.len()];
    let mut is_left = vec![false; groups.hosts.len()];
    let mut hosts = HashSet::default();

    while let Some(step) = steps.pop() {
        match step {
            Step::Leave(group) => is_left[group] = true,
            Step::Enter(group) if is_left[group] => {}
            Step::Enter(group) if is_entered[group] => return None,
            Step::Enter(group) => {
                is_entered[group] = true;
                steps.push(Step::Leave(group));
                for child in groups.overlaps(&table.below(&groups.hosts[group])) {
                    if child.has_no_others {
                        hosts.extend(&groups.hosts[child.set]);
                        steps.push(Step::Enter(child.set));
                    }
                }
            }
        }
    }
    Some(hosts)
}
