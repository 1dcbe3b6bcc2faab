//! One random network, written in every layout, must come back the same.

use std::collections::BTreeMap;

use fastrand::Rng;
use spamway::{Error, Network, ReadOptions, WarningKind};

use crate::support::*;

/// A connected network whose links take as long each way.
struct Drawn {
    names: Vec<String>,
    /// By row and column. The diagonal is `None`.
    latencies: Vec<Vec<Option<String>>>,
}

impl Drawn {
    fn random(rng: &mut Rng) -> Drawn {
        let size = if rng.usize(..40) == 0 { 70 } else { rng.usize(3..9) };
        let (style, start, step) = (rng.usize(..5), rng.usize(..3), rng.usize(1..3));
        let name = |node: usize| match (style, node % 2) {
            (0, _) | (1, 0) => format!("{}{node}", ["ams", "Köln", "eu-west-"][node % 3]),
            (3, _) => format!("node-{node}"),
            (4, _) if node < 4 => ["from", "to", "mean", "total"][node].to_owned(),
            _ => (start + step * node).to_string(),
        };
        let (longest, places, gaps) =
            (rng.choice([9, 300]).unwrap(), rng.usize(..2), rng.usize(..3));
        let mut latencies = vec![vec![None; size]; size];
        for (from, to) in (0..size).flat_map(|to| (0..to).map(move |from| (from, to))) {
            let latency = format!("{}{}", rng.usize(1..=longest), ["", ".25"][places]);
            latencies[from][to] = (from + 1 == to || rng.usize(..4) >= gaps).then_some(latency);
            latencies[to][from] = latencies[from][to].clone();
        }
        Drawn { names: (0..size).map(name).collect(), latencies }
    }

    fn as_floats(&self) -> Drawn {
        let float =
            |cell: &Option<String>| Some(format!("{:?}", cell.as_ref()?.parse::<f64>().unwrap()));
        let latencies = self.latencies.iter().map(|row| row.iter().map(float).collect()).collect();
        Drawn { names: self.names.clone(), latencies }
    }

    fn links(&self) -> impl Iterator<Item = (usize, usize, &str)> {
        let pairs = (0..self.names.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
        pairs.filter_map(|(from, to)| Some((from, to, self.latencies[from][to].as_deref()?)))
    }

    /// `template` for each link. `I` and `J` are its row from 0 and from 1, `F` and `T` its ends'
    /// names, `U` and `V` their positions from 1, and `L` its latency.
    fn each_link(&self, template: &str, between: &str) -> String {
        let fill = |(index, (from, to, latency)): (usize, (usize, usize, &str))| {
            let value = |mark| match mark {
                'I' => index.to_string(),
                'J' => (index + 1).to_string(),
                'F' => self.names[from].clone(),
                'T' => self.names[to].clone(),
                'U' => (from + 1).to_string(),
                'V' => (to + 1).to_string(),
                'L' => latency.to_owned(),
                other => other.to_string(),
            };
            template.chars().map(value).collect::<String>()
        };
        self.links().enumerate().map(fill).collect::<Vec<_>>().join(between)
    }

    /// `template` for each node. `I` and `J` are its position from 0 and from 1, `N` is its name,
    /// and `R` is its row with `gap` for no link. Cells for which `is_kept` fails are empty.
    fn each_row(&self, template: &str, gap: &str, is_kept: fn(usize, usize) -> bool) -> String {
        let fill = |(from, row): (usize, &Vec<Option<String>>)| {
            let cell = |to: usize| match &row[to] {
                _ if !is_kept(from, to) => "",
                None if from == to && !gap.is_empty() => "0",
                latency => latency.as_deref().unwrap_or(gap),
            };
            let value = |mark| match mark {
                'I' => from.to_string(),
                'J' => (from + 1).to_string(),
                'N' => self.names[from].clone(),
                'R' => (0..row.len()).map(cell).collect::<Vec<_>>().join(","),
                other => other.to_string(),
            };
            template.chars().map(value).collect::<String>()
        };
        self.latencies.iter().enumerate().map(fill).collect()
    }

    fn rows(&self, template: &str, gap: &str) -> String {
        self.each_row(template, gap, |_, _| true)
    }

    /// The labelled rows, each with its sum, and a last row of sums under `label`.
    fn with_sums(&self, label: &str) -> String {
        let sum = |row: &Vec<Option<String>>| {
            row.iter().flatten().map(|cell| cell.parse::<f64>().unwrap()).sum()
        };
        let sums: Vec<f64> = self.latencies.iter().map(sum).collect();
        let rows = self.rows("N,R\n", "");
        let rows: String =
            rows.lines().zip(&sums).map(|(row, sum)| format!("{row},{sum}\n")).collect();
        let last: String = sums.iter().map(|sum| format!(",{sum}")).collect();
        format!("{rows}{label}{last},{}\n", sums.iter().sum::<f64>())
    }

    /// Layouts of a list that keep the nodes' names.
    fn named_lists(&self) -> Vec<(&'static str, String)> {
        let list = |header: &str, row: &str| format!("{header}{}\n", self.each_link(row, "\n"));
        let json = |template: &str| self.each_link(template, ",");
        let record = r#"{"source":"F","target":"T","weight":L}"#;
        let gml_nodes = self.rows("node [ id J label \"N\" graphics [ x 1 ] ]\n", "");
        vec![
            ("plain list", list("", "F,T,L")),
            ("list with an index", list(",u,v,weight\n", "I,F,T,L")),
            ("list with an index and no header", list("", "I,F,T,L")),
            ("list with default names", list(",0,1,2\n", "I,F,T,L")),
            ("list with a short header", list("from to delay\n", "J F T L")),
            ("list from R", list("\"\",\"a\",\"b\",\"ms\"\n", "\"J\",\"F\",\"T\",L")),
            (
                "list with details",
                list("src_port,src,dst_port,dst,ping_count,avg_ms,loss\n", "J,F,80,T,5,L,0"),
            ),
            ("list with unknown headings", list("p,q,cost,jitter\n", "F,T,L,0.3")),
            ("list as pandas prints it", list("  Var1  Var2  value\n", "I  F  T  L")),
            (
                "list under its size",
                list(&format!("{} {}\n", self.names.len(), self.links().count()), "F T L"),
            ),
            ("list in a fence", list("```csv\n", "F,T,L") + "```\n"),
            (
                "JSON under other keys",
                format!(r#"{{"lab":{{"rows":[{}]}}}}"#, json(r#"{"p":"F","q":"T","t":L}"#)),
            ),
            ("list with failed pings", list("from,to,rtt\n", "F,T,L\nT,F,")),
            ("list with dicts", list("", "F T {'note': 'a, b', 'weight': L}")),
            ("Markdown list", list("| from | to | ms |\n|---|:-:|--:|\n", "| `F` | T | L |")),
            ("JSON records", format!("[{}]", json(record))),
            ("JSON Lines", list("", record)),
            ("JSON values", format!("[{}]", json(r#"["F","T",L]"#))),
            ("JSON index", format!("{{{}}}", json(&format!(r#""I":{record}"#)))),
            ("JSON table", format!(r#"{{"schema":{{"fields":[]}},"data":[{}]}}"#, json(record))),
            (
                "JSON split",
                format!(
                    r#"{{"columns":["u","v","ms"],"index":[{}],"data":[{}]}}"#,
                    json("I"),
                    json(r#"["F","T",L]"#)
                ),
            ),
            (
                "JSON columns",
                format!(
                    r#"{{"u":{{{}}},"v":{{{}}},"ms":{{{}}}}}"#,
                    json(r#""I":"F""#),
                    json(r#""I":"T""#),
                    json(r#""I":L"#)
                ),
            ),
            (
                "GML",
                format!(
                    "graph [\n{gml_nodes}{}]",
                    self.each_link("edge [ source U target V latency \"L ms\" ]", "\n")
                ),
            ),
        ]
    }

    /// Layouts of a matrix that keep the nodes' names.
    fn named_matrices(&self) -> Vec<(&'static str, String)> {
        let (names, size) = (self.names.join(","), self.names.len());
        let labelled = self.rows("N,R\n", "");
        let quoted = format!("\"{}\"", self.names.join("\",\""));
        let arrays = self.rows(",[R]", "NaN");
        let rule = "|---".repeat(size + 1);
        vec![
            ("matrix", format!(",{names}\n{}", self.rows("N,R\n", "-1"))),
            ("matrix with a corner", format!("from,{names}\n{labelled}")),
            (
                "matrix with two header rows",
                format!("dst,{names}\nsrc{}\n{labelled}", ",".repeat(size)),
            ),
            ("matrix with an index", format!(",site,{names}\n{}", self.rows("I,N,R\n", "NA"))),
            (
                "matrix with no corner",
                format!("{names}\n{}", self.rows("N,R\n", "NaN")).replace(',', " "),
            ),
            (
                "matrix with colons",
                format!("node,{names}\n{}", self.rows("N:,R\n", "-")).replace(',', "  "),
            ),
            ("matrix with a header alone", format!("{names}\n{}", self.rows("R\n", "inf"))),
            ("matrix with row labels alone", self.rows("N,R\n", "-")),
            (
                "matrix with totals",
                format!(
                    "from,{names},Total\n{}Total{}\n",
                    self.rows("N,R,99\n", ""),
                    ",99".repeat(size + 1)
                ),
            ),
            (
                "matrix with sums in Dutch",
                format!("van,{names},Totaal\n{}", self.with_sums("Totaal")),
            ),
            (
                "JSON labels and matrix",
                format!(r#"{{"sites":[{quoted}],"ms":[{}]}}"#, &arrays[1..]),
            ),
            (
                "two matrices",
                format!("a,{names}\n{labelled}\nb,{names}\n{}", self.rows("N,R\n", "1")),
            ),
            (
                "Markdown matrix",
                format!("# Pings\n\n,,{names},\n{rule}|\n{}", self.rows(",**N**,R,\n", ""))
                    .replace(',', "|"),
            ),
            (
                "JSON split matrix",
                format!(r#"{{"columns":[{quoted}],"index":[{quoted}],"data":[{}]}}"#, &arrays[1..]),
            ),
        ]
    }

    /// Layouts that number the nodes.
    fn numbered(&self) -> Vec<(&'static str, String)> {
        let (size, count) = (self.names.len(), self.links().count());
        let (r_names, numbers) = (self.rows(",VJ", ""), self.rows(",I", ""));
        let gml_nodes = self.rows("node [ id J ] ", "");
        vec![
            ("bare matrix", self.rows("R\n", "0")),
            (
                "matrix under a comment",
                format!("# from row to column\n{}", self.rows("R\n", "0")).replace(',', " "),
            ),
            (
                "matrix under names in a comment",
                format!("# {}\n{}", self.names.join(","), self.rows("R\n", "0")),
            ),
            ("bare matrix as pandas writes it", self.as_floats().rows("R\n", "")),
            ("matrix from R", format!("{r_names}\n{}", self.rows("J,R\n", "NA"))),
            ("matrix under numbers", format!("{}\n{}", &numbers[1..], self.rows("R\n", "nan"))),
            (
                "matrix under its size",
                format!("{size}\n{}", self.rows("R\n", "-1")).replace(',', " "),
            ),
            ("lower triangle", self.each_row("R\n", "", |from, to| to < from)),
            ("upper triangle", self.each_row("R\n", "", |from, to| to > from)),
            ("JSON arrays", format!("[{}]", &self.rows(",[R]", "null")[1..])),
            (
                "DIMACS",
                format!("c made up\np sp {size} {count}\n{}\n", self.each_link("a U V L", "\nc\n")),
            ),
            (
                "Matrix Market",
                format!(
                    "%MatrixMarket matrix coordinate real symmetric\n%\n{size} {size} {count}\n{}\n",
                    self.each_link("V U L", "\n")
                ),
            ),
            (
                "GML with no labels",
                format!(
                    "graph [ {gml_nodes}{} ]",
                    self.each_link("edge [ source U target V delay L ]", " ")
                ),
            ),
        ]
    }

    /// Whether `network` has just these nodes, in this order, and just these links.
    fn is(&self, network: &Network, has_names: bool) -> bool {
        let expected: BTreeMap<_, _> = self
            .links()
            .map(|(from, to, latency)| ((from, to), [latency.to_owned(), latency.to_owned()]))
            .collect();
        let found = network.links().map(|link| {
            let latencies =
                [link.latency_there(), link.latency_back()].map(|time| time.to_string());
            ((link.from().index(), link.to().index()), latencies)
        });
        network.node_count() == self.names.len()
            && (!has_names
                || network.nodes().zip(&self.names).all(|(node, name)| node.name() == *name))
            && found.collect::<BTreeMap<_, _>>() == expected
    }
}

/// Whether the user is asked which format it is, or is told of a column that was passed over.
fn names_the_cause(layout: &str, outcome: &Result<Network, Error>) -> bool {
    match outcome {
        Err(error) => {
            error.message().contains("could be")
                || error.help().is_some_and(|help| help.contains("`--from"))
        }
        // Four columns of numbers with no header can be read in two ways.
        Ok(network) => {
            layout == "list with an index and no header"
                && network.warnings().iter().any(|warning| warning.kind() == WarningKind::Choice)
        }
    }
}

#[test]
fn every_layout_gives_the_network_back_or_names_the_cause() {
    const CASES: usize = 400;
    let mut rng = Rng::with_seed(12);
    let mut unsettled = BTreeMap::<_, usize>::new();
    let mut misread = BTreeMap::new();
    for _ in 0..CASES {
        let drawn = Drawn::random(&mut rng);
        for (layouts, has_names) in
            [(drawn.named_lists(), true), (drawn.named_matrices(), true), (drawn.numbered(), false)]
        {
            for (layout, text) in layouts {
                let outcome = read(&*text, &ReadOptions::default());
                if !outcome.as_ref().is_ok_and(|network| drawn.is(network, has_names)) {
                    if !names_the_cause(layout, &outcome) {
                        misread.entry(layout).or_insert(format!("{text}\n{outcome:?}"));
                    }
                    *unsettled.entry(layout).or_default() += 1;
                }
            }
        }
    }
    assert!(misread.is_empty(), "{misread:#?}");
    assert!(unsettled.values().all(|&count| count < CASES / 5), "{unsettled:?}");
}

/// With an empty corner, the first row of such a matrix is also its first column, as labels are.
#[test]
fn a_bare_matrix_of_any_size_keeps_its_first_row() {
    for (size, fraction) in [(5, ".5"), (45, ".5"), (45, ".0")] {
        let latency = |from: usize, to: usize| {
            (from != to).then(|| format!("{}{fraction}", 7 * (from + to) + from * to % 5))
        };
        let row =
            |from| (0..size).map(|to| latency(from, to).unwrap_or_default()).collect::<Vec<_>>();
        let text: String = (0..size).map(|from| row(from).join(",") + "\n").collect();
        assert_eq!(read(text, &ReadOptions::default()).unwrap().node_count(), size);
    }
}
