//! A plan as a tree of units, whose changes can be undone.

use itertools::Itertools;

use super::classes::ClassId;

pub(super) type UnitId = usize;

/// The head is its own parent.
pub(super) const HEAD: UnitId = 0;

/// A unit with children is a *pool*: one relay, with its standby if it has one. Any other unit is some
/// leaves of one class.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub class: ClassId,
    pub standby: Option<ClassId>,
    /// How many nodes of the class the unit has, besides the standby. An unused unit has none.
    pub count: usize,
    pub parent: UnitId,
}

impl Unit {
    pub fn members(self) -> [Option<ClassId>; 2] {
        [Some(self.class), self.standby]
    }
}

#[derive(Clone)]
pub(super) struct Tree {
    pub units: Vec<Unit>,
    pub children: Vec<Vec<UnitId>>,
    /// Each change since the last that was kept, with the unit as it was before.
    pub journal: Vec<(UnitId, Unit)>,
    unused: Vec<UnitId>,
}

impl Tree {
    pub fn new(units: Vec<Unit>) -> Tree {
        let mut children = vec![Vec::new(); units.len()];
        for (id, unit) in units.iter().enumerate().skip(1).filter(|(_, unit)| unit.count > 0) {
            children[unit.parent].push(id);
        }
        let unused = units.iter().positions(|unit| unit.count == 0).collect();
        Tree { units, children, journal: Vec::new(), unused }
    }

    pub fn is_pool(&self, id: UnitId) -> bool {
        id == HEAD || !self.children[id].is_empty()
    }

    pub fn parent(&self, id: UnitId) -> UnitId {
        self.units[id].parent
    }

    /// The unit, its parent, and so on up to the head.
    pub fn upwards(&self, id: UnitId) -> impl Iterator<Item = UnitId> {
        std::iter::successors(Some(id), |&id| (id != HEAD).then(|| self.parent(id)))
    }

    pub fn change(&mut self, id: UnitId, change: impl FnOnce(&mut Unit)) {
        let mut unit = self.units[id];
        self.journal.push((id, unit));
        change(&mut unit);
        self.put(id, unit);
    }

    /// Gives `count` of the unit's nodes as a unit of their own, under the same parent.
    pub fn split(&mut self, id: UnitId, count: usize) -> UnitId {
        let whole = self.units[id];
        if count >= whole.count {
            return id;
        }
        self.change(id, |unit| unit.count -= count);
        self.add(Unit { count, ..whole })
    }

    /// `None` if the unit is the head, or the parent itself. A parent from within the unit's branch
    /// first moves up to where the unit was.
    pub fn hang(&mut self, id: UnitId, parent: UnitId) -> Option<()> {
        if id == HEAD || id == parent {
            return None;
        }
        let parent = self.split(parent, 1);
        if self.is_pool(id) && self.upwards(parent).contains(&id) {
            let above = self.parent(id);
            self.change(parent, |unit| unit.parent = above);
        }
        self.change(id, |unit| unit.parent = parent);
        Some(())
    }

    /// Turns each pool that has lost its children into leaves, and joins sibling leaves of one class.
    pub fn tidy(&mut self) {
        for index in 0..self.journal.len() {
            let (id, before) = self.journal[index];
            self.tidy_leaves(id);
            self.tidy_leaves(before.parent);
        }
    }

    pub fn keep(&mut self) {
        self.release_unused();
        self.journal.clear();
    }

    pub fn undo(&mut self) {
        for index in (0..self.journal.len()).rev() {
            let (id, before) = self.journal[index];
            self.put(id, before);
        }
        self.keep();
    }

    fn tidy_leaves(&mut self, id: UnitId) {
        let unit = self.units[id];
        if unit.count == 0 || self.is_pool(id) {
            return;
        }
        if let Some(class) = unit.standby {
            self.change(id, |unit| unit.standby = None);
            let standby = self.add(Unit { class, standby: None, ..unit });
            self.join_sibling(standby);
        }
        self.join_sibling(id);
    }

    fn join_sibling(&mut self, id: UnitId) {
        let Unit { class, count, parent, .. } = self.units[id];
        let is_alike = |&other: &UnitId| {
            self.units[other].members() == [Some(class), None]
                && other != id
                && !self.is_pool(other)
        };
        if let Some(sibling) = self.children[parent].iter().copied().find(is_alike) {
            self.change(sibling, |unit| unit.count += count);
            self.change(id, |unit| unit.count = 0);
        }
    }

    fn add(&mut self, unit: Unit) -> UnitId {
        let id = self.unused.pop().unwrap_or(self.units.len());
        if id == self.units.len() {
            self.units.push(Unit { count: 0, ..unit });
            self.children.push(Vec::new());
        }
        self.change(id, |unused| *unused = unit);
        id
    }

    fn put(&mut self, id: UnitId, unit: Unit) {
        let position = |unit: Unit| (unit.count > 0).then_some(unit.parent);
        let (old, new) = (position(self.units[id]), position(unit));
        self.units[id] = unit;
        if old == new {
            return;
        }

        if let Some(parent) = old {
            self.children[parent].retain(|&child| child != id);
        }
        if let Some(parent) = new {
            self.children[parent].push(id);
        }
    }

    /// A unit is not used again within the edit that emptied the unit, so an edit's ids stay true.
    fn release_unused(&mut self) {
        self.journal.retain(|&(id, _)| self.units[id].count == 0);
        self.journal.sort_unstable_by_key(|&(id, _)| id);
        self.unused.extend(self.journal.iter().map(|&(id, _)| id).dedup());
    }
}
