//! Strongly connected components, by Tarjan's method (1972) without recursion. O(links).

use itertools::Itertools;

use crate::model::{Graph, NodeId};

/// A largest set of nodes that can all reach each other.
pub(super) struct Component {
    pub first_node: NodeId,
    pub size: usize,
    /// The other components that its nodes have links to. Each comes before it in the list.
    pub successors: Vec<usize>,
}

const UNKNOWN: usize = usize::MAX;

pub(super) fn components(graph: &Graph) -> Vec<Component> {
    let mut components = Vec::new();
    let mut component_of = vec![UNKNOWN; graph.node_count()];
    // The visited nodes that have no component yet, and where each of them stands in that list.
    let mut open = Vec::new();
    let mut positions = vec![UNKNOWN; graph.node_count()];
    // The path of the search: a node, its untried contacts, and the least position that it reaches.
    let mut path = Vec::new();

    for start in graph.nodes() {
        let mut unvisited = (positions[start as usize] == UNKNOWN).then_some(start);
        loop {
            if let Some(node) = unvisited.take() {
                positions[node as usize] = open.len();
                path.push((node, graph.contacts(node), open.len()));
                open.push(node);
            }

            let Some((node, contacts, least)) = path.last_mut() else { break };
            if let Some(contact) = contacts.next() {
                match (positions[contact as usize], component_of[contact as usize]) {
                    (UNKNOWN, _) => unvisited = Some(contact),
                    (position, UNKNOWN) => *least = position.min(*least),
                    _ => {}
                }
                continue;
            }

            let (position, least) = (positions[*node as usize], *least);
            path.pop();
            if least == position {
                let members = open.split_off(position);
                components.push(close(graph, &members, components.len(), &mut component_of));
            } else if let Some((_, _, parent_least)) = path.last_mut() {
                *parent_least = least.min(*parent_least);
            }
        }
    }
    components
}

fn close(graph: &Graph, members: &[NodeId], index: usize, component_of: &mut [usize]) -> Component {
    for &member in members {
        component_of[member as usize] = index;
    }
    let contacts = members.iter().flat_map(|&member| graph.contacts(member));
    let reached = contacts.map(|contact| component_of[contact as usize]);
    let successors = reached.filter(|&other| other != index).sorted_unstable().dedup().collect();
    let first_node = members.iter().copied().fold(NodeId::MAX, NodeId::min);
    Component { first_node, size: members.len(), successors }
}
