//! A saved plan: JSON, a table with `name` and `parent` columns, or ClusterShell's `topology.conf`.
//!
//! Plans that users have saved must always open, so nothing but those two fields may ever be required.

mod topology;

use std::collections::HashSet;

use topology::Route;

use crate::model::network::{Network, NodeId};
use crate::model::plan::{Plan, PlanBuilder};
use crate::read::table::NamedTable;
use crate::read::text::{Cell, Document, Input, Value, start_of_json};
use crate::read::values::{NAME, PARENT, is_missing};
use crate::support::error::Error;
use crate::support::formula_guard;

impl<'n> Plan<'n> {
    /// Reads a plan that [`Solution::write_plan`](crate::Solution::write_plan) saved as JSON or
    /// CSV, any table with `name` and `parent` columns, or a `topology.conf`. The children of one of
    /// its pools are dealt among the members in turn.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind::Input) if it cannot be read, and otherwise as
    /// [`Plan::new`].
    pub fn read(network: &'n Network, input: Input) -> Result<Plan<'n>, Error> {
        // A misread name is an unknown node, so the decoder's warnings would add nothing.
        input.read_text(&mut Vec::new(), |text| {
            let mut reader = PlanReader {
                text,
                network,
                builder: PlanBuilder::new(network),
                places: vec![0..0; network.node_count()],
            };
            if topology::is_topology(text) {
                reader.read_topology()?;
            } else if start_of_json(text).is_some() {
                reader.read_json()?;
            } else {
                reader.read_table()?;
            }
            reader.builder.finish().map_err(|defect| match defect.node {
                Some(node) => defect.error.at(text, reader.places[node as usize].clone()),
                None => defect.error,
            })
        })
    }
}

struct PlanReader<'a, 'n> {
    text: &'a str,
    network: &'n Network,
    builder: PlanBuilder<'n>,
    /// Where each node's entry names it.
    places: Vec<std::ops::Range<usize>>,
}

impl PlanReader<'_, '_> {
    fn read_json(&mut self) -> Result<(), Error> {
        const PLAN: &str = "a plan: an object with a `nodes` array";
        const ENTRY: &str = "an object with `name` and `parent`";
        let document = Document::new(self.text)?;
        let root = document.root()?;
        let nodes = if root.is_array() {
            root
        } else {
            root.members(PLAN)?.get("nodes").ok_or_else(|| root.unexpected(PLAN))?
        };
        for entry in nodes.items(PLAN)? {
            let members = entry.members(ENTRY)?;
            let name = members.get("name").ok_or_else(|| entry.unexpected(ENTRY))?;
            let find = |value: Value| {
                self.find(&Cell { untrimmed: value.name()?, span: value.span() }, |name| name)
            };
            let (node, parent) = (find(name)?, members.get("parent").map(find).transpose()?);
            let standby =
                members.get("standby").and_then(|standby| self.network.find(&standby.name().ok()?));
            self.builder.standbys.extend(standby.map(|standby| (node, standby)));
            self.add(node, parent, name.span())?;
        }
        Ok(())
    }

    fn read_table(&mut self) -> Result<(), Error> {
        const COLUMNS: &str = "`name` and `parent` columns";
        let table = NamedTable::find(self.text, &NAME, COLUMNS)?;
        let column = |role| {
            table.column(role, &mut Vec::new())?.ok_or_else(|| table.missing_column(COLUMNS))
        };
        let (name_column, parent_column) = (column(&NAME)?, column(&PARENT)?);
        let standby_column = table.header().iter().position(|heading| heading.text() == "standby");
        table.for_each_row(&mut Vec::new(), |row| {
            let (name, parent) = (&row[name_column], &row[parent_column]);
            let parent = match self.network.find(formula_guard::remove(&parent.untrimmed)) {
                None if is_missing(parent.text()) => None,
                Some(parent) => Some(parent),
                None => Some(self.find(parent, formula_guard::remove)?),
            };
            let node = self.find(name, formula_guard::remove)?;
            let standby = standby_column
                .and_then(|column| self.network.find(formula_guard::remove(row[column].text())));
            self.builder.standbys.extend(standby.map(|standby| (node, standby)));
            self.add(node, parent, name.span.clone())
        })
    }

    fn read_topology(&mut self) -> Result<(), Error> {
        let routes = topology::routes(self.text, self.network.node_count())?;
        let is_child: HashSet<_> = routes.iter().flat_map(|route| &route.children).collect();
        for Route { pool, children, span } in &routes {
            let find = |name: &String| {
                self.builder.find(name).map_err(|error| error.at(self.text, span.clone()))
            };
            // Any of several heads could run clush, and then the others take no part.
            let head = pool.iter().filter_map(|name| self.network.find(name)).min();
            let pool = match head.filter(|_| !pool.iter().any(|name| is_child.contains(name))) {
                Some(head) => vec![head],
                None => pool.iter().map(find).collect::<Result<_, _>>()?,
            };
            let children = children.iter().map(find).collect::<Result<Vec<_>, _>>()?;
            self.builder.standbys.extend(pool.chunks_exact(2).map(|pair| (pair[0], pair[1])));
            for (child, &parent) in children.into_iter().zip(pool.iter().cycle()) {
                self.add(child, Some(parent), span.clone())?;
            }
        }
        Ok(())
    }

    /// A name from JSON may have spaces at its ends, so the cell is first tried as it stands.
    fn find(&self, cell: &Cell, unguarded: fn(&str) -> &str) -> Result<NodeId, Error> {
        let name = unguarded(&cell.untrimmed);
        let spellings = [name, name.trim(), unguarded(cell.text())];
        match spellings.iter().find_map(|name| self.network.find(name)) {
            Some(node) => Ok(node),
            None => self
                .builder
                .find(cell.text())
                .map_err(|error| error.at(self.text, cell.span.clone())),
        }
    }

    fn add(
        &mut self,
        node: NodeId,
        parent: Option<NodeId>,
        place: std::ops::Range<usize>,
    ) -> Result<(), Error> {
        self.places[node as usize] = place.clone();
        self.builder.add(node, parent).map_err(|error| error.at(self.text, place))
    }
}
