//! The rows of a plan that is too large to show: its critical path, and the branches just off it.

use super::row::Row;
use crate::model::PlanNode;
use crate::support::{counted, split_route};

/// About this many rows are shared among the branches off the critical path.
const BRANCH_ROWS: usize = 48;

/// Under each step of the path come its branches with the least slack, and then the next step.
pub(super) fn rows<'a>(path: &[PlanNode<'a>]) -> Vec<Row<'a>> {
    let [start, middle, end] = split_route(path);
    let most_branches = (BRANCH_ROWS / (start.len() + end.len())).clamp(2, 16);

    let mut rows = Vec::new();
    let mut level = 0;
    for (index, &step) in path.iter().enumerate() {
        if (start.len()..start.len() + middle.len()).contains(&index) {
            continue;
        }
        if index == start.len() + middle.len() {
            let hidden = middle[0].descendants() - step.descendants();
            let label = format!("… {} steps, {}", middle.len(), counted(hidden, "node"));
            rows.push(row(None, label, level, true));
            level += 1;
        }
        rows.push(row(Some(step), step.shown(), level, true));
        level += 1;

        let next = path.get(index + 1).map(|next| next.id);
        let mut branches: Vec<_> = step.children().filter(|child| Some(child.id) != next).collect();
        branches.sort_unstable_by_key(|branch| (branch.slack(), branch.id));
        let (shown, rest) = branches.split_at(branches.len().min(most_branches));
        for &branch in shown {
            let label = match branch.descendants() {
                0 => branch.shown(),
                below => format!("{} (+{below} below)", branch.shown()),
            };
            rows.push(row(Some(branch), label, level, false));
        }
        if !rest.is_empty() {
            let hidden = rest.iter().map(|branch| branch.descendants() + 1).sum();
            rows.push(row(None, format!("… {}", counted(hidden, "more node")), level, false));
        }
    }
    rows
}

fn row(node: Option<PlanNode>, label: String, level: usize, is_critical: bool) -> Row {
    let branch = if is_critical { "└─ " } else { "├─ " };
    let lines = level.checked_sub(1).map_or(String::new(), |above| "   ".repeat(above) + branch);
    Row { node, label, standby: None, leaves: String::new(), lines, level, is_critical }
}
