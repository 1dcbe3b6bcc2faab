//! A plan over groups, as a list of its nodes.

use super::limits::ChildCost;

/// A node of some group. They are listed from the head down, each branch in one run.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub group: usize,
    /// Its position in the list. The head is its own parent.
    pub parent: usize,
    /// Whether this node is the standby of the one before it.
    pub stands_by: bool,
}

impl Member {
    /// Lists the member, and then its standby if a relay of that `cost` has one. The head has none.
    pub fn list_as_relay(self, cost: ChildCost, members: &mut Vec<Member>) {
        let has_standby = cost.slots > 1 && !members.is_empty();
        members.push(self);
        members.extend(has_standby.then_some(Member { stands_by: true, ..self }));
    }
}
