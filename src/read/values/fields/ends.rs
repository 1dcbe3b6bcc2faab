//! Which two fields hold a link's ends. The test on the data is that they draw on one set of names.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Field, Fields, is_default_name};
use crate::model::network::canonical;
use crate::read::values::figures::{counts_up, is_entry, is_fraction, is_whole};
use crate::read::values::heading::{SOURCE_WORDS, TARGET_WORDS};

/// Fields past these are not tried as ends without a name that says so.
const MOST_TRIED: usize = 32;
const END_WORDS: [&[&str]; 2] = [SOURCE_WORDS, TARGET_WORDS];

/// Two ends, and the fields that could have been taken in their place.
pub(super) struct EndChoice {
    pub ends: [usize; 2],
    pub others: Vec<usize>,
}

impl Field<'_> {
    fn names(&self) -> HashSet<Cow<'_, str>> {
        self.values.iter().map(|value| canonical(value)).collect()
    }

    /// Whether its name says that it is the source (end 0) or the target (end 1).
    fn is_named_as(&self, end: usize) -> bool {
        self.heading.has(END_WORDS[end])
            && !self.heading.has(END_WORDS[1 - end])
            && !self.heading.is_detail()
    }

    fn holds_fractions(&self) -> bool {
        2 * self.values.iter().filter(|value| is_fraction(value)).count() > self.values.len()
    }

    /// Whether it numbers the rows, as pandas, R and spreadsheets do.
    pub(super) fn is_index(&self) -> bool {
        let is_distinct = self.values.iter().all(|value| is_whole(value))
            && self.names().len() == self.values.len();
        is_distinct
            && (self.name.is_empty()
                || self.name.starts_with("Unnamed")
                || self.heading.is(&["index", "id", "row", "no"]))
    }
}

impl Fields<'_> {
    /// Whether a field is called `source`, `from` or the like, and another `target` or `to`.
    pub fn has_exact_ends(&self) -> bool {
        END_WORDS.iter().all(|words| self.fields.iter().any(|field| field.heading.is(words)))
    }

    /// The same, where the names may be longer, as `src_region` is.
    pub fn has_named_ends(&self) -> bool {
        (0..2).all(|end| self.fields.iter().any(|field| field.is_named_as(end)))
    }

    /// The percentage of the two fields' names that both of them have.
    pub fn shared_names(&self, [first, second]: [usize; 2]) -> usize {
        let (first, second) = (self.fields[first].names(), self.fields[second].names());
        (100 * first.intersection(&second).count()).div_ceil(first.union(&second).count().max(1))
    }

    /// The candidates for each end: the field that the user gave, or else those named as that end.
    pub(super) fn named_as_ends(
        &self,
        given: [Option<usize>; 2],
        taken: &[usize],
    ) -> [Vec<usize>; 2] {
        [0, 1].map(|end| {
            let free = (0..self.fields.len()).filter(|field| !taken.contains(field));
            let named = free.filter(|&field| self.fields[field].is_named_as(end)).take(MOST_TRIED);
            given[end].map_or_else(|| named.collect(), |field| vec![field])
        })
    }

    /// The best pair of `candidates`, each of which is named as an end. Of `cloud` and `region`,
    /// the one that tells more nodes apart is taken.
    pub(super) fn best_named_ends(&self, candidates: &[Vec<usize>; 2]) -> Option<EndChoice> {
        let merit = |ends: [usize; 2]| {
            let [source, target] = ends.map(|field| &self.fields[field]);
            let exact = usize::from(source.heading.is(SOURCE_WORDS))
                + usize::from(target.heading.is(TARGET_WORDS));
            let are_alike =
                source.heading.without(SOURCE_WORDS) == target.heading.without(TARGET_WORDS);
            let are_names = !source.holds_fractions() && !target.holds_fractions();
            let node_count = source.names().union(&target.names()).count();
            (exact == 2, are_names, are_alike, self.shared_names(ends) > 0, node_count)
        };
        let pairs = candidates[0]
            .iter()
            .flat_map(|&source| candidates[1].iter().map(move |&target| [source, target]));
        let ends = pairs
            .filter(|[source, target]| source != target)
            .min_by_key(|&ends| Reverse(merit(ends)))?;
        let others =
            candidates.concat().into_iter().filter(|field| !ends.contains(field)).collect();
        Some(EndChoice { ends, others })
    }

    /// The ends under a header that names one of them at most.
    pub(super) fn ends_by_values(
        &self,
        named: &[Vec<usize>; 2],
        taken: &[usize],
    ) -> Option<EndChoice> {
        let may_be_end = |index: &usize| {
            let field = &self.fields[*index];
            !taken.contains(index) && !field.values.is_empty() && !field.heading.is_detail()
        };
        let mut free: Vec<_> = (0..self.fields.len()).filter(may_be_end).take(MOST_TRIED).collect();
        for is_unlikely in [Field::is_index, Field::holds_fractions] {
            let likely: Vec<_> =
                free.iter().copied().filter(|&field| !is_unlikely(&self.fields[field])).collect();
            if likely.len() >= 2 {
                free = likely;
            }
        }
        let [sources, targets] =
            named.each_ref().map(|named| if named.is_empty() { &free } else { named });
        let is_in_order = |&[source, target]: &[usize; 2]| {
            source < target || (source != target && sources != targets)
        };
        let pairs =
            sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target]));
        let pairs: Vec<_> =
            pairs.filter(is_in_order).map(|ends| (ends, self.shared_names(ends))).collect();
        let most_shared = pairs.iter().map(|&(_, shared)| shared).max()?;
        // Small numbers are shared by chance, so of the pairs that share enough, the first is taken.
        let merit = |&(ends, shared): &([usize; 2], usize)| {
            let [source, target] = ends.map(|field| &self.fields[field]);
            let links = source.values.iter().zip(&target.values).filter(|(from, to)| from != to);
            let are_apart = 2 * links.count() >= source.values.len();
            let are_together = !taken.iter().any(|field| (ends[0]..ends[1]).contains(field));
            let are_alike = shared > 0 || source.holds_words() == target.holds_words();
            let precede_latency = taken.iter().all(|&field| field > ends[1]);
            (are_apart, are_together, are_alike, precede_latency, 2 * shared > most_shared)
        };
        let (ends, _) = pairs.into_iter().min_by_key(|pair| Reverse(merit(pair)))?;
        Some(EndChoice {
            ends,
            others: free.into_iter().filter(|field| !ends.contains(field)).collect(),
        })
    }

    /// The ends in a table with no header: two columns side by side, with the latency after them.
    /// They are the first two, unless the data show that something else comes first.
    pub fn ends_by_position(&self) -> [usize; 2] {
        let column = |index: usize| self.fields.get(index);
        let has_figures = |index| column(index).is_some_and(Field::holds_figures);
        let shared = |first: usize| self.shared_names([first, first + 1]);
        let are_words =
            |first: usize| (first..first + 2).all(|index| self.fields[index].holds_words());
        let mut starts =
            (0..self.fields.len().min(MOST_TRIED)).filter(|&first| has_figures(first + 2));
        let Some(mut first) = starts.next() else { return [0, 1] };
        if !are_words(first) && has_figures(first + 3) {
            let leading = &self.fields[first].values;
            let is_index = leading.len() > 1 && counts_up(leading.iter().copied());
            let has_a_word = !self.fields[first + 2].values.iter().all(|value| is_entry(value));
            let may_be_other = is_index || (leading.len() > 2 && shared(first) == 0);
            first += usize::from(
                (may_be_other && shared(first + 1) > shared(first)) || (is_index && has_a_word),
            );
        }
        if first > 0
            && shared(0) > shared(first)
            && !counts_up(self.fields[0].values.iter().copied())
        {
            [0, 1]
        } else {
            [first, first + 1]
        }
    }

    pub(super) fn has_only_default_names(&self) -> bool {
        self.fields.iter().all(|field| is_default_name(field.name))
    }
}
