//! A table of nodes: `name`, with any of `lag`, `send_time` and `fanout`.

use crate::model::Network;
use crate::read::table::{NamedTable, within_fence};
use crate::read::text::Input;
use crate::read::values::{Figures, HOST, NAME};
use crate::support::{Error, Result, quoted};

const COLUMNS: &str = "a `name` column and a `lag`, `send_time` or `fanout` column";

impl Network {
    /// Gives nodes their own settings from a table with a `name` column and any of `lag`, `send_time`
    /// and `fanout`. An empty cell leaves a value as it is.
    ///
    /// # Errors
    /// If the table cannot be read, or has an unknown or repeated name.
    pub fn with_nodes(mut self, table: Input) -> Result<Network> {
        let mut warnings = Vec::new();
        table.read_text(&mut warnings, |text| self.read_nodes(text))?;
        self.origin_mut().warnings.extend(warnings);
        Ok(self)
    }

    fn read_nodes(&mut self, text: &str) -> Result<()> {
        let mut warnings = Vec::new();
        let text = within_fence(text, &mut warnings);
        let table = NamedTable::expect(text, &HOST, COLUMNS)?;
        let mut figures = Figures::new(text);
        let name_column = match table.column(&NAME, &mut warnings)? {
            None => table.column(&HOST, &mut warnings)?,
            named => named,
        };
        let columns = table.settings_columns(&mut figures, &mut warnings)?;
        let (Some(name_column), true) = (name_column, columns != [None; 3]) else {
            return Err(table.missing_column(COLUMNS));
        };
        table.warn_of_titles(&mut warnings);

        let mut is_listed = vec![false; self.node_count()];
        table.for_each_row(&mut warnings, |row| {
            let name = &row[name_column];
            let at_name = |error: Error| error.at(text, name.span.clone());
            let node = self.find_by_name_or_label(name.text()).map_err(at_name)?;
            if std::mem::replace(&mut is_listed[node as usize], true) {
                let found = format!("{} repeated", quoted(name.text()));
                return Err(at_name(Error::expected("each node once", found)));
            }
            let cells = columns.map(|column| Some(&row[column?]));
            self.set_own_settings(node, figures.read_settings(cells, name.text())?);
            Ok(())
        })?;
        self.origin_mut().warnings.extend(warnings);
        let origin = self.origin_mut();
        figures.finish(table.table.is_split_by_semicolons(), &mut origin.unit, &mut origin.warnings)
    }
}
