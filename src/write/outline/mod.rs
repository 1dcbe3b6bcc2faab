//! The rows that the tree and the picture show. A small plan has a row for each node, and a plan over
//! hosts has a row for each relay. Any other plan is folded around its critical path.

mod around_path;
mod relays;
mod row;

pub(super) use row::Row;
use row::rows_of_branches;

use crate::model::{PlanNode, Round};

/// A plan that needs more rows than this is folded around its critical path.
const MOST_ROWS: usize = 300;

pub(super) struct Outline<'a> {
    pub rows: Vec<Row<'a>>,
    /// What is folded or hidden, and how to see it.
    pub fold_note: Option<String>,
}

impl<'a> Outline<'a> {
    /// Folds a plan that is large, or deeper than `most_depth`.
    pub fn of(round: &'a Round, most_depth: usize) -> Outline<'a> {
        const WAY_ON: &str = "--format csv, json or dot shows them all.";
        let path: Vec<_> = round.critical_path().collect();
        let total = round.node_count();
        let is_shallow = round.nodes().all(|node| node.depth() <= most_depth.min(MOST_ROWS));

        if is_shallow
            && round.network().graph().sites().is_some()
            && let Some(relays::Rows { rows, is_folded }) = relays::rows(round, &path, MOST_ROWS)
        {
            let note = format!("A row for several relays has the times of the slowest; {WAY_ON}");
            return Outline { rows, fold_note: is_folded.then_some(note) };
        }

        if is_shallow && total <= MOST_ROWS {
            let each_child =
                |nodes: &[PlanNode<'a>]| nodes[0].children().map(|child| vec![child]).collect();
            let rows = rows_of_branches(&path, &each_child, &|nodes| {
                (row::label(nodes[0]), String::new())
            });
            return Outline { rows, fold_note: None };
        }

        let rows = around_path::rows(&path);
        let hidden = total - rows.iter().filter(|row| row.node.is_some()).count();
        let note = format!("{hidden} of {total} nodes are hidden; {WAY_ON}");
        Outline { rows, fold_note: (hidden > 0).then_some(note) }
    }
}
