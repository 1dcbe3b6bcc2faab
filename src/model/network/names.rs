//! Node names, and the index that finds a node by its name.
//!
//! Reading a long list of links is mostly looking names up, and a general hash map takes three or
//! four cache misses for each. Here a short name sits in its slot, and slots can be prefetched.
//! With an `IndexSet` in its place, a run on five million named links takes 3.3 times as long.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use itertools::Itertools;

use super::{NodeId, canonical};
use crate::support::{Buffer, prefetch};

#[derive(Clone)]
pub(crate) enum Names {
    /// Z0, Z1 and so on, this many.
    Contest(usize),
    Given(NameTable),
}

impl Names {
    pub fn get(&self, node: NodeId) -> Cow<'_, str> {
        match self {
            Names::Contest(_) => contest_name(node).into(),
            Names::Given(table) => table.get(node).into(),
        }
    }

    pub fn has_contest_names(&self) -> bool {
        match self {
            Names::Contest(_) => true,
            Names::Given(table) => table.has_contest_names,
        }
    }

    /// A contest node is found by its bare number too.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        match self {
            Names::Contest(count) => contest_number(name).filter(|&node| (node as usize) < *count),
            Names::Given(table) if table.has_contest_names => {
                table.find(name).or_else(|| table.find(&contest_name(contest_number(name)?)))
            }
            Names::Given(table) => table.find(name),
        }
    }
}

fn contest_name(number: NodeId) -> String {
    ["Z", itoa::Buffer::new().format(number)].concat()
}

fn contest_number(name: &str) -> Option<NodeId> {
    let name = canonical(name);
    name.strip_prefix(['Z', 'z']).unwrap_or(&name).parse().ok()
}

/// A name in the top 96 bits: the name itself and its length if it is short, or else its hash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NameKey(u128);

const LONGEST_INLINE: usize = 11;
const NODE_MASK: u128 = u32::MAX as u128;

impl NameKey {
    #[inline]
    pub fn new(name: &str) -> NameKey {
        let bytes = name.as_bytes();
        if bytes.len() > LONGEST_INLINE {
            let hash = foldhash::quality::FixedState::default().hash_one(bytes);
            return NameKey(u128::MAX << 120 | u128::from(hash) << 32);
        }
        let text = match (bytes.first_chunk(), bytes.last_chunk()) {
            // Three words that overlap as need be cover any 4 to 11 bytes without a loop.
            (Some(&first), Some(&last)) => {
                let middle = bytes[(bytes.len() - 4).min(4)..].first_chunk().unwrap_or(&last);
                let word = |bytes| u128::from(u32::from_le_bytes(bytes));
                word(first) | word(*middle) << 32 | word(last) >> 8 << 64
            }
            _ => bytes.iter().fold(0, |text, &byte| text << 8 | u128::from(byte)),
        };
        NameKey((bytes.len() as u128 + 1) << 120 | text << 32)
    }
}

/// Names in the order in which they were added.
#[derive(Clone)]
pub(crate) struct NameTable {
    text: String,
    /// Name `node` is `text[bounds[node]..bounds[node + 1]]`.
    bounds: Vec<usize>,
    /// Open addressing, at most half full. A slot is 0, or a key with its node in the low bits.
    slots: Buffer<u128>,
    hasher: RandomState,
    /// The nodes whose names are not canonical, by the canonical spelling.
    respelled: HashMap<String, NodeId, RandomState>,
    /// How many names the slots hold. Most runs never look up those that `append` added.
    indexed: usize,
    /// A copy that has caught up, made when `find` first needs one.
    caught_up: OnceLock<Box<NameTable>>,
    /// The first name that was looked up before that, and its node. It is usually the only one: the head's.
    scanned: OnceLock<(String, Option<NodeId>)>,
    /// Whether some of the names came from a contest file.
    pub has_contest_names: bool,
}

impl Default for NameTable {
    fn default() -> Self {
        NameTable {
            text: String::new(),
            bounds: vec![0],
            slots: Buffer::zeroed(16),
            hasher: RandomState::default(),
            respelled: HashMap::default(),
            indexed: 0,
            caught_up: OnceLock::new(),
            scanned: OnceLock::new(),
            has_contest_names: false,
        }
    }
}

impl NameTable {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn get(&self, node: NodeId) -> &str {
        &self.text[self.bounds[node as usize]..self.bounds[node as usize + 1]]
    }

    /// The node of that name, or else of another spelling of it.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        self.find_exactly(name).or_else(|| self.find_respelled(name, &canonical(name)))
    }

    fn find_respelled(&self, name: &str, canonical: &str) -> Option<NodeId> {
        let plain = (canonical != name).then(|| self.find_exactly(canonical)).flatten();
        plain.or_else(|| self.respelled.get(canonical).copied())
    }

    fn find_exactly(&self, name: &str) -> Option<NodeId> {
        let complete_copy = || {
            let mut copy = Box::new(self.clone());
            copy.catch_up();
            copy
        };
        if self.indexed == self.len() {
            return self.probe(NameKey::new(name), name).ok();
        }

        let scan =
            || (name.to_owned(), (0..self.len() as NodeId).find(|&node| self.get(node) == name));
        match self.scanned.get_or_init(scan) {
            (scanned, node) if scanned == name => *node,
            _ => self.caught_up.get_or_init(complete_copy).probe(NameKey::new(name), name).ok(),
        }
    }

    #[inline]
    pub fn prefetch(&self, key: NameKey) {
        prefetch(&self.slots, self.home(key) & (self.slots.len() - 1));
    }

    /// The node of that name in any spelling, which is added if it is new. `key` must be the name's.
    #[inline]
    pub fn find_or_add(&mut self, key: NameKey, name: &str) -> NodeId {
        if self.indexed < self.len() {
            self.catch_up();
        }
        self.probe(key, name).unwrap_or_else(|free| {
            let canonical = canonical(name);
            self.find_respelled(name, &canonical)
                .unwrap_or_else(|| self.add(key, name, &canonical, free))
        })
    }

    /// The same, but another spelling is another node.
    pub fn find_or_add_exactly(&mut self, name: &str) -> NodeId {
        self.catch_up();
        let key = NameKey::new(name);
        self.probe(key, name).unwrap_or_else(|free| self.add(key, name, &canonical(name), free))
    }

    #[inline]
    fn add(&mut self, key: NameKey, name: &str, canonical: &str, free: usize) -> NodeId {
        let node = self.append(name);
        self.index_next(key, free);
        if canonical != name {
            self.respelled.entry(canonical.to_owned()).or_insert(node);
        }
        node
    }

    /// The pairs of nodes whose names differ only in letter case.
    pub fn case_twins(&self) -> Vec<[NodeId; 2]> {
        if !self.text.contains(char::is_uppercase) {
            return Vec::new();
        }

        // Sorting hashes is several times as quick as a map of the lower-case names.
        let mut lower = String::new();
        let mut hash_of = |node| {
            lower.clear();
            lower.push_str(self.get(node));
            if lower.is_ascii() {
                lower.make_ascii_lowercase()
            } else {
                lower = canonical(&lower).to_lowercase()
            }
            self.hasher.hash_one(&lower)
        };
        let mut hashes: Vec<_> =
            (0..self.len() as NodeId).map(|node| (hash_of(node), node)).collect();
        hashes.sort_unstable();

        let lower = |node| canonical(self.get(node)).to_lowercase();
        let mut twins = Vec::new();
        for (&(hash, node), &(next_hash, next)) in hashes.iter().tuple_windows() {
            if hash == next_hash && lower(node) == lower(next) {
                twins.push([node, next]);
            }
        }
        twins.sort_unstable();
        twins
    }

    /// Adds a canonical name that is known to be new.
    #[inline]
    pub fn append(&mut self, name: &str) -> NodeId {
        self.caught_up.take();
        self.scanned.take();
        self.text.push_str(name);
        self.bounds.push(self.text.len());
        (self.len() - 1) as NodeId
    }

    #[cold]
    fn catch_up(&mut self) {
        for node in self.indexed..self.len() {
            let name = self.get(node as NodeId);
            let key = NameKey::new(name);
            if let Err(free) = self.probe(key, name) {
                self.index_next(key, free);
            }
        }
    }

    #[inline]
    fn index_next(&mut self, key: NameKey, free: usize) {
        self.slots[free] = key.0 | self.indexed as u128;
        self.indexed += 1;
        if self.indexed * 2 > self.slots.len() {
            self.grow();
        }
    }

    #[inline]
    fn home(&self, key: NameKey) -> usize {
        self.hasher.hash_one(key.0) as usize
    }

    /// The node, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, key: NameKey, name: &str) -> Result<NodeId, usize> {
        let slots = &self.slots[..];
        let mut at = self.home(key);
        loop {
            at &= slots.len() - 1;
            let node = slots[at] as NodeId;
            if slots[at] & !NODE_MASK == key.0
                && (name.len() <= LONGEST_INLINE || self.get(node) == name)
            {
                return Ok(node);
            }
            if slots[at] == 0 {
                return Err(at);
            }
            at += 1;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mut grown = Buffer::zeroed(self.slots.len() * 2);
        let (slots, mask) = (&mut grown[..], self.slots.len() * 2 - 1);
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut at = self.home(NameKey(slot & !NODE_MASK)) & mask;
            while slots[at] != 0 {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = grown;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_in_one_byte_stay_apart() {
        let mut names = vec![String::new()];
        for length in 1..40 {
            names.push("a".repeat(length));
            for (at, odd) in (0..length).flat_map(|at| [(at, 'b'), (at, '\0')]) {
                names.push((0..length).map(|index| if index == at { odd } else { 'a' }).collect());
            }
        }
        let mut table = NameTable::default();
        for (node, name) in (0..).zip(&names) {
            assert_eq!(table.find(name), None);
            assert_eq!(table.find_or_add(NameKey::new(name), name), node);
        }
        for (node, name) in (0..).zip(&names) {
            assert_eq!((table.find(name), table.get(node)), (Some(node), name.as_str()));
        }
    }
}
