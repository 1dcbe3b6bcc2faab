//! A saved plan: JSON, or a table with `name` and `parent` columns.
//!
//! Only those two fields are read. Plans that users have saved must always open, so nothing else
//! may ever be required.

use crate::model::network::{Network, NodeId};
use crate::model::plan::{Plan, PlanBuilder};
use crate::read::table::NamedTable;
use crate::read::text::{Cell, Document, Input, Value, start_of_json};
use crate::read::values::{NAME, PARENT, is_missing};
use crate::support::error::Error;
use crate::support::formula_guard;

impl<'n> Plan<'n> {
    /// Reads a plan that [`Solution::write_plan`](crate::Solution::write_plan) saved as JSON or
    /// CSV, or any table with `name` and `parent` columns.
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
            if start_of_json(text).is_some() { reader.read_json() } else { reader.read_table() }?;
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
            self.add(find(name)?, members.get("parent").map(find).transpose()?, name.span())?;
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
        table.for_each_row(&mut Vec::new(), |row| {
            let (name, parent) = (&row[name_column], &row[parent_column]);
            let parent = match self.network.find(formula_guard::remove(&parent.untrimmed)) {
                None if is_missing(parent.text()) => None,
                Some(parent) => Some(parent),
                None => Some(self.find(parent, formula_guard::remove)?),
            };
            self.add(self.find(name, formula_guard::remove)?, parent, name.span.clone())
        })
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
