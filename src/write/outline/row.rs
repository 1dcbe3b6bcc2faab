//! One row of an outline, and the walk that draws a tree's lines.

use crate::model::PlanNode;

pub(in crate::write) struct Row<'a> {
    /// The node whose times the row shows. A row that only counts hidden nodes has none.
    pub node: Option<PlanNode<'a>>,
    pub label: String,
    /// The name of the relay's standby, to be shown after the label.
    pub standby: Option<String>,
    /// The node set of the children that have no rows of their own, or else nothing.
    pub leaves: String,
    /// The tree's lines to the left of the label.
    pub lines: String,
    pub level: usize,
    pub is_critical: bool,
}

impl Row<'_> {
    /// The label and the standby, each of which is passed through `fit`.
    pub fn title(&self, fit: fn(&str) -> String) -> String {
        let label = fit(&self.label);
        match &self.standby {
            Some(standby) => format!("{label} (standby {})", fit(standby)),
            None => label,
        }
    }
}

/// The nodes that share one row. The row has the times of the first.
pub(super) type Group<'a> = Vec<PlanNode<'a>>;

/// The rows from the head down. `below` gives the groups under a group, and `text` gives a group's
/// label and leaves.
pub(super) fn rows_of_branches<'a>(
    path: &[PlanNode<'a>],
    below: &dyn Fn(&[PlanNode<'a>]) -> Vec<Group<'a>>,
    text: &dyn Fn(&[PlanNode<'a>]) -> (String, String),
) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut waiting = vec![(vec![path[0]], String::new(), String::new())];
    while let Some((group, lines, indent)) = waiting.pop() {
        for (from_end, next) in below(&group).into_iter().rev().enumerate() {
            let (branch, rail) =
                if from_end == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            waiting.push((next, format!("{indent}{branch}"), format!("{indent}{rail}")));
        }

        let node = group[0];
        let (label, leaves) = text(&group);
        let standby = if group.len() == 1 { node.standby().map(PlanNode::shown) } else { None };
        rows.push(Row {
            node: Some(node),
            label,
            standby,
            leaves,
            lines,
            level: node.depth(),
            is_critical: is_on(path, node),
        });
    }
    rows
}

pub(super) fn is_on(path: &[PlanNode], node: PlanNode) -> bool {
    path.get(node.depth()).is_some_and(|step| step.id == node.id)
}

/// The node's name, with its site if that is not its parent's.
pub(super) fn label(node: PlanNode) -> String {
    let network = node.network();
    let name = node.shown();
    let is_new_site =
        node.parent().is_none_or(|parent| network.site_of(parent.id) != network.site_of(node.id));
    match network.shown_site(node.id) {
        Some(site) if is_new_site && site != name => format!("{name} in {site}"),
        _ => name,
    }
}
