//! Random changes to a tree. Each keeps every node in the tree, but may break a limit or need a link
//! that does not exist.

use super::classes::Classes;
use super::guide::Guide;
use super::tree::{HEAD, Tree, Unit, UnitId};
use crate::support::Random;

/// So many draws are made for a leaf that may relay.
const DRAWS_FOR_A_RELAY: usize = 6;

pub(super) struct Editor<'a> {
    pub tree: &'a mut Tree,
    pub classes: &'a Classes<'a>,
    pub guide: &'a Guide<'a>,
    pub random: &'a mut Random,
    pub has_standbys: bool,
    pub may_change_head: bool,
}

impl Editor<'_> {
    /// Makes an edit at the unit, and at times a second, as one that fills a pool may need another to
    /// make room there. `None` if an edit that was drawn does not apply.
    pub fn edit(&mut self, id: UnitId) -> Option<()> {
        let id = if self.one_in(4) { self.any_child(id).unwrap_or(id) } else { id };
        self.edit_once(id)?;
        if self.one_in(4) {
            let (changed, _) = self.random.pick(&self.tree.journal)?;
            let sibling = self.any_child(self.tree.parent(changed))?;
            self.edit_once(sibling)?;
        }
        Some(())
    }

    fn edit_once(&mut self, id: UnitId) -> Option<()> {
        match self.random.below(8) {
            0..=2 => self.shift(id),
            3 => self.trade(id),
            4 | 5 => self.open_pool(id),
            6 => self.close_pool(self.pool_at(id)),
            _ => self.change_member(self.pool_at(id)),
        }?;
        self.tree.tidy();
        Some(())
    }

    /// Gives some of the unit's nodes another parent.
    fn shift(&mut self, id: UnitId) -> Option<()> {
        let home = self.guide.home_of(self.tree.units[id].class, self.tree, self.random);
        let home = home.filter(|&home| home != self.tree.parent(id) && self.one_in(3));
        let parent = home.or_else(|| self.pool_near(id))?;
        if parent == self.tree.parent(id) {
            return None;
        }
        let part = self.part_of(id);
        self.tree.hang(part, parent)
    }

    /// Swaps some of the unit's nodes with as many that have another parent.
    fn trade(&mut self, id: UnitId) -> Option<()> {
        let near = self.near(id)?;
        let other = if self.one_in(2) { self.any_child(near).unwrap_or(near) } else { near };
        let [own, theirs] = [id, other].map(|id| self.tree.units[id]);
        if own.parent == theirs.parent {
            return None;
        }

        let count = self.some_of(own.count.min(theirs.count));
        for (id, parent) in [(id, theirs.parent), (other, own.parent)] {
            let part = self.tree.split(id, count);
            self.tree.hang(part, parent)?;
        }
        Some(())
    }

    /// Makes a pool of leaves from nearby. The new pool takes over some of the unit's family.
    fn open_pool(&mut self, id: UnitId) -> Option<()> {
        let family = if self.one_in(2) { self.pool_at(id) } else { self.tree.parent(id) };
        let home = self.guide.home_of(self.tree.units[id].class, self.tree, self.random);
        let home = home.filter(|&home| !self.tree.is_pool(home) && self.one_in(2));
        let source = home.or_else(|| self.able_leaves_near(id))?;
        let relay = self.tree.split(source, 1);
        if self.has_standbys {
            let same = Some(source).filter(|&source| source != relay && !self.one_in(8));
            let leaves = same.or_else(|| self.able_leaves_near(relay))?;
            self.appoint(leaves, relay)?;
        }

        let parent = match self.random.below(4) {
            0 => family,
            1 => self.pool_near(family)?,
            _ => self.tree.parent(family),
        };
        self.tree.hang(relay, parent)?;
        self.hand_over(family, relay, id)
    }

    /// Gives the `heir` a share of the pool's children: the `first` alone, those that belong with the heir,
    /// the leaves, or any.
    fn hand_over(&mut self, pool: UnitId, heir: UnitId, first: UnitId) -> Option<()> {
        let heir_class = self.tree.units[heir].class;
        let belongs_with_heir = |unit: Unit| {
            let [own, of_heir] = [unit.class, heir_class].map(|class| &self.classes.all[class]);
            if of_heir.was_relay {
                own.home.contains(&Some(heir_class))
            } else {
                own.place == of_heir.place
            }
        };
        let choice = self.random.below(4);
        let share = [1.0, 0.5, self.random.fraction()][self.random.below(3) as usize];

        for child in self.tree.children[pool].clone() {
            let unit = self.tree.units[child];
            let is_chosen = match choice {
                0 => child == first,
                1 => belongs_with_heir(unit),
                2 => !self.tree.is_pool(child),
                _ => true,
            };
            let count = (share * unit.count as f64 + self.random.fraction()) as usize;
            if is_chosen && child != heir && count > 0 {
                let part = self.tree.split(child, count);
                self.tree.hang(part, heir)?;
            }
        }
        self.tree.is_pool(heir).then_some(())
    }

    /// Gives all the pool's children to another pool. The members stay, or follow the children.
    fn close_pool(&mut self, pool: UnitId) -> Option<()> {
        let heir = if self.one_in(3) { self.tree.parent(pool) } else { self.pool_near(pool)? };
        self.empty(pool, heir)?;
        if self.one_in(2) { self.tree.hang(pool, heir) } else { Some(()) }
    }

    fn empty(&mut self, pool: UnitId, heir: UnitId) -> Option<()> {
        if pool == HEAD || pool == heir {
            return None;
        }
        if self.tree.upwards(heir).any(|above| above == pool) {
            self.tree.hang(heir, self.tree.parent(pool))?;
        }
        while let Some(&child) = self.tree.children[pool].last() {
            self.tree.hang(child, heir)?;
        }
        Some(())
    }

    /// Swaps a member of the pool with another node. A pool with no standby gets one, which may be a
    /// relay whose children the pool then takes.
    fn change_member(&mut self, pool: UnitId) -> Option<()> {
        let near = self.near(pool)?;
        let other = if self.one_in(3) { self.near(near)? } else { near };
        if [pool, other].contains(&HEAD) && !self.may_change_head {
            return None;
        }

        let [own, theirs] = [pool, other].map(|id| self.tree.units[id]);
        if self.has_standbys && pool != HEAD && own.standby.is_none() && !self.one_in(4) {
            theirs.standby.is_none().then_some(())?;
            self.empty(other, pool)?;
            return self.appoint(other, pool);
        }

        let [own_turn, their_turn] =
            [own, theirs].map(|unit| usize::from(unit.standby.is_some() && self.one_in(2)));
        let (given, taken) = (own.members()[own_turn]?, theirs.members()[their_turn]?);
        if given == taken || self.classes.all[taken].fanout == 0 {
            return None;
        }
        let other = self.tree.split(other, 1);
        for (id, turn, class) in [(pool, own_turn, taken), (other, their_turn, given)] {
            self.tree.change(id, |unit| match turn {
                0 => unit.class = class,
                _ => unit.standby = Some(class),
            });
        }
        Some(())
    }

    /// Makes one of the `leaves` the relay's standby.
    fn appoint(&mut self, leaves: UnitId, relay: UnitId) -> Option<()> {
        if leaves == relay {
            return None;
        }
        let class = self.tree.units[leaves].class;
        self.tree.change(leaves, |unit| unit.count -= 1);
        self.tree.change(relay, |unit| unit.standby = Some(class));
        Some(())
    }

    fn able_leaves_near(&mut self, id: UnitId) -> Option<UnitId> {
        (0..DRAWS_FOR_A_RELAY).find_map(|_| {
            let near = if self.one_in(4) { id } else { self.near(id)? };
            let leaves = self.any_child(near).unwrap_or(near);
            let is_able = self.classes.all[self.tree.units[leaves].class].fanout > 0;
            (is_able && !self.tree.is_pool(leaves)).then_some(leaves)
        })
    }

    /// The unit if it is a pool, and otherwise its parent.
    fn pool_at(&self, id: UnitId) -> UnitId {
        if self.tree.is_pool(id) { id } else { self.tree.parent(id) }
    }

    fn pool_near(&mut self, id: UnitId) -> Option<UnitId> {
        let near = self.near(id)?;
        Some(if self.one_in(4) { self.tree.parent(near) } else { self.pool_at(near) })
    }

    fn near(&mut self, id: UnitId) -> Option<UnitId> {
        self.guide.near(id, self.tree, self.random)
    }

    fn any_child(&mut self, id: UnitId) -> Option<UnitId> {
        self.random.pick(&self.tree.children[id])
    }

    fn part_of(&mut self, id: UnitId) -> UnitId {
        let count = self.some_of(self.tree.units[id].count);
        self.tree.split(id, count)
    }

    fn some_of(&mut self, count: usize) -> usize {
        if self.one_in(4) { count } else { self.random.small_up_to(count) }
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.below(chances) == 0
    }
}
