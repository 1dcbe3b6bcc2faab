//! The rows that the tree and the picture show: the whole plan, or a fold around its critical path.
//! Hosts are folded `by_site`.

mod by_site;

use crate::model::round::{PlanNode, Round};
use crate::support::text::{counted, split_route};

/// A plan with more nodes than this is folded.
const MOST_ROWS: usize = 300;
/// A folded plan shares about this many rows among the branches off its critical path.
const BRANCH_ROWS: usize = 48;

pub(super) struct Row<'a> {
    /// `None` for a row that stands for hidden nodes.
    pub node: Option<PlanNode<'a>>,
    pub label: String,
    /// The tree's lines to the left of the label.
    pub lines: String,
    pub level: usize,
    pub is_critical: bool,
}

pub(super) struct Outline<'a> {
    pub rows: Vec<Row<'a>>,
    /// How much is hidden and how to see it, if anything is.
    pub fold_note: Option<String>,
}

impl<'a> Outline<'a> {
    /// Folds a plan that is large, or deeper than `most_depth`.
    pub fn of(round: &'a Round, most_depth: usize) -> Outline<'a> {
        let path: Vec<_> = round.critical_path().collect();
        let mut outline = Outline { rows: Vec::new(), fold_note: None };
        let total = round.node_count();
        let is_whole = total <= MOST_ROWS && round.nodes().all(|node| node.depth() <= most_depth);
        match by_site::Folding::of(round, most_depth) {
            Some(folding) => outline.add_branch(round.head(), &path, "", true, Some(&folding)),
            None if is_whole => outline.add_branch(round.head(), &path, "", true, None),
            None => outline.add_folded(&path),
        }
        let hidden = total - outline.rows.iter().filter(|row| row.node.is_some()).count();
        outline.fold_note = (hidden > 0).then(|| {
            format!(
                "{hidden} of {total} nodes are hidden; --format csv, json or dot shows them all."
            )
        });
        outline
    }

    /// Recurses no deeper than `MOST_ROWS`.
    fn add_branch(
        &mut self,
        node: PlanNode<'a>,
        path: &[PlanNode],
        indent: &str,
        is_last: bool,
        folding: Option<&by_site::Folding>,
    ) {
        let (branch, rail) = match (node.depth(), is_last) {
            (0, _) => ("", ""),
            (_, true) => ("└─ ", "   "),
            (_, false) => ("├─ ", "│  "),
        };
        let is_critical = path.get(node.depth()).is_some_and(|step| step.id == node.id);
        let lines = format!("{indent}{branch}");
        let level = node.depth();
        self.rows.push(Row {
            node: Some(node),
            label: by_site::label(node),
            lines,
            level,
            is_critical,
        });
        let shown: Vec<_> = node
            .children()
            .filter(|&child| folding.is_none_or(|folding| folding.shows(child)))
            .collect();
        let hidden = folding.map_or(Vec::new(), |folding| folding.hidden_below(node));
        let (indent, mut left) = (format!("{indent}{rail}"), shown.len() + hidden.len());
        for child in shown {
            left -= 1;
            self.add_branch(child, path, &indent, left == 0, folding);
        }
        for label in hidden {
            left -= 1;
            let lines = format!("{indent}{}", if left == 0 { "└─ " } else { "├─ " });
            self.rows.push(Row { node: None, label, lines, level: level + 1, is_critical: false });
        }
    }

    /// Under each step of the path come its branches with the least slack, and then the next step.
    fn add_folded(&mut self, path: &[PlanNode<'a>]) {
        let [start, middle, end] = split_route(path);
        let most_branches = (BRANCH_ROWS / (start.len() + end.len())).clamp(2, 16);
        let mut level = 0;
        for (index, &step) in path.iter().enumerate() {
            if (start.len()..start.len() + middle.len()).contains(&index) {
                continue;
            }
            if index == start.len() + middle.len() {
                let hidden = middle[0].descendants() - step.descendants();
                let label = format!("… {} steps, {}", middle.len(), counted(hidden, "node"));
                self.add_folded_row(None, label, level, true);
                level += 1;
            }
            self.add_folded_row(Some(step), step.shown(), level, true);
            level += 1;

            let next = path.get(index + 1).map(|next| next.id);
            let mut branches: Vec<_> =
                step.children().filter(|child| Some(child.id) != next).collect();
            branches.sort_unstable_by_key(|branch| (branch.slack(), branch.id));
            let (shown, rest) = branches.split_at(branches.len().min(most_branches));
            for &branch in shown {
                let label = match branch.descendants() {
                    0 => branch.shown(),
                    below => format!("{} (+{below} below)", branch.shown()),
                };
                self.add_folded_row(Some(branch), label, level, false);
            }
            if !rest.is_empty() {
                let hidden = rest.iter().map(|branch| branch.descendants() + 1).sum();
                self.add_folded_row(
                    None,
                    format!("… {}", counted(hidden, "more node")),
                    level,
                    false,
                );
            }
        }
    }

    fn add_folded_row(
        &mut self,
        node: Option<PlanNode<'a>>,
        label: String,
        level: usize,
        is_critical: bool,
    ) {
        let branch = if is_critical { "└─ " } else { "├─ " };
        let lines =
            level.checked_sub(1).map_or(String::new(), |above| "   ".repeat(above) + branch);
        self.rows.push(Row { node, label, lines, level, is_critical });
    }
}
