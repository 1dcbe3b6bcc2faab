//! Between plans and trees of units.

use foldhash::HashMap;
use itertools::Itertools;

use super::classes::Classes;
use super::tree::{HEAD, Tree, Unit};
use crate::model::{Parents, Plan, Standbys};

/// Each standby that the plan names must be able to serve.
pub(super) fn as_tree(plan: &Plan, classes: &Classes) -> Tree {
    let class_of = |node| classes.class_of[node as usize];
    let loads = plan.loads();
    let relays = plan.links().map(|(node, _)| node).filter(|&node| loads[node as usize] > 0);
    let relays = [plan.head_id()].into_iter().chain(relays).collect_vec();

    let mut pool_of = vec![None; loads.len()];
    for (pool, &relay) in relays.iter().enumerate() {
        for server in plan.servers(relay) {
            pool_of[server as usize] = Some(pool);
        }
    }
    let pool_above =
        |node| plan.parent_id(node).and_then(|parent| pool_of[parent as usize]).unwrap_or(HEAD);

    let pool = |&relay: &_| Unit {
        class: class_of(relay),
        standby: plan.standbys.get(&relay).copied().map(class_of),
        count: 1,
        parent: pool_above(relay),
    };
    let mut units = relays.iter().map(pool).collect_vec();

    let mut unit_of_leaves = HashMap::default();
    for (leaf, _) in plan.links().filter(|&(node, _)| pool_of[node as usize].is_none()) {
        let (class, parent) = (class_of(leaf), pool_above(leaf));
        let id = *unit_of_leaves.entry((class, parent)).or_insert(units.len());
        if id == units.len() {
            units.push(Unit { class, standby: None, count: 0, parent });
        }
        units[id].count += 1;
    }
    Tree::new(units)
}

/// Each branch takes the next nodes of its classes, so that it is a run that starts with its relay.
pub(super) fn as_plan<'n>(tree: &Tree, classes: &Classes<'n>) -> Option<Plan<'n>> {
    let mut free = classes.all.iter().map(|class| class.nodes.iter().copied()).collect_vec();
    let head = free[tree.units[HEAD].class].next()?;
    let mut parents = Parents::new(classes.network.node_count(), head);
    let mut standbys = Standbys::new();

    let mut waiting = tree.children[HEAD].iter().map(|&child| (child, head)).collect_vec();
    while let Some((id, parent)) = waiting.pop() {
        let unit = tree.units[id];
        for _ in 1..unit.count {
            parents.set(free[unit.class].next()?, parent);
        }

        let node = free[unit.class].next()?;
        parents.set(node, parent);
        if let Some(class) = unit.standby {
            let standby = free[class].next()?;
            parents.set(standby, parent);
            standbys.insert(node, standby);
        }
        waiting.extend(tree.children[id].iter().map(|&child| (child, node)));
    }

    let mut plan = Plan::of_parents(classes.network, head, parents);
    plan.standbys = standbys;
    Some(plan)
}
