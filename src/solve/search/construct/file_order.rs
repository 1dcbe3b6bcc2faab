//! The tree that tools which ignore latency build.

/// Its links: row by row in input order, `head` first.
pub(crate) fn links<T: Copy + PartialEq>(
    nodes: impl Iterator<Item = T>,
    head: T,
    limit: impl Fn(T) -> usize,
) -> Option<Vec<(T, T)>> {
    let order: Vec<T> = [head].into_iter().chain(nodes.filter(|&node| node != head)).collect();
    let slots = order
        .iter()
        .enumerate()
        .flat_map(|(index, &parent)| std::iter::repeat_n((index, parent), limit(parent)));
    let links: Vec<_> = slots
        .zip(1..order.len())
        .take_while(|&((parent_index, _), index)| parent_index < index)
        .map(|((_, parent), index)| (parent, order[index]))
        .collect();
    (links.len() + 1 == order.len()).then_some(links)
}
