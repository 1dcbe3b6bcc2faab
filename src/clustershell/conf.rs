//! The text of a `topology.conf`: under `[routes]`, lines of `POOL: CHILDREN`. ClusterShell reads it
//! with Python's `configparser`.
//!
//! A file whose meaning is clear is read even if ClusterShell would not run it. The reasons why
//! ClusterShell would not are kept as objections.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::names::sorting_key;
use super::node_set::NodeSet;
use crate::support::{Error, Result, Span, check_room, line_of, quoted};

/// Older releases of ClusterShell call the section `[Main]`.
const SECTIONS: [&str; 2] = ["routes", "Main"];
/// No file may write more names than these.
const MOST_NAMES: u64 = 1 << 24;

pub(crate) struct Route {
    /// In the order of the file.
    pub pool: Vec<String>,
    /// In ClusterShell's order.
    pub children: Vec<String>,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Conf {
    pub routes: Vec<Route>,
    /// Why ClusterShell would not run the file as it is written.
    pub objections: Vec<String>,
}

/// A key with its value, which may go on over several lines.
struct Entry<'a> {
    section: &'a str,
    text: String,
    span: Span,
}

/// The section that a line opens. What follows the last `]` is ignored.
fn section_of(line: &str) -> Option<&str> {
    let inside = line.trim().strip_prefix('[')?;
    Some(&inside[..inside.rfind(']')?]).filter(|name| !name.is_empty())
}

/// Whether the text is meant as a `topology.conf`, rightly written or not.
pub(crate) fn is_meant_as_conf(text: &str) -> bool {
    let is_known =
        |name: &str| SECTIONS.iter().any(|known| known.eq_ignore_ascii_case(name.trim()));
    text.split(['\n', '\r']).filter_map(section_of).any(is_known)
}

impl Conf {
    pub fn parse(text: &str) -> Result<Conf> {
        let mut conf = Conf::default();
        let (entries, sections) = conf.entries(text);
        let Some(wanted) = SECTIONS.into_iter().find(|section| sections.contains(section)) else {
            return Err(Error::input(
                "expected the section `[routes]`, found none; ClusterShell needs it in lower case, with no spaces",
            ));
        };

        let mut keys = HashSet::new();
        let mut names_so_far = 0;
        for Entry { section, text: entry, span } in &entries {
            let is_route = [wanted, "DEFAULT"].contains(section);
            let at_entry = |error: Error| error.at(text, span.clone());
            let first_line = entry.lines().next().unwrap_or_default();

            let Some(delimiter) = first_line.find([':', '=']).filter(|&at| at > 0) else {
                if is_route {
                    let expected = "a route that ClusterShell reads, `PARENTS: CHILDREN`";
                    return Err(at_entry(Error::expected(expected, quoted(first_line))));
                }
                conf.object(text, span, "a line that is no `KEY: VALUE`");
                continue;
            };
            let key = entry[..delimiter].trim();
            let value = &entry[delimiter + 1..];

            if !keys.insert((section, key)) {
                conf.object(text, span, &format!("the key {} for the second time", quoted(key)));
            }
            if is_route {
                let mut hosts =
                    |set| conf.hosts(text, span, set, &mut names_so_far).map_err(at_entry);
                let pool = hosts(key)?;
                let mut children = hosts(value)?;
                children.sort_by_cached_key(|name| sorting_key(name));
                if !pool.is_empty() && !children.is_empty() {
                    conf.routes.push(Route { pool, children, span: span.clone() });
                }
            }
        }

        if conf.routes.is_empty() {
            return Err(Error::input(
                "expected a route, `PARENTS: CHILDREN`, found none; ClusterShell needs one",
            ));
        }
        conf.check_pools(text);
        Ok(conf)
    }

    fn object(&mut self, text: &str, span: &Span, what: &str) {
        // Finding a line's number takes a pass over the text, and one objection is enough to act on.
        if self.objections.len() < 3 {
            self.objections.push(format!("line {} has {what}", line_of(text, span.start)));
        }
    }

    fn entries<'a>(&mut self, text: &'a str) -> (Vec<Entry<'a>>, HashSet<&'a str>) {
        let mut entries = Vec::<Entry>::new();
        let mut sections = HashSet::new();
        let mut section = None;
        // The indent of the last entry. A line that is indented further continues that entry.
        let mut indent = None;
        let mut start = 0;

        for line in text.split(['\n', '\r']) {
            let content = line.trim();
            let own_indent = line.len() - line.trim_start().len();
            let span = start + own_indent..start + own_indent + content.len();
            start += line.len() + 1;
            if content.is_empty() || content.starts_with(['#', ';']) {
                continue;
            }

            match (entries.last_mut(), section_of(content), section) {
                (Some(entry), ..) if indent.is_some_and(|indent| own_indent > indent) => {
                    entry.text += &format!("\n{content}")
                }
                (_, Some(name), _) => {
                    if !sections.insert(name) && name != "DEFAULT" {
                        self.object(text, &span, "a section for the second time");
                    }
                    (section, indent) = (Some(name), None);
                }
                (.., Some(section)) => {
                    entries.push(Entry { section, text: content.to_owned(), span });
                    indent = Some(own_indent);
                }
                (.., None) => self.object(text, &span, "text above the first section"),
            }
        }
        (entries, sections)
    }

    /// Lists the hosts of a node set. `names_so_far` counts the names in the whole file, so that a
    /// vast file is refused.
    fn hosts(
        &mut self,
        text: &str,
        span: &Span,
        set: &str,
        names_so_far: &mut u64,
    ) -> Result<Vec<String>> {
        let parsed = NodeSet::parse(set)?;
        *names_so_far = names_so_far.saturating_add(parsed.size());
        if *names_so_far > MOST_NAMES {
            let found = format!("more in {}", quoted(set.trim()));
            return Err(Error::expected(format!("at most {MOST_NAMES} hosts in all"), found));
        }

        check_room(200 * parsed.size() as usize)?;
        let hosts = parsed.names().unique().collect_vec();

        if let Some(quirk) = parsed.quirk.or(set.contains('%').then_some("a `%`")) {
            self.object(text, span, quirk);
        } else if let Some(name) = hosts.iter().find(|name| name.contains(char::is_whitespace)) {
            let why = if name.contains(['#', ';']) {
                ", as a comment needs a line of its own"
            } else {
                ""
            };
            let what = format!("{}, which is taken for one host's name{why}", quoted(name));
            self.object(text, span, &what);
        }
        Ok(hosts)
    }

    /// ClusterShell needs a host to be under one pool, a pool to be under one route, and no loops.
    fn check_pools(&mut self, text: &str) {
        let routes = std::mem::take(&mut self.routes);

        let mut route_of = HashMap::new();
        let members = |route: usize| routes[route].pool.iter().collect::<HashSet<_>>();
        for (index, route) in routes.iter().enumerate() {
            let earlier: HashSet<_> =
                route.children.iter().filter_map(|child| route_of.insert(child, index)).collect();
            if earlier.into_iter().any(|other| members(other) != members(index)) {
                self.object(text, &route.span, "a child that has another parent already");
            }
        }

        let above = |&route: &usize| route_of.get(&routes[route].pool[0]).copied();
        let mut first_seen_from = vec![None; routes.len()];
        for (index, route) in routes.iter().enumerate() {
            if route.pool.iter().any(|member| route_of.get(member).copied() != above(&index)) {
                let what = "a pool whose hosts are not all under the same parents";
                self.object(text, &route.span, what);
            }

            // A walk upwards that meets its own trail has gone round a loop.
            for step in std::iter::successors(Some(index), above) {
                if let Some(walk) = first_seen_from[step] {
                    if walk == index {
                        self.object(text, &route.span, "a route that leads back to itself");
                    }
                    break;
                }
                first_seen_from[step] = Some(index);
            }
        }

        self.routes = routes;
    }
}
