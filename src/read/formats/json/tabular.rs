//! JSON that holds a table, in any of the orientations that pandas writes.

use std::collections::HashSet;

use super::node_link::account_for_unused;
use crate::read::options::ReadOptions;
use crate::read::table::Table;
use crate::read::text::{Cell, Members, Value};
use crate::read::values::{Fields, Reading, SAMPLE_RECORDS, is_entry, is_gap, is_whole};
use crate::support::Result;

type CellRows<'a> = Vec<Vec<Cell<'a>>>;

const ROW: &str = "a row: an array of values";

fn cells<'a>(values: impl IntoIterator<Item = Value<'a>>) -> Result<Vec<Cell<'a>>> {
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

fn rows_of<'a>(rows: &[Value<'a>]) -> Result<CellRows<'a>> {
    rows.iter().map(|row| cells(row.items(ROW)?)).collect()
}

/// The `rows` under the `columns`, with one label of the `index` before each.
fn labelled<'a>(
    mut rows: CellRows<'a>,
    columns: Value<'a>,
    index: Option<Value<'a>>,
) -> Result<CellRows<'a>> {
    rows.insert(0, cells(columns.items(ROW)?)?);
    let Some(index) = index else { return Ok(rows) };
    let labels = cells(index.items(ROW)?)?;
    if labels.len() + 1 != rows.len() {
        return Err(index.unexpected("an `index` with one label for each row of `data`"));
    }
    for (row, label) in
        rows.iter_mut().zip([Cell::empty_at(columns.span().start)].into_iter().chain(labels))
    {
        row.insert(0, label);
    }
    Ok(rows)
}

/// `[[...], [...]]`, the orientation `values`. A list `beside` it may label a matrix's nodes, or two
/// lists its rows and its columns.
pub(super) fn of_arrays<'a>(
    items: &[Value<'a>],
    beside: &Members<'a>,
    reading: &mut Reading,
) -> Result<Table<'a>> {
    let rows = rows_of(items)?;
    let text = items[0].text();
    let is_labels = |list: &Value, count: usize| {
        let labels = list.items_if_any();
        labels.len() == count && !labels.iter().any(|label| label.is_nested())
    };
    let named = Fields::of_names("key", beside.keys()).named_ends();
    let words_first =
        |list: &Value| list.items_if_any()[0].cell().is_ok_and(|cell| is_entry(cell.text()));
    let only =
        || beside.values().filter(|list| is_labels(list, rows.len())).min_by_key(words_first);
    let lists = named.map(|ends| ends.map(|end| beside.0[end].1)).or_else(|| Some([only()?; 2]));
    let lists = lists.filter(|[index, columns]| {
        is_labels(index, rows.len())
            && is_labels(columns, rows[0].len())
            && rows[0].iter().all(|cell| is_entry(cell.text()))
    });

    account_for_unused(beside, lists.as_slice().as_flattened(), reading)?;
    Ok(match lists {
        Some([index, columns]) => {
            Table::of_cells(text, labelled(rows, columns, Some(index))?).with_marked_header()
        }
        None => Table::of_cells(text, rows),
    })
}

/// The records as a table, if they may be the rows of a matrix: they have the same keys, and as many
/// figures as there are records.
pub(super) fn of_square_records<'a>(records: &[Value<'a>]) -> Result<Option<Table<'a>>> {
    let first = records[0].members(ROW)?;
    let figures = cells(first.values())?.iter().filter(|cell| is_entry(cell.text())).count();
    if records.len() < 2 || figures < records.len() || first.0.len() > records.len() + 1 {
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
    Ok(Some(Table::of_cells(records[0].text(), rows).with_marked_header()))
}

/// The table in the orientation `split`, `{"columns": [...], "index": [...], "data": [[...]]}`, or
/// in the orientation `columns`.
pub(super) fn of_object<'a>(
    root: &Members<'a>,
    text: &'a str,
    options: &ReadOptions,
) -> Result<Option<Table<'a>>> {
    let array = |key| root.get(key).filter(|value| value.is_array());
    let rows = match (array("columns"), array("data")) {
        (Some(columns), Some(data)) => {
            Some(labelled(rows_of(&data.items(ROW)?)?, columns, array("index"))?)
        }
        _ => of_columns(root, options)?,
    };
    Ok(rows.map(|rows| Table::of_cells(text, rows).with_marked_header()))
}

/// `{"source": {"0": ...}, ...}`, or the same with arrays.
fn of_columns<'a>(root: &Members<'a>, options: &ReadOptions) -> Result<Option<CellRows<'a>>> {
    let names: HashSet<_> = root.keys().collect();
    let mut columns = Vec::new();
    let mut index = None;
    for column in root.values() {
        if column.is_array_of('{')
            || (column.is_array_of('[') && !Fields::of_names("key", root.keys()).has_named_ends())
        {
            return Ok(None);
        } else if column.is_array() {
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
    let values =
        columns.iter().map(|column| column.iter().take(SAMPLE_RECORDS).map(Cell::text).collect());
    let is_list = !root.keys().any(is_whole)
        && Fields::new("key", root.keys().zip(values)).are_of_links(options);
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
