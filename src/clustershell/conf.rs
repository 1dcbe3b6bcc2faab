//! The text of a `topology.conf`: under `[routes]`, lines of `POOL: CHILDREN`.
//!
//! A file whose meaning is clear is read even if ClusterShell would not load it, and the reasons why
//! ClusterShell would not are kept as objections. An error is marked if ClusterShell refuses the file too.

use itertools::Itertools;

use super::entries::{Entries, Entry};
use super::groups::{Route, check_routes};
use super::lines::{Line, lines, section_of};
use super::names::sorting_key;
use super::node_set::NodeSet;
use super::objections::Objections;
use super::set_faults::{SetFault, fault_of};
use super::user_text::{UserText, settings_in};
use crate::model::invalid_plan;
use crate::support::{Detail, Error, Result, Span, check_room, quoted};

/// Older releases of ClusterShell call the section `[Main]`.
const SECTIONS: [&str; 2] = ["routes", "Main"];
/// No file may write more names than these.
const MOST_NAMES: u64 = 1 << 24;

pub(crate) struct Conf {
    pub routes: Vec<Route>,
    /// Why ClusterShell would not load the file, whichever host is the head.
    pub objections: Vec<String>,
    /// Points at the first words that ClusterShell takes for one host's name, such as `n1 # spare`.
    pub misread_name: Option<Error>,
    /// `None` if ClusterShell would refuse some of that text, which then cannot go into a new file.
    pub user_text: Option<UserText>,
    /// The comments that record a plan's settings. A sound file has at most one.
    pub settings_comments: Vec<Span>,
}

/// Whether the text has the heading of a `topology.conf`, rightly written or not.
pub(crate) fn has_routes_heading(text: &str) -> bool {
    let is_known =
        |name: &str| SECTIONS.iter().any(|known| known.eq_ignore_ascii_case(name.trim()));
    text.split(['\n', '\r']).filter_map(section_of).any(is_known)
}

/// Whether the line is a section's heading, or a route with nothing odd about it.
pub(crate) fn is_line_of_conf(line: &str) -> bool {
    let is_set = |text: &str| {
        text.trim().starts_with(char::is_alphanumeric)
            && !text.contains(':')
            && NodeSet::parse(text).is_ok_and(|set| set.misread_name().is_none())
    };
    match section_of(line) {
        Some(name) => name.chars().all(char::is_alphabetic),
        None => line.split_once(':').is_some_and(|(pool, rest)| is_set(pool) && is_set(rest)),
    }
}

/// Marks a fault for which ClusterShell refuses the file too.
fn refusal(error: Error) -> Error {
    error.with_detail(Detail::DoesNotLoad)
}

impl Conf {
    /// `is_plain` says whether the file had just these bytes.
    pub fn parse(text: &str, is_plain: bool) -> Result<Conf> {
        let lines = lines(text);
        let is_there = |name: &&str| lines.iter().any(|line| line.section == Some(name));
        let Some(wanted) = SECTIONS.into_iter().find(is_there) else {
            return Err(refusal(Error::input(
                "expected the section `[routes]`, found none; ClusterShell needs it in lower case, with no spaces",
            )));
        };

        let mut objections = Objections::to(text);
        if !is_plain {
            objections.messages.push("it must be plain UTF-8, with no byte-order mark".to_owned());
        }
        let entries = Entries::read(text, &lines, wanted, &mut objections)?;

        let mut reader = RouteReader { text, objections, names_so_far: 0, misread_name: None };
        let routes = reader.routes(&entries.routes)?;
        if routes.is_empty() {
            return Err(refusal(Error::input(
                "expected a route, `PARENTS: CHILDREN`, found none; ClusterShell needs one",
            )));
        }

        let pools = routes.iter().map(|route| (route.span.start, &route.pool[..])).collect();
        let user_text = entries.is_rest_sound.then(|| UserText {
            has_crlf: text.contains("\r\n"),
            ..UserText::of(&lines, wanted, &pools)
        });
        let is_settings = |line: &&Line| settings_in(line.whole).is_some();
        let settings_comments = lines.iter().filter(is_settings).map(|line| line.span.clone());
        Ok(Conf {
            routes,
            objections: reader.objections.messages,
            misread_name: reader.misread_name,
            user_text,
            settings_comments: settings_comments.collect(),
        })
    }
}

struct RouteReader<'a> {
    text: &'a str,
    objections: Objections<'a>,
    /// The names in the whole file are counted, so that a vast file is refused.
    names_so_far: u64,
    misread_name: Option<Error>,
}

impl RouteReader<'_> {
    /// Like ClusterShell, this passes over an entry that has no hosts on one side.
    fn routes(&mut self, entries: &[Entry]) -> Result<Vec<Route>> {
        let mut routes = Vec::new();
        // Hosts that we cannot tell do not end the reading, as the file may have a fault further on.
        let mut unknown_hosts = None;

        for Entry { key, value, span } in entries {
            let mut sides = [Vec::new(), Vec::new()];
            for (side, set) in sides.iter_mut().zip([key, value.as_str()]) {
                match self.hosts(set, span) {
                    Ok(hosts) => *side = hosts,
                    Err(error) if matches!(error.detail(), Detail::None) => {
                        unknown_hosts.get_or_insert_with(|| error.at(self.text, span.clone()));
                    }
                    Err(error) => return Err(error.at(self.text, span.clone())),
                }
            }

            let [pool, mut children] = sides;
            children.sort_by_cached_key(|name| sorting_key(name));
            if !pool.is_empty() && !children.is_empty() {
                routes.push(Route { pool, children, span: span.clone() });
            }
        }
        check_routes(&routes, &mut self.objections);

        match (unknown_hosts, &self.objections.messages[..]) {
            (None, _) => Ok(routes),
            (Some(error), []) => Err(error),
            (Some(_), objections) => Err(refusal(Error::input(objections.join("; ")))),
        }
    }

    fn hosts(&mut self, set: &str, span: &Span) -> Result<Vec<String>> {
        let parsed = match (NodeSet::parse(set), fault_of(set)) {
            (Err(error), Some(SetFault::Refused(_))) if !NodeSet::needs_groups(set) => {
                return Err(refusal(error));
            }
            (parsed, Some(SetFault::Refused(what))) => {
                self.objections.add(span, what);
                parsed?
            }
            (Ok(_), Some(SetFault::OtherHosts(expected))) => {
                let help = "ClusterShell takes this for other hosts; `nodeset -f` shows which";
                return Err(Error::expected(expected, quoted(set)).with_help(help));
            }
            (parsed, _) => parsed?,
        };

        self.names_so_far = self.names_so_far.saturating_add(parsed.size());
        if self.names_so_far > MOST_NAMES {
            let found = format!("more in {}", quoted(set.trim()));
            return Err(Error::expected(format!("at most {MOST_NAMES} hosts in all"), found));
        }
        check_room(200 * parsed.size() as usize)?;

        if self.misread_name.is_none()
            && let Some(name) = parsed.misread_name()
        {
            let found = format!("{}, which ClusterShell takes for one name", quoted(&name));
            let error =
                invalid_plan(format!("expected hosts with commas between them, found {found}"));
            let error = error.with_help("a comment needs a line of its own");
            self.misread_name = Some(error.at(self.text, span.clone()));
        }
        Ok(parsed.names().unique().collect())
    }
}
