//! Which nodes of a plan the picture has, and what stands for the rest.

use std::collections::{HashMap, HashSet, VecDeque};

use indexmap::IndexMap;
use spamway::{PlanNode, Round, node_set};

/// A plan of up to this many nodes is drawn whole.
pub const MOST_DRAWN: usize = 300;
/// A larger one starts with about this many boxes beside its critical path, and this many under one node.
const FIRST_BOXES: usize = 120;
const FIRST_CHILDREN: usize = 24;
/// A click on a fold shows this many more.
const CHILDREN_PER_CLICK: usize = 50;
/// A browser cannot draw a longer path, so a path loses its middle past this many nodes.
const LONGEST_PATH: usize = 3000;
/// A small plan has a box for each leaf where their node set would be longer than this.
pub const LONGEST_NODE_SET: usize = 40;

/// How many children the user has asked to see under each node. An entry for a leaf splits its node set.
pub type Opened = HashMap<usize, usize>;

/// One box of the picture.
pub struct Item<'a> {
    /// The position of the box that it hangs from.
    pub parent: Option<usize>,
    pub content: Content<'a>,
    /// What a click adds to [`Opened`].
    pub opens: Vec<(usize, usize)>,
    pub is_critical: bool,
}

pub enum Content<'a> {
    /// One node, or else leaves of one relay that all keep the same times. The first speaks for the rest.
    Nodes(Group<'a>),
    /// That many nodes, which are not drawn.
    Fold(usize),
}

type Group<'a> = Vec<PlanNode<'a>>;

pub struct Drawing<'a, 'o> {
    round: &'a Round<'a>,
    opened: &'o Opened,
    has_hosts: bool,
    path: Vec<PlanNode<'a>>,
    critical: HashSet<usize>,
    /// The user's moved nodes and their ancestors, which are never folded away.
    pinned: HashSet<usize>,
}

/// A box whose children are yet to be drawn.
struct Waiting<'a> {
    node: PlanNode<'a>,
    item: usize,
    /// Whether the box is there before any click. Only such a box starts with children.
    is_from_start: bool,
}

impl<'a, 'o> Drawing<'a, 'o> {
    pub fn new(
        round: &'a Round<'a>,
        opened: &'o Opened,
        moved: &HashSet<usize>,
        has_hosts: bool,
    ) -> Self {
        let path: Vec<_> = round.critical_path().collect();
        let critical = path.iter().map(|node| node.index()).collect();

        let mut pinned = HashSet::new();
        for node in round.nodes().filter(|node| moved.contains(&node.index())).take(MOST_DRAWN) {
            let mut next = Some(node);
            while let Some(above) = next.filter(|above| pinned.insert(above.index())) {
                next = above.parent();
            }
        }
        Drawing { round, opened, has_hosts, path, critical, pinned }
    }

    fn is_small(&self) -> bool {
        self.round.head().descendants() < MOST_DRAWN
    }

    /// Each box comes after its parent's, and a critical one before its siblings.
    pub fn items(&self) -> Vec<Item<'a>> {
        let head = self.round.head();
        let mut items = vec![self.item(None, vec![head], Vec::new())];
        let mut waiting = VecDeque::from([Waiting { node: head, item: 0, is_from_start: true }]);
        let mut room = FIRST_BOXES;

        while let Some(Waiting { node, item, is_from_start }) = waiting.pop_front() {
            let mut groups = self.groups_under(node);
            let needed = groups.iter().filter(|group| self.is_needed(group)).count();
            let at_start = match (self.is_small(), is_from_start) {
                (true, _) => groups.len(),
                (false, true) => groups.len().min(FIRST_CHILDREN).min(room).max(needed),
                (false, false) => needed,
            };
            room = room.saturating_sub(at_start - needed);

            let shown =
                self.opened.get(&node.index()).map_or(at_start, |&count| count.max(at_start));
            let hidden = groups.split_off(shown.min(groups.len()));
            let more = (node.index(), groups.len() + CHILDREN_PER_CLICK);

            for (place, group) in groups.into_iter().enumerate() {
                let (first, parent) = self.past_long_path(&group, item, &mut items);
                let (group, opens) = match group.len() {
                    1 => (vec![first], Vec::new()),
                    _ => (group, vec![(first.index(), 1), more]),
                };
                let is_from_start = is_from_start && place < at_start;
                waiting.push_back(Waiting { node: first, item: items.len(), is_from_start });
                items.push(self.item(Some(parent), group, opens));
            }

            if !hidden.is_empty() {
                let count = hidden.iter().flatten().map(|node| 1 + node.descendants()).sum();
                let content = Content::Fold(count);
                items.push(Item {
                    parent: Some(item),
                    content,
                    opens: vec![more],
                    is_critical: false,
                });
            }
        }
        items
    }

    /// The node to draw for a `group`, and the box that it hangs from. In the middle of a very long
    /// critical path, that is a later node of the path, under a new fold.
    fn past_long_path(
        &self,
        group: &Group<'a>,
        parent: usize,
        items: &mut Vec<Item<'a>>,
    ) -> (PlanNode<'a>, usize) {
        let first = group[0];
        let kept = LONGEST_PATH / 2;
        if self.path.len() <= LONGEST_PATH || first.index() != self.path[kept].index() {
            return (first, parent);
        }

        let later = self.path[self.path.len() - kept];
        let content = Content::Fold(first.descendants() - later.descendants());
        items.push(Item { parent: Some(parent), content, opens: Vec::new(), is_critical: true });
        (later, items.len() - 1)
    }

    fn item(
        &self,
        parent: Option<usize>,
        group: Group<'a>,
        opens: Vec<(usize, usize)>,
    ) -> Item<'a> {
        let is_critical = self.critical.contains(&group[0].index());
        Item { parent, content: Content::Nodes(group), opens, is_critical }
    }

    fn is_needed(&self, group: &Group) -> bool {
        let index = group[0].index();
        self.critical.contains(&index) || self.pinned.contains(&index)
    }

    /// The children of a node, with a group for each box, and with the needed boxes first.
    fn groups_under(&self, node: PlanNode<'a>) -> Vec<Group<'a>> {
        let mut alike: IndexMap<_, Group> = IndexMap::new();
        for child in node.children() {
            let may_share =
                self.has_hosts && child.descendants() == 0 && !self.pinned.contains(&child.index());
            let times = [child.request_received(), child.reply_sent(), child.reply_arrived()];
            alike.entry(((!may_share).then_some(child.index()), times)).or_default().push(child);
        }

        let mut groups = Vec::new();
        for group in alike.into_values() {
            if self.is_split(&group) {
                groups.extend(group.into_iter().map(|leaf| vec![leaf]));
            } else {
                groups.push(group);
            }
        }
        groups.sort_by_key(|group| {
            (!self.critical.contains(&group[0].index()), !self.is_needed(group))
        });
        groups
    }

    fn is_split(&self, group: &Group) -> bool {
        let is_long = || node_set(group.iter().map(|leaf| leaf.name())).len() > LONGEST_NODE_SET;
        group.len() > 1
            && (self.opened.contains_key(&group[0].index()) || (self.is_small() && is_long()))
    }
}
