//! A saved plan: JSON, a table with `name` and `parent` columns, or ClusterShell's `topology.conf`.
//!
//! Plans that users have saved must always open, so nothing but those two fields may ever be required.

mod extras;
mod rows;
mod topology;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use extras::{RecordForm, WrittenRecord};
use rows::{Row, for_each_row};

use super::hosts::slurm;
use crate::clustershell::{Conf, UserText, has_routes_heading, is_line_of_conf};
use crate::model::{AsWritten, Earlier, Network, NodeId, OwnedPlan, Plan, PlanBuilder, Pool};
use crate::read::options::ReadOptions;
use crate::read::table::fenced;
use crate::read::text::{Cell, Input, data_lines};
use crate::read::values::is_missing;
use crate::support::{Detail, Error, Result, Span, formula_guard, line_of, span_within};

impl<'n> Plan<'n> {
    /// Reads a plan that [`Solution::write_plan`](crate::Solution::write_plan) saved as JSON or
    /// CSV, any table with `name` and `parent` columns, or a `topology.conf`. The children of one of
    /// its pools are dealt among the members in turn.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind::Input) if it cannot be read, and otherwise as
    /// [`Plan::new`].
    pub fn read(network: &'n Network, input: Input) -> Result<Plan<'n>> {
        SavedPlan::read(input)?.on(network, None)
    }
}

/// The file of a plan, which has not been matched with a network yet.
#[derive(derive_more::Debug)]
#[debug("SavedPlan {{ name: {name:?}, .. }}")]
pub struct SavedPlan {
    name: String,
    text: String,
    /// Given if the file is a `topology.conf`.
    conf: Option<Conf>,
    /// Whether the file has a code fence around the `text`.
    is_fenced: bool,
    /// Given if the settings came apart from the text.
    separate_record: Option<WrittenRecord>,
}

impl SavedPlan {
    /// Takes any file that [`Plan::read`] does.
    ///
    /// # Errors
    /// If the file is no text, or is a `topology.conf` that cannot be read.
    pub fn read(input: Input) -> Result<SavedPlan> {
        let name = input.name.clone();
        // A misread name is an unknown node, so the decoder's warnings would add nothing.
        input.read_decoded(&mut Vec::new(), |text, is_plain| {
            let unfenced = without_fence(text);
            let is_fenced = unfenced.is_some();
            let text = unfenced.as_deref().unwrap_or(text);
            let is_conf = has_routes_heading(text) || {
                refuse_lookalikes(text)?;
                is_conf_without_heading(&name, text)
            };
            let mut conf = is_conf.then(|| Conf::parse(text, is_plain)).transpose()?;
            // A fence is harmless in a page or a pipe, but clush would load a file of this name as it is.
            if let Some(conf) = conf.as_mut().filter(|_| is_fenced && name.ends_with(".conf")) {
                conf.objections.push("it has a code fence around it".to_owned());
            }
            Ok(SavedPlan { name, text: text.to_owned(), conf, is_fenced, separate_record: None })
        })
    }

    /// The hosts that a `topology.conf` reaches from `head`, or else from its first root, all at one site.
    ///
    /// # Errors
    /// If the file is of another kind, or has no route from that head.
    pub fn hosts(&self, head: Option<&str>, options: &ReadOptions) -> Result<Network> {
        let Some(conf) = &self.conf else {
            let expected = "a network and then a plan, or a topology.conf";
            let error = Error::expected(expected, "only one file of another kind");
            return Err(error.in_file(&self.name));
        };
        let mut hosts =
            topology::hosts(conf, &self.text, head).map_err(|error| error.in_file(&self.name))?;
        // The file has the head by its short name, and the caller may know it by its full one.
        hosts[0] = head.unwrap_or(hosts[0]);
        Network::of_hosts(hosts, options)
    }

    /// A network of just the plan's names, all linked. A `topology.conf` with no route from `head` has its first head.
    fn own_network(&self, head: Option<&str>) -> Result<Network> {
        let options = ReadOptions::default();
        if let Some(conf) = &self.conf {
            let hosts = topology::hosts(conf, &self.text, head)
                .or_else(|_| topology::hosts(conf, &self.text, None))
                .map_err(|error| error.in_file(&self.name))?;
            return Network::of_hosts(hosts, &options);
        }

        let mut names = Vec::new();
        let listed = for_each_row(&self.text, |Row { name, parent, is_guarded, .. }| {
            let parent = parent.filter(|parent| !is_guarded || !is_missing(parent.text()));
            for cell in [name].iter().chain(&parent) {
                let name =
                    if is_guarded { &formula_guard::remove(cell.text()) } else { &cell.untrimmed };
                names.push(name.to_string());
            }
            Ok(())
        });
        listed
            .and_then(|()| Network::of_hosts(names.iter().map(String::as_str).collect(), &options))
            .map_err(|error| error.in_file(&self.name))
    }

    /// The plan over its [`SavedPlan::own_network`].
    pub(crate) fn on_own_names(&self, head: Option<&str>) -> Result<OwnedPlan> {
        OwnedPlan::try_new(self.own_network(head)?, |own| self.on(own, Some(&own.name(0))))
    }

    /// The plan with its nodes found in today's `network`.
    pub(crate) fn matched<'o>(plan: Plan<'o>, network: &Network) -> Earlier<'o> {
        let mut today: Vec<_> =
            plan.network().nodes().map(|node| network.find(&node.name())).collect();
        today[plan.head().index()] = topology::find_root(network, &plan.head().name());
        Earlier { plan, today }
    }

    /// Takes the plan's settings from the `json` of another plan.
    pub(crate) fn with_record_of(self, json: &str) -> Result<SavedPlan> {
        let record = extras::record_of_json(json)?;
        let separate_record = record.map(|record| WrittenRecord { span: None, ..record });
        Ok(SavedPlan { separate_record, ..self })
    }

    /// The settings that the plan records, if it records any.
    pub(crate) fn record(&self) -> Result<Option<WrittenRecord>> {
        let record = match (&self.separate_record, &self.conf) {
            (Some(record), _) => Ok(Some(record.clone())),
            (None, Some(conf)) => extras::record_of_conf(conf, &self.text),
            (None, None) => extras::record_of_json(&self.text),
        };
        record.map_err(|error| error.in_file(&self.name))
    }

    /// Places the `error` in this file, and at the `span` if there is one.
    pub(crate) fn blame(&self, error: Error, span: Option<Span>) -> Error {
        match span {
            Some(span) => error.at(&self.text, span).in_file(&self.name),
            None => error.in_file(&self.name),
        }
    }

    /// The comments and other sections of a `topology.conf`, if they can go into a new one.
    pub(crate) fn user_text(&self) -> Option<&UserText> {
        self.conf.as_ref()?.user_text.as_ref()
    }

    /// Why ClusterShell would not load the file on the `head`, if it is a `topology.conf`.
    pub(crate) fn objections(&self, head: Option<&str>) -> Vec<String> {
        self.conf.as_ref().map_or(Vec::new(), |conf| topology::objections(conf, head))
    }

    pub(crate) fn is_topology(&self) -> bool {
        self.conf.is_some()
    }

    /// What the file has that spamway cannot write, if anything.
    pub(crate) fn unwritable(&self) -> Result<Option<String>> {
        match &self.conf {
            _ if self.is_fenced => Ok(Some("a code fence".to_owned())),
            Some(conf) => Ok(topology::unwritable(conf)),
            None => extras::added_by_user(&self.text).map_err(|error| error.in_file(&self.name)),
        }
    }

    /// The plan over that network. `head` picks among the roots of a `topology.conf`, and hosts that
    /// such a file does not name hang under the head, as they do under clush.
    ///
    /// # Errors
    /// As [`Plan::read`].
    pub fn on<'n>(&self, network: &'n Network, head: Option<&str>) -> Result<Plan<'n>> {
        let text = &*self.text;
        let mut reader = PlanReader {
            name: &self.name,
            text,
            network,
            builder: PlanBuilder::new(network),
            written: AsWritten::default(),
            places: vec![0..0; network.node_count()],
        };

        let entered = match &self.conf {
            Some(conf) => reader.read_topology(conf, head),
            None => for_each_row(text, |row| reader.read_row(row)),
        };
        let plan = entered.and_then(|()| {
            let mut plan = reader.builder.finish().map_err(|defect| match defect.node {
                Some(node) => defect.error.at(text, reader.places[node as usize].clone()),
                None => defect.error,
            })?;
            plan.as_written = Arc::new(reader.written);
            Ok(plan)
        });

        plan.map_err(|error| error.in_file(&self.name))
    }
}

/// The plan that stands in a code fence, if one does. Empty lines above it keep its lines' numbers.
fn without_fence(text: &str) -> Option<String> {
    let is_plan =
        |inside: &&str| has_routes_heading(inside) || for_each_row(inside, |_| Ok(())).is_ok();
    let inside = fenced(text).filter(is_plan)?;
    let lines_above = line_of(text, span_within(text, inside).start) - 1;
    Some("\n".repeat(lines_above) + inside)
}

/// Whether a file that is no other kind of plan is named as a `topology.conf` is, or starts as one might.
fn is_conf_without_heading(name: &str, text: &str) -> bool {
    let seems_so = name.ends_with(".conf") || data_lines(text).next().is_some_and(is_line_of_conf);
    seems_so && for_each_row(text, |_| Ok(())).is_err()
}

/// Refuses the files that could be mistaken for ClusterShell's `topology.conf`.
fn refuse_lookalikes(text: &str) -> Result<()> {
    if slurm::is_topology(text) {
        let found = "Slurm's topology.conf, which has switches and no routes";
        let help = "`spamway plan --hosts FILE` makes a plan for its hosts";
        return Err(Error::expected("a plan", found)
            .with_help(help)
            .with_detail(Detail::DoesNotLoad));
    }

    let is_yaml = data_lines(text).next() == Some("routes:")
        || data_lines(text).take(3).any(|line| line.starts_with("- gateways:"));
    if is_yaml {
        let help = "write each route as a line `GATEWAYS: TARGETS`, below a line `[routes]`";
        let error = Error::expected("a plan", "ClusterShell's YAML");
        return Err(error.with_help(help).with_detail(Detail::DoesNotLoad));
    }
    Ok(())
}

struct PlanReader<'a, 'n> {
    name: &'a str,
    text: &'a str,
    network: &'n Network,
    builder: PlanBuilder<'n>,
    written: AsWritten,
    /// Where each node's entry names it.
    places: Vec<Span>,
}

impl PlanReader<'_, '_> {
    fn read_row(&mut self, Row { name, parent, standby, is_guarded }: Row) -> Result<()> {
        let find = |cell: Cell| self.find(&cell, is_guarded);
        // A table's cell may stand for no value, unless a node has that very name.
        let is_given = |cell: &Cell| {
            !is_guarded
                || !is_missing(cell.text())
                || self.network.find(&formula_guard::remove(&cell.untrimmed)).is_some()
        };
        let place = name.span.clone();
        let node = find(name)?;
        let parent = parent.filter(is_given).map(find).transpose()?;

        // Looking for the nearest name is slow, and one unknown standby is enough to report.
        if self.written.unknown_standby.is_none() {
            match standby.filter(is_given).map(find) {
                Some(Ok(standby)) => self.builder.standbys.extend([(node, standby)]),
                Some(Err(unknown)) => {
                    self.written.unknown_standby = Some(unknown.in_file(self.name))
                }
                None => {}
            }
        }
        self.add(node, parent, place)
    }

    fn read_topology(&mut self, conf: &Conf, head: Option<&str>) -> Result<()> {
        let (written, spans) = topology::pools(conf, self.text, self.network, head)?;
        self.add(written.pools[0].members[0], None, 0..0)?;
        for (Pool { members, children }, span) in written.pools.iter().zip(spans) {
            self.builder.standbys.extend(members.chunks_exact(2).map(|pair| (pair[0], pair[1])));
            for (&child, &parent) in children.iter().zip(members.iter().cycle()) {
                self.add(child, Some(parent), span.clone())?;
            }
        }
        self.written = written;
        Ok(())
    }

    /// A name from JSON may have spaces at its ends, so the cell is first tried as it stands.
    fn find(&self, cell: &Cell, is_guarded: bool) -> Result<NodeId> {
        let unguarded =
            |text| if is_guarded { formula_guard::remove(text) } else { Cow::Borrowed(text) };
        let (name, trimmed) = (unguarded(&cell.untrimmed), unguarded(cell.text()));
        // In an older file, a name has a guard at its start alone.
        let as_written =
            [Some(&*cell.untrimmed), cell.untrimmed.strip_prefix('\'')].into_iter().flatten();
        let spellings = [&name, name.trim(), &trimmed];

        match spellings.into_iter().chain(as_written).find_map(|name| self.network.find(name)) {
            Some(node) => Ok(node),
            None => self
                .builder
                .find(cell.text())
                .map_err(|error| error.at(self.text, cell.span.clone())),
        }
    }

    fn add(&mut self, node: NodeId, parent: Option<NodeId>, place: Span) -> Result<()> {
        self.places[node as usize] = place.clone();
        self.builder.add(node, parent).map_err(|error| error.at(self.text, place))
    }
}
