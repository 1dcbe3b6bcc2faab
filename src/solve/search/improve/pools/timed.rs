//! A tree with its branches. After an edit, only the branches that the edit touched are worked out again.

use super::branch::{Branch, Family, Span, Surveyor, Tally};
use super::tree::{HEAD, Tree, UnitId};
use crate::solve::effort::Effort;
use crate::solve::search::tuning::STEPS_TO_SURVEY_A_BRANCH;

/// How a whole plan stands.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub span: Span,
    pub tally: Tally,
}

pub(super) struct TimedTree<'a> {
    pub tree: Tree,
    pub branches: Vec<Branch>,
    surveyor: Surveyor<'a>,
    is_stale: Vec<bool>,
    /// The branches that the last edit changed, from the top down, as they were before.
    replaced: Vec<(UnitId, Branch)>,
}

impl<'a> TimedTree<'a> {
    /// `None` if the tree needs a link that does not exist.
    pub fn new(tree: Tree, surveyor: Surveyor<'a>, effort: &mut Effort) -> Option<TimedTree<'a>> {
        let is_stale = tree.units.iter().map(|unit| unit.count > 0).collect();
        let mut timed =
            TimedTree { tree, branches: Vec::new(), surveyor, is_stale, replaced: Vec::new() };
        timed.update(effort)?;
        timed.keep();
        Some(timed)
    }

    pub fn standing(&self) -> Standing {
        let Branch { spans: [span, ..], tally, .. } = self.branches[HEAD];
        let Surveyor { clock, scale, .. } = self.surveyor;
        Standing { span: span.delayed(clock.start_up(tally.relays), scale), tally }
    }

    /// Follows the changes in the tree's journal. `None` if they need a link that does not exist.
    pub fn update(&mut self, effort: &mut Effort) -> Option<()> {
        self.branches.resize(self.tree.units.len(), Branch::default());
        self.is_stale.resize(self.tree.units.len(), false);
        self.mark_changes();
        self.list_stale_branches();

        for index in (0..self.replaced.len()).rev() {
            let id = self.replaced[index].0;
            let mut family = Family::default();
            for &child in &self.tree.children[id] {
                family.add(&self.branches[child]);
            }
            effort.spend(STEPS_TO_SURVEY_A_BRANCH + 2 * self.tree.children[id].len());

            let unit = self.tree.units[id];
            let parent = (id != HEAD).then(|| self.tree.units[unit.parent]);
            self.surveyor.survey(&mut self.branches[id], unit, parent, &family)?;
        }
        Some(())
    }

    pub fn keep(&mut self) {
        self.tree.keep();
        self.replaced.clear();
    }

    pub fn undo(&mut self) {
        self.tree.undo();
        for (id, branch) in self.replaced.drain(..) {
            self.branches[id] = branch;
        }
    }

    /// Marks each changed unit, the parent that the unit had, and everything above those.
    fn mark_changes(&mut self) {
        let tree = &self.tree;
        for &(id, before) in &tree.journal {
            for start in
                [id, before.parent].into_iter().filter(|&start| tree.units[start].count > 0)
            {
                for above in tree.upwards(start) {
                    if std::mem::replace(&mut self.is_stale[above], true) {
                        break;
                    }
                }
            }
        }

        // The arcs to a pool's children change with the pool's members.
        for &(id, before) in &tree.journal {
            if before.members() != tree.units[id].members() {
                for &child in &tree.children[id] {
                    self.is_stale[child] = true;
                }
            }
        }
    }

    /// Lists the marked units and those whose depth has changed, and sets their depths.
    fn list_stale_branches(&mut self) {
        self.is_stale[HEAD] = false;
        self.replaced.push((HEAD, self.branches[HEAD]));

        let mut next = 0;
        while let Some(&(id, _)) = self.replaced.get(next) {
            let depth = self.branches[id].depth + 1;
            for &child in &self.tree.children[id] {
                if std::mem::take(&mut self.is_stale[child]) || self.branches[child].depth != depth
                {
                    self.replaced.push((child, self.branches[child]));
                    self.branches[child].depth = depth;
                }
            }
            next += 1;
        }
    }
}
