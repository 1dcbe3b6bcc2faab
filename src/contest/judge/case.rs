//! An input within the contest's limits, in a form that is easy to change.

use std::fmt;

pub(in crate::contest) const GREATEST_N: usize = 99;
pub(in crate::contest) const GREATEST_LAG: u32 = 999;

/// Node 0 is the head. Every contact is mutual.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Case {
    pub lags: Vec<u32>,
    pub contacts: Vec<Vec<usize>>,
}

impl Case {
    /// The head's lag becomes 0, and a link that is repeated or leads nowhere is dropped.
    pub fn new(mut lags: Vec<u32>, links: impl IntoIterator<Item = [usize; 2]>) -> Case {
        let mut contacts = vec![Vec::new(); lags.len()];
        for [from, to] in links {
            if from != to && !contacts[from].contains(&to) {
                contacts[from].push(to);
                contacts[to].push(from);
            }
        }
        lags[0] = 0;
        Case { lags, contacts }
    }

    pub fn chain(lags: Vec<u32>) -> Case {
        let links = (1..lags.len()).map(|node| [node - 1, node]);
        Case::new(lags, links)
    }

    pub fn size(&self) -> usize {
        self.lags.len()
    }

    pub fn links(&self) -> Vec<[usize; 2]> {
        let from_node = |from: usize| self.contacts[from].iter().map(move |&to| [from, to]);
        (0..self.size()).flat_map(from_node).filter(|[from, to]| from < to).collect()
    }

    pub fn with_sorted_contacts(&self) -> Case {
        let mut case = self.clone();
        for contacts in &mut case.contacts {
            contacts.sort_unstable();
        }
        case
    }

    /// Each node takes the number that `numbers` gives it. Nodes that get the same number are merged,
    /// with the lag of the first, and those that get none are dropped.
    pub fn renumbered(&self, numbers: &[Option<usize>]) -> Case {
        let size = numbers.iter().flatten().max().map_or(0, |last| last + 1);
        let mut case = Case { lags: vec![0; size], contacts: vec![Vec::new(); size] };
        for (old, new) in (0..self.size()).rev().filter_map(|old| Some((old, numbers[old]?))) {
            case.lags[new] = self.lags[old];
            for contact in self.contacts[old].iter().filter_map(|&contact| numbers[contact]) {
                if contact != new && !case.contacts[new].contains(&contact) {
                    case.contacts[new].push(contact);
                }
            }
        }
        case
    }

    /// Each node's parent in a breadth-first search, if the search reaches the node.
    pub fn first_parents(&self) -> Vec<Option<usize>> {
        let (mut parents, mut order) = (vec![None; self.size()], vec![0]);
        parents[0] = Some(0);
        for done in 0..self.size() {
            let Some(&node) = order.get(done) else { break };
            for &contact in &self.contacts[node] {
                if parents[contact].is_none() {
                    parents[contact] = Some(node);
                    order.push(contact);
                }
            }
        }
        parents
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.size() - 1)?;
        for (lag, contacts) in self.lags.iter().zip(&self.contacts) {
            write!(f, "{lag} {}", contacts.len())?;
            contacts.iter().try_for_each(|contact| write!(f, " {contact}"))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
