//! A table with one cell lost or typed twice gives the same network or an error, and never another network.

use std::collections::BTreeSet;

use fastrand::Rng;
use spamway::{Error, Format, Network, ReadOptions};

use crate::support::*;

type Rows = Vec<Vec<String>>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Full,
    PaddedLower,
    PaddedUpper,
    Lower,
    LowerWithoutDiagonal,
    Upper,
}

/// What stands above and before a matrix's figures.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sides {
    Both,
    NoCorner,
    Colons,
    Index,
    TwoHeaderRows,
    Top,
    Left,
    Bare,
    SizeLine,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Matrix(Shape, Sides),
    /// The header, and a letter for each cell of a row: `I` is its index, `F` and `T` are its ends,
    /// `L` is its latency, `X` is another figure and `K` is a word.
    List(&'static str, &'static str),
}

const LISTS: [Layout; 11] = [
    Layout::List("", "FTL"),
    Layout::List("", "FTLX"),
    Layout::List("size", "FTL"),
    Layout::List("source,target,latency", "FTL"),
    Layout::List("u,v,cost", "FTL"),
    Layout::List("row,src,dst,ms", "IFTL"),
    Layout::List("src,dst,ms", "IFTL"),
    Layout::List("from,to,delay,loss", "FTLX"),
    Layout::List("from,to,hops,delay", "FTXL"),
    Layout::List("from,to,delay,kind", "FTLK"),
    Layout::List("ms,from,to", "LFT"),
];

struct Table {
    layout: Layout,
    rows: Rows,
    /// `|` stands for Markdown.
    separator: &'static str,
    line_end: String,
}

impl Table {
    fn random(rng: &mut Rng) -> Table {
        let (size, style) = (rng.usize(4..7), rng.usize(..4));
        let name = |node: usize| match style {
            0 => ["riga", "bari", "linz", "faro", "nara", "hull"][node].to_owned(),
            1 => format!("Web{node}"),
            2 => node.to_string(),
            _ => (node + 201).to_string(),
        };
        let names: Vec<_> = (0..size).map(name).collect();
        let latencies = latencies(rng, size);
        let mut separator = rng.choice([",", ",", ";", "\t", "  ", "|"]).unwrap();
        let gap = if separator == "  " || rng.bool() { "-" } else { "" };

        let layout = if rng.bool() { rng.choice(LISTS).unwrap() } else { matrix_layout(rng) };
        let rows = match layout {
            Layout::Matrix(shape, sides) => {
                let diagonal = if shape == Shape::Upper || rng.bool() { "0" } else { gap };
                with_sides(entries(&latencies, shape, gap, diagonal), sides, &names, gap)
            }
            Layout::List(header, cells) => list(rng, header, cells, &names, &latencies),
        };

        let has_whole_header = match layout {
            Layout::Matrix(_, sides) => matches!(sides, Sides::Both | Sides::Colons | Sides::Index),
            Layout::List(header, cells) => header.split(',').count() == cells.len(),
        };
        if separator == "|" && !has_whole_header {
            separator = ",";
        }
        let has_final_separator = separator == "," && rng.usize(..4) == 0;
        let line_end = if has_final_separator { ",\n" } else { "\n" }.to_owned();
        Table { layout, rows, separator, line_end }
    }

    fn text_of(&self, rows: &Rows) -> String {
        if self.separator != "|" {
            return rows.iter().map(|row| row.join(self.separator) + &self.line_end).collect();
        }
        let mut lines: Vec<_> =
            rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
        lines.insert(1, "|---".repeat(rows[0].len()) + "|\n");
        lines.concat()
    }

    fn line_of(&self, row: usize) -> usize {
        row + 1 + usize::from(self.separator == "|" && row > 0)
    }

    /// Whether the `damaged` rows, which differ in that `row`, are a whole and valid table of their own.
    fn is_whole(&self, damaged: &Rows, row: usize) -> bool {
        let is_lost = damaged[row].len() < self.rows[row].len();
        let first_column = || damaged[1..].iter().map(|row| &row[0]);
        match self.layout {
            // A line of nothing is no row.
            _ if damaged[row].iter().all(String::is_empty) => true,
            _ if row > 0 => false,
            // The first row is then a header with no corner, over rows that have those labels.
            Layout::Matrix(Shape::Full, Sides::Bare) => {
                BTreeSet::from_iter(&damaged[0]) == first_column().collect()
            }
            // A header that starts with 0 then passes for the first row of a larger triangle.
            Layout::Matrix(Shape::Upper, Sides::Top) => !is_lost && damaged[0][0] == "0",
            // So does one over a full matrix, which is then symmetric in its first row and column.
            Layout::Matrix(_, Sides::NoCorner) if damaged[0][..2] == ["0", "0"] => true,
            // Three numbers are a link.
            Layout::List("size", _) => !is_lost,
            // A chain's first ends count up as an index does, and the header is then one cell short.
            Layout::List(_, cells) => {
                let numbers: Option<BTreeSet<u32>> =
                    first_column().map(|cell| cell.parse().ok()).collect();
                is_lost
                    && cells.len() == 4
                    && numbers.is_some_and(|numbers| numbers.len() + 1 == damaged.len())
            }
            // With its first label gone, each row ends in its own column.
            Layout::Matrix(Shape::LowerWithoutDiagonal, _) => is_lost,
            Layout::Matrix(..) => false,
        }
    }
}

/// A connected network, with `None` for no link.
fn latencies(rng: &mut Rng, size: usize) -> Vec<Vec<Option<String>>> {
    let (most, fraction) = (rng.choice([9, 200]).unwrap(), rng.choice(["", ".5"]).unwrap());
    let (is_symmetric, has_gaps) = (rng.usize(..3) > 0, rng.usize(..3) == 0);
    let mut latencies = vec![vec![None; size]; size];
    for (from, to) in (0..size).flat_map(|to| (0..to).map(move |from| (from, to))) {
        if from + 1 == to || !has_gaps || rng.bool() {
            let [there, back] =
                [(); 2].map(|()| Some(format!("{}{fraction}", rng.usize(1..=most))));
            latencies[to][from] = if is_symmetric { there.clone() } else { back };
            latencies[from][to] = there;
        }
    }
    latencies
}

fn matrix_layout(rng: &mut Rng) -> Layout {
    use {Shape::*, Sides::*};
    let shapes = [Full, Full, Full, PaddedLower, PaddedUpper, Lower, LowerWithoutDiagonal, Upper];
    let sides = [Both, Both, Colons, Index, TwoHeaderRows, NoCorner, Top, Left, Bare, SizeLine];
    let shape = rng.choice(shapes).unwrap();
    // With no diagonal and no labels, a triangle that loses a cell is often a smaller one.
    let choices = if shape == LowerWithoutDiagonal { 5 } else { sides.len() };
    Layout::Matrix(shape, sides[rng.usize(..choices)])
}

fn entries(latencies: &[Vec<Option<String>>], shape: Shape, gap: &str, diagonal: &str) -> Rows {
    let row = |from: usize| {
        let columns = match shape {
            Shape::Lower => 0..from + 1,
            Shape::LowerWithoutDiagonal => 0..from,
            Shape::Upper => from..latencies.len(),
            _ => 0..latencies.len(),
        };
        let cell = |to: usize| match shape {
            _ if to == from => diagonal,
            Shape::PaddedLower if to > from => gap,
            Shape::PaddedUpper if to < from => gap,
            _ => latencies[from][to].as_deref().unwrap_or(gap),
        };
        columns.map(cell).map(str::to_owned).collect()
    };
    (0..latencies.len()).map(row).collect()
}

fn with_sides(mut rows: Rows, sides: Sides, names: &[String], gap: &str) -> Rows {
    for (index, (row, name)) in rows.iter_mut().zip(names).enumerate() {
        let lead = match sides {
            Sides::Top | Sides::Bare | Sides::SizeLine => vec![],
            Sides::Colons => vec![format!("{name}:")],
            Sides::Index => vec![index.to_string(), name.clone()],
            _ => vec![name.clone()],
        };
        row.splice(..0, lead);
    }

    let header =
        |corner: &[&str]| corner.iter().map(|&cell| cell.into()).chain(names.to_vec()).collect();
    let top = match sides {
        Sides::Both | Sides::Colons => vec![header(&[if gap.is_empty() { "" } else { "host" }])],
        Sides::NoCorner | Sides::Top => vec![header(&[])],
        Sides::Index => vec![header(&["row", "site"])],
        Sides::TwoHeaderRows => vec![header(&["dst"]), vec!["src".to_owned()]],
        Sides::SizeLine => vec![vec![names.len().to_string()]],
        Sides::Left | Sides::Bare => vec![],
    };
    [top, rows].concat()
}

fn list(
    rng: &mut Rng,
    header: &str,
    cells: &str,
    names: &[String],
    latencies: &[Vec<Option<String>>],
) -> Rows {
    let is_chain = rng.usize(..3) == 0;
    let mut rows = Rows::new();
    for (from, to) in (0..names.len()).flat_map(|to| (0..to).map(move |from| (from, to))) {
        let Some(latency) = latencies[from][to].as_ref().filter(|_| !is_chain || from + 1 == to)
        else {
            continue;
        };
        let cell = |letter| match letter {
            'I' => rows.len().to_string(),
            'F' => names[from].clone(),
            'T' => names[to].clone(),
            'L' => latency.clone(),
            'X' => rng.usize(1..6).to_string(),
            _ => rng.choice(["fibre", "radio"]).unwrap().to_owned(),
        };
        rows.push(cells.chars().map(cell).collect());
    }
    match header {
        "" => {}
        "size" => rows.insert(0, vec![names.len().to_string(), rows.len().to_string()]),
        _ => rows.insert(0, header.split(',').map(str::to_owned).collect()),
    }
    rows
}

/// Each link by the positions of its ends, as a damaged header may cost the nodes their names.
fn links_of(network: &Network) -> (usize, BTreeSet<String>) {
    let links = network.links().map(|link| {
        let (from, to) = (link.from().index(), link.to().index());
        format!("{from} {to} {} {}", link.latency_there(), link.latency_back())
    });
    (network.node_count(), links.collect())
}

fn line_blamed(error: &Error) -> Option<usize> {
    error.place().map(|place| place.line())
}

#[test]
fn one_cell_lost_or_repeated_gives_the_same_network_or_an_error() {
    const TABLES: usize = 500;
    let mut rng = Rng::with_seed(1);
    let (mut unread, mut refused, mut blamed_rightly) = (0, 0, 0);
    let mut misread = Vec::new();
    for _ in 0..TABLES {
        let table = Table::random(&mut rng);
        let options = ReadOptions::default();
        let clean =
            read(table.text_of(&table.rows), &options).map(|network| links_of(&network)).ok();
        unread += usize::from(clean.is_none());

        let cells = table
            .rows
            .iter()
            .enumerate()
            .flat_map(|(row, cells)| (0..cells.len()).map(move |cell| (row, cell)));
        for (row, cell) in cells.filter(|_| clean.is_some()) {
            let mut damaged = table.rows.clone();
            match rng.bool() {
                true => _ = damaged[row].remove(cell),
                false => damaged[row].insert(cell, table.rows[row][cell].clone()),
            }
            let text = table.text_of(&damaged);
            match read(&*text, &options) {
                Ok(network)
                    if Some(links_of(&network)) == clean || table.is_whole(&damaged, row) => {}
                Ok(_) => misread.push((table.layout, text)),
                Err(error) => {
                    refused += 1;
                    blamed_rightly += usize::from(line_blamed(&error) == Some(table.line_of(row)));
                }
            }
        }
    }
    misread.sort_by_key(|(_, text)| text.len());
    assert!(
        misread.is_empty(),
        "{} misread: {:?}",
        misread.len(),
        &misread[..misread.len().min(30)]
    );
    assert!(unread < TABLES / 20, "{unread} clean tables were refused");
    assert!(100 * blamed_rightly > 95 * refused, "{blamed_rightly} of {refused}");
}

/// The rows past the sample, and the quick readers, are held to the same shape.
#[test]
fn a_slip_anywhere_in_a_large_table_is_an_error_on_its_line() {
    const SIZE: usize = 300;
    let figure = |from: usize, to: usize| match from == to {
        true => "0".to_owned(),
        false => format!("{}.5", 20 + (from * to + from + to) % 70),
    };
    let matrix = |columns: fn(usize) -> std::ops::Range<usize>| -> Rows {
        let header =
            ["host".to_owned()].into_iter().chain((0..SIZE).map(|node| format!("n{node}")));
        let row = |from| {
            [format!("n{from}")]
                .into_iter()
                .chain(columns(from).map(|to| figure(from, to)))
                .collect()
        };
        [header.collect()].into_iter().chain((0..SIZE).map(row)).collect()
    };
    let link = |node: usize| {
        vec![node.to_string(), (node + 1).to_string(), figure(node, 0), "3".to_owned()]
    };

    let mut rng = Rng::with_seed(2);
    let tables = [
        matrix(|_| 0..SIZE),
        matrix(|row| 0..row + 1),
        matrix(|row| 0..row),
        matrix(|row| row..SIZE),
        matrix(|_| 0..SIZE)[1..].iter().map(|row| row[1..].to_vec()).collect(),
        (1..20_000).map(link).collect(),
    ];
    for (rows, line_end) in tables.iter().flat_map(|rows| [(rows, "\n"), (rows, ",\n")]) {
        let text_of =
            |rows: &Rows| rows.iter().map(|row| row.join(",") + line_end).collect::<String>();
        read(text_of(rows), &ReadOptions::default()).unwrap();
        if rows[0][0] == "host" {
            let error =
                read(format!("host,{}", text_of(rows)), &ReadOptions::default()).unwrap_err();
            assert_eq!(line_blamed(&error), Some(1), "{error}");
        }
        for (row, is_lost) in
            [(3, true), (rows.len() / 2, true), (rows.len() / 2, false), (rows.len() - 1, true)]
        {
            let mut damaged = rows.clone();
            let cell = rng.usize(1..rows[row].len());
            match is_lost {
                true => _ = damaged[row].remove(cell),
                false => damaged[row].insert(cell, rows[row][cell].clone()),
            }
            let error = read(text_of(&damaged), &ReadOptions::default()).unwrap_err();
            assert_eq!(line_blamed(&error), Some(row + 1), "{error}");
        }
    }
}

#[test]
fn the_example_with_a_figure_lost_is_refused_whatever_from_says() {
    let (above, below) = include_str!("../../examples/pings.csv").rsplit_once("287.5,").unwrap();
    let text = [above, below].concat();
    let last_line = text.lines().count();
    for format in [None, Some(Format::Matrix)] {
        let error =
            read(&*text, &with(|options: &mut ReadOptions| options.format = format)).unwrap_err();
        assert_eq!(line_blamed(&error), Some(last_line), "{error}");
    }
}

#[test]
fn rows_may_differ_in_what_has_no_meaning() {
    for text in [
        "from,to,ms,note\na,b,5\nb,c,7,new cable\na,c,20\n",
        "from,to,ms,note\na,b,5,old\nb,c,7\na,c,20,old\n",
        "a b 5 # 2 hops\nb c 7\na c 20\n",
        "a,b,5,\nb,c,7,\na,c,20\n",
        ",a,b,c\na,0,5,20,\nb,5,0,7\nc,20,7,0\n",
        "\ta\tb\tc\na\t\t5\t20\nb\t5\t\t7\nc\t20\t7\n",
        ",a,b,c,d\na,\nb,5,\nc,20,7,\nd,1,9,19\n",
        "h,a,b,c,Total\na,0,5,20,25\nb,5,0,7,12\nc,20,7,0,27\nTotal,12,27,64\n",
        "Run 7\na b 5\nb c 7\na c 20\n",
    ] {
        assert_eq!(round_time(text), "24", "{text}");
    }
}
