//! The one walk of a tree that is given by each node's parent.

use std::ops::Add;

/// Each of the nodes `0..size`, after its parent. A node with no parent starts a tree.
pub(crate) fn parents_first(size: usize, parent_of: impl Fn(usize) -> Option<usize>) -> Vec<usize> {
    let mut order = Vec::with_capacity(size);
    let mut is_listed = vec![false; size];
    for first in 0..size {
        let start = order.len();
        let upwards = std::iter::successors(Some(first), |&node| parent_of(node));
        order.extend(upwards.take_while(|&node| !std::mem::replace(&mut is_listed[node], true)));
        order[start..].reverse();
    }
    order
}

/// Turns each node's own step into the sum of the steps from the top of its tree down to it.
pub(crate) fn sum_downwards<T: Copy + Add<Output = T>>(
    mut steps: Vec<T>,
    parent_of: impl Fn(usize) -> Option<usize>,
) -> Vec<T> {
    for node in parents_first(steps.len(), &parent_of) {
        if let Some(parent) = parent_of(node) {
            steps[node] = steps[parent] + steps[node];
        }
    }
    steps
}
