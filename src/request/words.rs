//! The words by which every door names the cases of an enum.

use std::path::Path;

use crate::support::{Error, Result, quoted};
use crate::{Format, LinkRule, PlanFormat, Shape, Tool};

/// The word for each value, the value, and a line of help.
type Choices<T> = &'static [(&'static str, T, &'static str)];

/// An enum whose cases users name by words, such as `clush` or `svg`.
pub trait Choice: Copy + 'static {
    /// Each word, with its value and a line of help.
    const CHOICES: Choices<Self>;

    /// The value that `word` names.
    ///
    /// # Errors
    /// If it is none of the words.
    fn from_word(word: &str) -> Result<Self> {
        let found = Self::CHOICES.iter().find(|choice| choice.0 == word);
        found.map(|choice| choice.1).ok_or_else(|| {
            let words: Vec<_> = Self::CHOICES.iter().map(|choice| choice.0).collect();
            Error::expected(format!("one of {}", words.join(", ")), quoted(word)).of_setting()
        })
    }
}

impl Choice for Format {
    const CHOICES: Choices<Format> = &[
        ("contest", Format::Contest, "n, then `lag count contact...` for each of Z0 to Zn"),
        ("links", Format::Links, "Rows of from, to and latency"),
        ("matrix", Format::Matrix, "A row for each sender and a column for each receiver"),
        ("json", Format::Json, "Node-link, records, a pandas table, or {from: {to: latency}}"),
        ("gml", Format::Gml, "The Graph Modelling Language"),
        (
            "fping",
            Format::Fping,
            "The output of `fping -q -C N` or `-c N`, with `SENDER: ` before each line",
        ),
    ];
}

impl Choice for Tool {
    const CHOICES: Choices<Tool> = &[("clush", Tool::Clush, "ClusterShell over ssh")];
}

impl Choice for LinkRule {
    const CHOICES: Choices<LinkRule> = &[
        (
            "listed",
            LinkRule::Listed,
            "The parent lists the child (default for contest files and directed graphs)",
        ),
        ("mutual", LinkRule::Mutual, "Each lists the other"),
        ("either", LinkRule::Either, "One lists the other (default for the rest)"),
    ];
}

impl Choice for PlanFormat {
    const CHOICES: Choices<PlanFormat> = &[
        ("tree", PlanFormat::Tree, "For people to read; a large plan is folded"),
        ("json", PlanFormat::Json, "The whole plan; `check` reads it back"),
        ("csv", PlanFormat::Csv, "The whole plan; `check` reads it back"),
        ("dot", PlanFormat::Dot, "The whole plan, for Graphviz"),
        ("svg", PlanFormat::Svg, "A picture of the round; a large plan is folded"),
        (
            "clustershell",
            PlanFormat::ClusterShell,
            "A topology.conf for `clush --topology`; `check` reads it back",
        ),
        ("flux", PlanFormat::Flux, "The [bootstrap] table for Flux"),
    ];
}

impl Choice for Shape {
    const CHOICES: Choices<Shape> = &[
        ("sparse", Shape::Sparse, "Random links, up to about 16 a node"),
        ("dense", Shape::Dense, "Half of all pairs linked"),
        ("grid", Shape::Grid, "A square lattice"),
        ("chain", Shape::Chain, "One path"),
        ("star", Shape::Star, "Every node linked to the head alone"),
        ("hubs", Shape::Hubs, "A few nodes have most of the links"),
        ("trap-fewest-hops", Shape::TrapFewestHops, "Catches a solver that counts only hops"),
        ("trap-lag-once", Shape::TrapLagOnce, "Catches one that counts a relay's lag once"),
        ("trap-queue-order", Shape::TrapQueueOrder, "Catches one that queues by cost + lag"),
    ];
}

impl PlanFormat {
    /// The format that the end of a file's name stands for.
    ///
    /// # Errors
    /// If it stands for none.
    pub fn of_path(path: &Path) -> Result<PlanFormat> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let word = match &*extension {
            "" | "txt" => "tree",
            "gv" => "dot",
            "conf" => "clustershell",
            "toml" => "flux",
            other => other,
        };
        PlanFormat::from_word(word).map_err(|_| {
            let expected =
                "an output name that ends in .txt, .json, .csv, .dot, .svg, .conf or .toml";
            Error::expected(expected, format!("{path:?}; `--format` allows any name")).of_setting()
        })
    }
}
