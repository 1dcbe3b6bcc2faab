//! The plan for Graphviz.

use std::borrow::Cow;
use std::io::{self, Write};

use super::verdict;
use crate::model::{PlanNode, Round};
use crate::result::Solution;
use crate::support::{is_unprintable, short_name};

const CRITICAL: &str = r##"color="#d9480f", penwidth=2.5"##;

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph plan {{")?;
    writeln!(out, "  graph [rankdir=LR, labelloc=t, label=\"{}\"];", verdict::headline(solution))?;
    writeln!(out, "  node [shape=box, style=rounded];")?;

    let path: Vec<_> = round.critical_path().map(|node| node.id).collect();
    for node in round.nodes() {
        let is_critical = path.get(node.depth()) == Some(&node.id);
        let id = id_of(node);
        let label = escaped(node.shown().into());
        let lag = node.lag();
        let received = node.request_received();
        let replied = node.reply_sent();
        let sending = verdict::sending(node);
        write!(
            out,
            r#"  "{id}" [label="{label}\nlag {lag}, asked at {received}{sending}, replies at {replied}""#
        )?;
        if is_critical {
            write!(out, ", {CRITICAL}")?;
        }
        writeln!(out, "];")?;

        if let Some(parent) = node.parent() {
            write!(out, r#"  "{}" -> "{id}""#, id_of(parent))?;
            if is_critical {
                write!(out, " [{CRITICAL}]")?;
            }
            writeln!(out, ";")?;
        }
    }
    writeln!(out, "}}")
}

/// The node's name, as its id. A name that is longer than any host's is shortened. `\N` and the node's
/// position then follow, which keeps the id unique, as no escaped name has `\N`.
fn id_of(node: PlanNode<'_>) -> Cow<'_, str> {
    const LONGEST_ID: usize = 255;
    let name = node.name();
    if name.len() > LONGEST_ID {
        return format!("{}\\N{}", escaped(short_name(&name)), node.id).into();
    }
    escaped(name)
}

/// The inside of a quoted string. Graphviz expands `\N` and `&amp;` even there.
fn escaped(text: Cow<'_, str>) -> Cow<'_, str> {
    let is_special = |character| matches!(character, '"' | '\\' | '&') || is_unprintable(character);
    if !text.contains(is_special) {
        return text;
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            _ if is_special(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped.into()
}
