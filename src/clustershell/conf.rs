//! The text of a `topology.conf`: under `[routes]`, lines of `POOL: CHILDREN`. ClusterShell reads it
//! with Python's `configparser`.
//!
//! A file whose meaning is clear is read even if ClusterShell would not run it. The reasons why
//! ClusterShell would not are kept as objections.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::lines::{Line, LineKind, lines, section_of};
use super::names::sorting_key;
use super::node_set::NodeSet;
use super::user_text::{SETTINGS_COMMENT, UserText};
use crate::support::{Detail, Error, Result, Span, check_room, line_of, quoted};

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
    /// `None` if ClusterShell would refuse some of that text, which then cannot go into a new file.
    pub user_text: Option<UserText>,
    /// The comments that record a plan's settings. A sound file has at most one.
    pub settings_comments: Vec<Span>,
    is_user_text_sound: bool,
}

/// A key with its value, which may go on over several lines.
struct Entry<'a> {
    section: &'a str,
    text: String,
    span: Span,
}

/// Whether the text is meant as a `topology.conf`, rightly written or not.
pub(crate) fn is_meant_as_conf(text: &str) -> bool {
    let is_known =
        |name: &str| SECTIONS.iter().any(|known| known.eq_ignore_ascii_case(name.trim()));
    text.split(['\n', '\r']).filter_map(section_of).any(is_known)
}

pub(crate) fn describe_objections(objections: &[String]) -> String {
    format!("ClusterShell would not run this file as it is written: {}", objections.join("; "))
}

/// Marks a fault for which ClusterShell refuses the file too.
fn refusal(error: Error) -> Error {
    error.with_detail(Detail::DoesNotLoad)
}

impl Conf {
    pub fn parse(text: &str) -> Result<Conf> {
        let mut conf = Conf { is_user_text_sound: true, ..Conf::default() };
        let lines = lines(text);
        let (entries, sections) = conf.entries(text, &lines);
        let Some(wanted) = SECTIONS.into_iter().find(|section| sections.contains(section)) else {
            return Err(refusal(Error::input(
                "expected the section `[routes]`, found none; ClusterShell needs it in lower case, with no spaces",
            )));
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
                    return Err(at_entry(refusal(Error::expected(expected, quoted(first_line)))));
                }
                conf.is_user_text_sound = false;
                conf.object(text, span, "a line that is no `KEY: VALUE`");
                continue;
            };
            let key = entry[..delimiter].trim();
            let value = &entry[delimiter + 1..];

            if !keys.insert((section, key)) {
                conf.is_user_text_sound &= is_route;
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
            return Err(refusal(Error::input(
                "expected a route, `PARENTS: CHILDREN`, found none; ClusterShell needs one",
            )));
        }
        conf.check_pools(text);

        let is_settings = |line: &&Line| line.whole.trim_start().starts_with(SETTINGS_COMMENT);
        conf.settings_comments =
            lines.iter().filter(is_settings).map(|line| line.span.clone()).collect();
        if conf.is_user_text_sound {
            let pools =
                conf.routes.iter().map(|route| (route.span.start, &route.pool[..])).collect();
            conf.user_text = Some(UserText::of(&lines, wanted, &pools));
        }
        Ok(conf)
    }

    fn object(&mut self, text: &str, span: &Span, what: &str) {
        // Finding a line's number takes a pass over the text, and one objection is enough to act on.
        if self.objections.len() < 3 {
            self.objections.push(format!("line {} has {what}", line_of(text, span.start)));
        }
    }

    fn entries<'a>(
        &mut self,
        text: &str,
        lines: &[Line<'a>],
    ) -> (Vec<Entry<'a>>, HashSet<&'a str>) {
        let mut entries = Vec::<Entry>::new();
        let mut sections = HashSet::new();
        for Line { kind, section, whole, span } in lines {
            match (kind, *section, entries.last_mut()) {
                (LineKind::Remark, ..) => {}
                (_, None, _) => {
                    self.is_user_text_sound = false;
                    self.object(text, span, "text above the first section");
                }
                (LineKind::Heading, Some(name), _) => {
                    if !sections.insert(name) && name != "DEFAULT" {
                        self.is_user_text_sound &= name == SECTIONS[0];
                        self.object(text, span, "a section for the second time");
                    }
                }
                (LineKind::Continuation, _, Some(entry)) => {
                    entry.text += &format!("\n{}", whole.trim())
                }
                (_, Some(section), _) => {
                    entries.push(Entry {
                        section,
                        text: whole.trim().to_owned(),
                        span: span.clone(),
                    });
                }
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
