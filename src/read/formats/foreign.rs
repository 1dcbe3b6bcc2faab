//! Formats that are not read: each is named, with a way to one that is.

use crate::read::values::is_entry;
use crate::support::{Error, Result};

/// A format is recognised by this many bytes.
const OPENING_BYTES: usize = 4000;

pub(super) struct Foreign {
    pub name: &'static str,
    /// Tests the opening's lines that are not blank, in lower case.
    pub is_shown_by: fn(&[&str]) -> bool,
    pub way_on: &'static str,
}

const FPING: &str =
    "measure with `clush -w HOSTS fping -q -C 5 HOST... > pings.txt 2>&1`, which names each sender";

const FORMATS: [Foreign; 9] = [
    Foreign {
        name: "the output of fping without `-q`",
        is_shown_by: |lines| {
            lines.iter().any(|line| line.contains(" : [") && line.contains("% loss)"))
                && !any_line_has(lines, "xmt/rcv")
        },
        way_on: FPING,
    },
    Foreign {
        name: "GraphML",
        is_shown_by: |lines| {
            lines[0].trim_start().starts_with('<') && any_line_has(lines, "<graphml")
        },
        way_on: "convert it with NetworkX: `json.dump(nx.node_link_data(nx.read_graphml(FILE)), out)`",
    },
    Foreign {
        name: "XML or HTML",
        is_shown_by: |lines| {
            let tags = ["<?xml", "<!doctype", "<html", "<gexf", "<table"];
            tags.iter().any(|tag| lines[0].trim_start().starts_with(tag))
        },
        way_on: "export the links as CSV, or download the raw file",
    },
    Foreign {
        name: "TSPLIB",
        is_shown_by: is_tsplib,
        way_on: "convert it with tsplib95 and NetworkX: `nx.write_weighted_edgelist(tsplib95.load(FILE).get_graph(), OUT)`, and add `--from links`",
    },
    Foreign {
        name: "Graphviz DOT",
        is_shown_by: is_dot,
        way_on: "list its links with Graphviz: `gvpr 'E {printf(\"%s\\t%s\\t%s\\n\", tail.name, head.name, aget($, \"weight\"))}' FILE`",
    },
    Foreign {
        name: "Pajek",
        is_shown_by: |lines| lines.iter().take(5).any(|line| line.starts_with("*vertices")),
        way_on: "convert it with NetworkX: `json.dump(nx.node_link_data(nx.read_pajek(FILE)), out)`",
    },
    Foreign {
        name: "the output of `ping`",
        is_shown_by: |lines| {
            let is_reply =
                |line: &&str| [" from ", "ttl=", "time"].iter().all(|part| line.contains(part));
            lines.iter().any(is_reply)
                || any_line_has(lines, "packets transmitted")
                || any_line_has(lines, "ping statistics")
        },
        way_on: FPING,
    },
    Foreign {
        name: "fping lines with no sender",
        is_shown_by: is_bare_fping,
        way_on: "put the sender in front of each line: `fping -q -C 5 HOST... 2>&1 | sed \"s/^/$(hostname -s): /\"`",
    },
    Foreign {
        name: "YAML",
        is_shown_by: is_yaml,
        way_on: "convert it to JSON with PyYAML: `json.dump(yaml.safe_load(open(FILE)), out)`",
    },
];

pub(crate) fn refuse(text: &str) -> Result<()> {
    refuse_among(&FORMATS, "a contest file, a table, JSON or GML", text)
}

pub(super) fn refuse_among(formats: &[Foreign], expected: &str, text: &str) -> Result<()> {
    let opening = text[..text.floor_char_boundary(OPENING_BYTES)].to_lowercase();
    let mut lines: Vec<_> = opening
        .split(['\n', '\r'])
        .map(str::trim_end)
        .filter(|line| !line.is_empty() && !line.trim_start().starts_with('#'))
        .collect();
    if text.len() > OPENING_BYTES && lines.len() > 1 {
        lines.pop();
    }

    match formats.iter().find(|format| !lines.is_empty() && (format.is_shown_by)(&lines)) {
        Some(format) => Err(Error::expected(expected, format.name).with_help(format.way_on)),
        None => Ok(()),
    }
}

fn any_line_has(lines: &[&str], part: &str) -> bool {
    lines.iter().any(|line| line.contains(part))
}

fn is_tsplib(lines: &[&str]) -> bool {
    let has_key = |key: &str| {
        lines.iter().any(|line| line.split(':').next().is_some_and(|start| start.trim() == key))
    };
    let data_keys = ["edge_weight_type", "edge_weight_section", "node_coord_section"];
    has_key("dimension") && data_keys.into_iter().any(has_key)
}

fn is_dot(lines: &[&str]) -> bool {
    let code = lines.iter().map(|line| line.trim()).filter(|line| !line.starts_with(['/', '*']));
    let code = code.take(3).collect::<Vec<_>>().join(" ");
    let Some((start, body)) = code.split_once('{') else { return false };
    let first_word = start.trim_start_matches("strict").split_whitespace().next();
    matches!(first_word, Some("graph" | "digraph"))
        && !body.starts_with('\'')
        && !body.trim_start().split(' ').next().is_some_and(|key| key.ends_with("\":"))
}

/// `b : 0.783 0.044`, or a summary. A matrix with such labels has zeros or gaps on its diagonal.
fn is_bare_fping(lines: &[&str]) -> bool {
    let results = lines
        .iter()
        .filter_map(|line| line.split_once(" : "))
        .filter(|(host, _)| !host.trim_end().contains(' '));
    let is_reply = |word: &str| {
        word == "-" || (is_entry(word) && word.parse::<f64>().is_ok_and(|time| time > 0.0))
    };
    let is_result = |result: &str| {
        result.starts_with("xmt/rcv")
            || result.starts_with('[')
            || result.split_whitespace().all(is_reply)
    };
    2 * results.filter(|(_, result)| is_result(result)).count() > lines.len()
}

/// Every line is a key or an item, and there is nesting, which rows with labels do not have.
pub(super) fn is_yaml(lines: &[&str]) -> bool {
    let is_key = |line: &str| line.ends_with(':') || line.contains(": ");
    let is_item = |line: &str| line.trim_start().starts_with("- ");
    let indent = |line: &str| line.len() - line.trim_start().len();
    let opens_block = |pair: &[&str]| {
        pair[0].ends_with(':') && (indent(pair[1]) > indent(pair[0]) || is_item(pair[1]))
    };
    let figures_after_key = |line: &str| {
        let value = line.rsplit(':').next().unwrap_or(line);
        value.split_whitespace().filter(|word| is_entry(word)).count()
    };
    let could_be_yaml =
        |line| (is_key(line) || is_item(line) || line == "---") && figures_after_key(line) < 3;
    let is_nested = |line: &str| {
        line.contains(": {") || (is_item(line) && (is_key(line) || line.contains("- [")))
    };

    lines.iter().copied().all(could_be_yaml)
        && (lines.windows(2).any(opens_block) || lines.iter().copied().any(is_nested))
}
