//! JSON that holds a table, in any of the orientations that pandas writes.

use std::collections::HashSet;

use crate::read::options::ReadOptions;
use crate::read::text::cell::Cell;
use crate::read::text::json::{Members, Value};
use crate::read::values::fields::{Fields, LATENCY};
use crate::read::values::figures::{is_entry, is_gap, is_whole};
use crate::support::error::Error;

pub(super) type CellRows<'a> = Vec<Vec<Cell<'a>>>;

const ROW: &str = "a row: an array of values";

fn cells<'a>(values: impl IntoIterator<Item = Value<'a>>) -> Result<Vec<Cell<'a>>, Error> {
    values.into_iter().map(Value::cell).collect()
}

/// Each key as a cell, which points at the key's value.
fn header<'a>(members: &Members<'a>) -> Vec<Cell<'a>> {
    members
        .0
        .iter()
        .map(|(key, value)| Cell { untrimmed: key.clone(), span: value.span() })
        .collect()
}

/// `[[...], [...]]`, the orientation `values`.
pub(super) fn of_arrays<'a>(rows: &[Value<'a>]) -> Result<CellRows<'a>, Error> {
    rows.iter().map(|row| cells(row.items(ROW)?)).collect()
}

/// `{"columns": [...], "index": [...], "data": [[...]]}`, the orientation `split`.
pub(super) fn of_split<'a>(root: &Members<'a>) -> Result<Option<CellRows<'a>>, Error> {
    let array = |key| root.get(key).filter(|value| value.is_array());
    let (Some(columns), Some(data)) = (array("columns"), array("data")) else { return Ok(None) };
    let mut rows = vec![cells(columns.items(ROW)?)?];
    rows.extend(of_arrays(&data.items(ROW)?)?);
    if let Some(index) = array("index") {
        let labels = cells(index.items(ROW)?)?;
        if labels.len() + 1 != rows.len() {
            return Err(index.unexpected("an `index` with one label for each row of `data`"));
        }
        for (row, label) in
            rows.iter_mut().zip([Cell::empty_at(columns.span().start)].into_iter().chain(labels))
        {
            row.insert(0, label);
        }
    }
    Ok(Some(rows))
}

/// Records that are the rows of a matrix: they have the same keys, and as many figures as there
/// are records.
pub(super) fn of_square_records<'a>(
    records: &[Value<'a>],
    options: &ReadOptions,
) -> Result<Option<CellRows<'a>>, Error> {
    let first = records[0].members(ROW)?;
    let is_square =
        records.len() > 1 && (records.len()..=records.len() + 1).contains(&first.0.len());
    let words = cells(first.values())?.iter().filter(|cell| !is_entry(cell.text())).count();
    if !is_square || words + records.len() > first.0.len() || are_link_fields(&first, options) {
        return Ok(None);
    }
    let mut rows = vec![header(&first)];
    for record in records {
        let members = record.members(ROW)?;
        if !members.keys().eq(first.keys()) {
            return Ok(None);
        }
        rows.push(cells(members.values())?);
    }
    Ok(Some(rows))
}

/// Whether the keys are the fields of a link, and not the names of nodes.
pub(super) fn are_link_fields(members: &Members, options: &ReadOptions) -> bool {
    let names_latency =
        members.keys().any(|key| LATENCY.is_named_by(key) || options.gives_field(key));
    Fields::of_names("key", members.keys()).has_named_ends()
        || (names_latency && members.0.len() > 2)
}

/// `{"source": {"0": ...}, ...}`, the orientation `columns`, or the same with arrays.
pub(super) fn of_columns<'a>(
    root: &Members<'a>,
    options: &ReadOptions,
) -> Result<Option<CellRows<'a>>, Error> {
    let is_list = are_link_fields(root, options);
    let names: HashSet<_> = root.keys().collect();
    let (mut columns, mut index) = (Vec::new(), None);
    for column in root.values() {
        if column.is_array() {
            columns.push(cells(column.items(ROW)?)?);
            continue;
        }
        let Ok(members) = column.members(ROW) else { return Ok(None) };
        let index: &Vec<String> =
            index.get_or_insert_with(|| members.keys().map(str::to_owned).collect());
        // The keys number the rows. In a map they would be nodes, as the keys above them are.
        let is_index = members.keys().eq(index)
            && members.keys().all(|key| is_whole(key) && !names.contains(key));
        if !is_index || members.values().any(Value::is_object) {
            return Ok(None);
        }
        columns.push(cells(members.values())?);
    }
    let count = columns.first().map_or(0, Vec::len);
    let has_words = columns.iter().flatten().any(|cell| !is_entry(cell.text()));
    if count == 0
        || columns.len() < 2
        || columns.iter().any(|column| column.len() != count)
        || !(is_list || has_words || (count == columns.len() && is_matrix(&columns)))
    {
        return Ok(None);
    }
    let rows = (0..count).map(|row| columns.iter().map(|column| column[row].clone()).collect());
    Ok(Some([header(root)].into_iter().chain(rows).collect()))
}

/// Whether the columns have gaps on the diagonal, as a map between two sets of nodes would not.
fn is_matrix(columns: &CellRows) -> bool {
    columns.iter().enumerate().all(|(index, column)| is_gap(column[index].text()))
}
