//! Drawing the units to edit: those that matter most, and those that are near another.

use super::branch::Branch;
use super::classes::{ClassId, Classes};
use super::tree::{HEAD, Tree, UnitId};
use crate::solve::effort::Effort;
use crate::support::Random;

/// Where the units are. The lists are made afresh only now and then, so some of their units have changed.
pub(super) struct Guide<'a> {
    classes: &'a Classes<'a>,
    at_site: Vec<Vec<UnitId>>,
    at_place: Vec<Vec<UnitId>>,
    /// For each class, a unit that has a node of the class.
    of_class: Vec<UnitId>,
    all: Vec<UnitId>,
}

impl<'a> Guide<'a> {
    pub fn new(classes: &'a Classes<'a>) -> Guide<'a> {
        Guide {
            classes,
            at_site: vec![Vec::new(); classes.nearest.len()],
            at_place: vec![Vec::new(); classes.network.site_count()],
            of_class: vec![HEAD; classes.all.len()],
            all: Vec::new(),
        }
    }

    pub fn refresh(&mut self, tree: &Tree) {
        for list in self.at_site.iter_mut().chain(&mut self.at_place).chain([&mut self.all]) {
            list.clear();
        }
        for (id, unit) in tree.units.iter().enumerate().filter(|(_, unit)| unit.count > 0) {
            self.all.push(id);
            for class in unit.members().into_iter().flatten() {
                self.at_site[self.classes.all[class].site as usize].push(id);
                self.at_place[self.classes.all[class].place].push(id);
                self.of_class[class] = id;
            }
        }
    }

    pub fn any(&self, tree: &Tree, random: &mut Random) -> Option<UnitId> {
        random.pick(&self.all).filter(|&id| tree.units[id].count > 0)
    }

    /// The unit of a node that served the class in an earlier plan.
    pub fn home_of(&self, class: ClassId, tree: &Tree, random: &mut Random) -> Option<UnitId> {
        let [relay, standby] = self.classes.all[class].home;
        let server = if random.below(2) == 0 { relay.or(standby) } else { standby.or(relay) };
        Some(self.of_class[server?]).filter(|&id| tree.units[id].count > 0)
    }

    /// A unit that is near in the tree, or in the network.
    pub fn near(&self, id: UnitId, tree: &Tree, random: &mut Random) -> Option<UnitId> {
        let class = &self.classes.all[tree.units[id].class];
        let parent = tree.parent(id);
        let near = match random.below(8) {
            0 => random.pick(&tree.children[parent]),
            1 => random.pick(&tree.children[tree.parent(parent)]),
            2 => random.pick(&tree.children[id]).or(Some(parent)),
            3 => random.pick(&self.at_place[class.place]),
            4 => random.pick(&self.all),
            _ => {
                let sites = &self.classes.nearest[class.site as usize];
                let site = sites.get(random.small_up_to(sites.len().max(1)) - 1)?;
                random.pick(&self.at_site[*site as usize])
            }
        };
        near.filter(|&near| tree.units[near].count > 0)
    }
}

/// Goes down from the head, to each child with a chance in proportion to the `weight` of its branch.
/// The result is the unit at which that ends, or one above that unit.
pub(super) fn draw_by(
    weight: impl Fn(&Branch) -> f64,
    tree: &Tree,
    branches: &[Branch],
    random: &mut Random,
    effort: &mut Effort,
) -> Option<UnitId> {
    let mut id = HEAD;
    loop {
        effort.spend(tree.children[id].len());
        let weights = tree.children[id].iter().map(|&child| (child, weight(&branches[child])));
        let mut left = random.fraction() * weights.clone().map(|(_, weight)| weight).sum::<f64>();
        let mut drawn = weights.skip_while(|(_, weight)| {
            left -= weight;
            left >= 0.0
        });
        let Some((child, _)) = drawn.next() else { break };
        id = child;
    }

    let levels = if random.below(2) == 0 { 0 } else { random.below(branches[id].depth as u32) };
    tree.upwards(id).nth(levels as usize)
}
