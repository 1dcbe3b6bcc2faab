//! Lists that declare their size and number their nodes from 1: DIMACS and Matrix Market.

use std::ops::RangeInclusive;

use crate::model::{MAX_NODES, NodeId};
use crate::read::text::{Cell, data_lines, span_of};
use crate::read::values::{NO_LATENCY_HELP, Reading, whole_number};
use crate::support::{Error, Result, counted, first_line, quoted};

/// Whether the first line that is not a `c` comment is DIMACS's problem line, `p sp NODES ARCS`.
pub(crate) fn is_dimacs(text: &str) -> bool {
    let words = |line| str::split_whitespace(line).take(5).collect::<Vec<_>>();
    let mut lines = data_lines(text).take(1000).map(words).filter(|words| words[0] != "c");
    let is_problem = |words: &[&str]| matches!(words, ["p", _, nodes, arcs] if whole_number(nodes).and(whole_number(arcs)).is_some());
    lines.next().is_some_and(|words| is_problem(&words))
        && lines.next().is_none_or(|words| matches!(words[0], "a" | "e"))
}

pub(crate) fn read_dimacs(reading: &mut Reading) -> Result<()> {
    let mut lines = Lines::of(reading.text, |line| line.split_whitespace().next() == Some("c"));
    let problem = lines.next("the problem line, `p sp NODES ARCS`", 4..=4)?;
    let size = add_nodes(&problem[2], reading)?;
    let count = number(&problem[3], reading)?;
    for _ in 0..count {
        let expected = "an arc, `a FROM TO LATENCY`";
        let arc = lines.next(expected, 3..=4)?;
        if !matches!(arc[0].text(), "a" | "e") {
            return Err(reading.unexpected(expected, &arc[0]));
        }
        add_link(&arc[1..], size, reading)?;
    }
    lines.finish(count)
}

/// The words after the banner of a Matrix Market file, which some programs write with one `%`.
fn banner(text: &str) -> Option<String> {
    let line =
        first_line(text.trim_start().strip_prefix('%')?).trim_start_matches('%').trim_start();
    line.get(..12)
        .filter(|start| start.eq_ignore_ascii_case("MatrixMarket"))
        .map(|_| line[12..].to_lowercase())
}

pub(crate) fn is_matrix_market(text: &str) -> bool {
    banner(&text[..text.floor_char_boundary(1000)]).is_some()
}

pub(crate) fn read_matrix_market(reading: &mut Reading) -> Result<()> {
    let banner = banner(reading.text).unwrap_or_default();
    if ["complex", "skew", "vector"].iter().any(|word| banner.contains(word)) {
        let expected = "a Matrix Market matrix of real latencies";
        return Err(Error::expected(expected, quoted(banner.trim())).at(reading.text, 0..1));
    }

    let is_array = banner.contains("array");
    let mut lines = Lines::of(reading.text, |line| line.starts_with('%'));
    let sizes = lines.next("the size line", if is_array { 2..=2 } else { 3..=3 })?;
    if number(&sizes[0], reading)? != number(&sizes[1], reading)? {
        return Err(reading.unexpected("as many columns as rows", &sizes[1]));
    }
    let size = add_nodes(&sizes[0], reading)?;

    if !is_array {
        let count = number(&sizes[2], reading)?;
        for _ in 0..count {
            let entry = lines.next("an entry, `ROW COLUMN LATENCY`", 2..=3)?;
            add_link(&entry, size, reading)?;
        }
        return lines.finish(count);
    }

    // An array goes down each column in turn, from the diagonal if it is symmetric.
    let is_symmetric = banner.contains("symmetric");
    let mut count = 0;
    for to in 0..size {
        for from in if is_symmetric { to } else { 0 }..size {
            let entry = lines.next("an entry", 1..=1)?;
            reading.add_entry([from, to], &entry[0])?;
            count += 1;
        }
    }
    lines.finish(count)
}

/// The lines that are not comments, to be split by spaces.
struct Lines<'a> {
    text: &'a str,
    lines: Box<dyn Iterator<Item = &'a str> + 'a>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str, is_comment: fn(&str) -> bool) -> Lines<'a> {
        Lines { text, lines: Box::new(data_lines(text).filter(move |line| !is_comment(line))) }
    }

    fn next(&mut self, expected: &str, words: RangeInclusive<usize>) -> Result<Vec<Cell<'a>>> {
        let Some(line) = self.lines.next() else {
            let end = self.text.trim_end().len();
            return Err(Error::expected(expected, "the end of the file").at(self.text, end..end));
        };
        let cells: Vec<_> =
            line.split_whitespace().map(|word| Cell::within(self.text, word)).collect();
        if !words.contains(&cells.len()) {
            return Err(Error::expected_in(self.text, expected, line));
        }
        Ok(cells)
    }

    fn finish(mut self, declared: u64) -> Result<()> {
        let Some(extra) = self.lines.next() else { return Ok(()) };
        let lines = counted(declared as usize, "line");
        let expected = format!("the end of the file after the {lines} that it declares");
        Err(Error::expected_in(self.text, expected, extra))
    }
}

fn number(cell: &Cell, reading: &Reading) -> Result<u64> {
    whole_number(cell.text()).ok_or_else(|| reading.unexpected("a whole number", cell))
}

/// Adds nodes 1 to `size`. A small file may not declare so many that making them would take long.
fn add_nodes(size: &Cell, reading: &mut Reading) -> Result<NodeId> {
    let most = reading.text.len().clamp(1 << 20, MAX_NODES) as u64;
    let count = number(size, reading)?;
    if count > most {
        let expected = format!("at most {most} nodes in a file of this size");
        return Err(reading.unexpected(&expected, size));
    }
    for node in 1..=count {
        reading.builder.add_new_node(itoa::Buffer::new().format(node));
    }
    Ok(count as NodeId)
}

/// Adds the link `FROM TO [LATENCY]`.
fn add_link(cells: &[Cell], size: NodeId, reading: &mut Reading) -> Result<()> {
    let end = |cell: &Cell| match whole_number(cell.text()) {
        Some(number @ 1..) if number <= size.into() => Ok(number as NodeId - 1),
        _ => Err(reading.unexpected(&format!("a node from 1 to {size}"), cell)),
    };
    let ends = [end(&cells[0])?, end(&cells[1])?];
    let default = reading.options.latency;

    let nothing = Cell::empty_at(span_of(cells).end);
    if cells.len() == 2 && default.is_none() && ends[0] != ends[1] {
        return Err(reading.unexpected("a latency", &nothing).with_help(NO_LATENCY_HELP));
    }
    reading.add_listed(ends, cells.get(2).unwrap_or(&nothing), default)
}
