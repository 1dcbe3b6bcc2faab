//! The rows of a plan that was saved as JSON or as a table.

use crate::read::table::NamedTable;
use crate::read::text::{Cell, Document, Value, start_of_json};
use crate::read::values::{NAME, PARENT};
use crate::support::Result;

pub(super) struct Row<'a> {
    pub name: Cell<'a>,
    pub parent: Option<Cell<'a>>,
    pub standby: Option<Cell<'a>>,
    /// Whether the cells are a table's, in which a name may have a guard against formulas.
    pub is_guarded: bool,
}

pub(super) fn for_each_row(text: &str, visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    if start_of_json(text).is_some() { of_json(text, visit) } else { of_table(text, visit) }
}

fn of_json(text: &str, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    const PLAN: &str = "a plan: an object with a `nodes` array";
    const ENTRY: &str = "an object with `name` and `parent`";
    let document = Document::new(text)?;
    let root = document.root()?;
    let nodes = if root.is_array() {
        root
    } else {
        root.members(PLAN)?.get("nodes").ok_or_else(|| root.unexpected(PLAN))?
    };

    for entry in nodes.items(PLAN)? {
        let members = entry.members(ENTRY)?;
        let name = cell(members.get("name").ok_or_else(|| entry.unexpected(ENTRY))?)?;
        let parent = members.get("parent").map(cell).transpose()?;
        let standby = members.get("standby").and_then(|standby| cell(standby).ok());
        visit(Row { name, parent, standby, is_guarded: false })?;
    }
    Ok(())
}

fn cell(value: Value<'_>) -> Result<Cell<'_>> {
    Ok(Cell { untrimmed: value.name()?, span: value.span() })
}

fn of_table(text: &str, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    const COLUMNS: &str = "`name` and `parent` columns";
    let table = NamedTable::expect(text, &NAME, COLUMNS)?;
    let column =
        |role| table.column(role, &mut Vec::new())?.ok_or_else(|| table.missing_column(COLUMNS));
    let (name, parent) = (column(&NAME)?, column(&PARENT)?);
    let standby =
        table.header().iter().position(|heading| heading.text().eq_ignore_ascii_case("standby"));

    table.for_each_row(&mut Vec::new(), |row| {
        let standby = standby.map(|column| row[column].clone());
        visit(Row {
            name: row[name].clone(),
            parent: Some(row[parent].clone()),
            standby,
            is_guarded: true,
        })
    })
}
