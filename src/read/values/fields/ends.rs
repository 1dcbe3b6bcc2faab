//! Which two fields hold a link's ends. The test on the data is that they draw on one set of names.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::{Field, Fields, is_default_name};
use crate::model::canonical;
use crate::read::values::figures::{counts_up, is_fraction, is_whole};
use crate::read::values::heading::{SOURCE_WORDS, TARGET_WORDS};
use crate::read::values::names::{kind_of_non_name, may_be_moment};

/// Fields past these are not tried as ends without a name that says so.
const MOST_TRIED: usize = 32;
const END_WORDS: [&[&str]; 2] = [SOURCE_WORDS, TARGET_WORDS];

/// Two ends, and the fields that could have been taken in their place.
pub(super) struct EndChoice {
    pub ends: [usize; 2],
    pub others: Vec<usize>,
}

fn each_pair(sources: &[usize], targets: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    sources.iter().cartesian_product(targets).map(|(&source, &target)| [source, target])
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

    /// Whether it says when each row was measured.
    fn holds_moments(&self) -> bool {
        let moments = self.values.iter().take(MOST_TRIED).filter(|value| may_be_moment(value));
        self.heading.names_a_moment() || 2 * moments.count() > self.values.len().min(MOST_TRIED)
    }

    pub fn holds_fractions(&self) -> bool {
        2 * self.values.iter().filter(|value| is_fraction(value)).count() > self.values.len()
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

        let ends = each_pair(&candidates[0], &candidates[1])
            .filter(|[source, target]| source != target)
            .min_by_key(|&ends| Reverse(merit(ends)))?;
        let others =
            candidates.concat().into_iter().filter(|field| !ends.contains(field)).collect();
        Some(EndChoice { ends, others })
    }

    /// Whether the links between these `ends` join all their names into one network.
    pub fn are_connected(&self, ends: [usize; 2]) -> bool {
        let [sources, targets] = ends.map(|end| self.fields[end].values.iter().copied());
        let mut neighbours = HashMap::<_, Vec<_>>::new();
        for (from, to) in sources.map(canonical).zip(targets.map(canonical)) {
            neighbours.entry(from.clone()).or_default().push(to.clone());
            neighbours.entry(to).or_default().push(from);
        }

        let mut waiting: Vec<_> = neighbours.keys().take(1).cloned().collect();
        let has_names = neighbours.len() > 2;
        while let Some(name) = waiting.pop() {
            waiting.extend(neighbours.remove(&name).unwrap_or_default());
        }
        has_names && neighbours.is_empty()
    }

    /// The ends where names do not settle them. `latency` is the field for that, if it is known.
    pub(super) fn ends_by_values(
        &self,
        named: &[Vec<usize>; 2],
        latency: Option<usize>,
    ) -> Option<EndChoice> {
        let may_be_end = |&index: &usize| {
            let field = &self.fields[index];
            Some(index) != latency
                && !field.values.is_empty()
                && !field.heading.is_detail()
                && !field.heading.is_a_statistic()
                && !field.holds_moments()
        };
        let mut free: Vec<_> = (0..self.fields.len()).filter(may_be_end).take(MOST_TRIED).collect();
        let is_fraction = |field: usize| self.fields[field].holds_fractions();
        for is_unlikely in [&is_fraction as &dyn Fn(usize) -> bool, &|field| self.is_index(field)] {
            if free.iter().filter(|&&field| !is_unlikely(field)).count() >= 2 {
                free.retain(|&field| !is_unlikely(field));
            }
        }

        let [sources, targets] =
            named.each_ref().map(|named| if named.is_empty() { &free } else { named });
        let is_in_order = |&[source, target]: &[usize; 2]| {
            source < target || (source != target && sources != targets)
        };

        let pairs: Vec<_> = each_pair(sources, targets)
            .filter(is_in_order)
            .map(|ends| (ends, self.shared_names(ends)))
            .collect();
        let most_shared = pairs.iter().map(|&(_, shared)| shared).max()?;
        let merit = |&(ends, shared): &_| self.merit(ends, [shared, most_shared], latency);
        let (ends, _) = pairs.into_iter().min_by_key(|pair| Reverse(merit(pair)))?;

        // Unless a field is named as the latency, the figures after the ends may be it.
        let is_rival = |&field: &usize| match latency {
            _ if ends.contains(&field) => false,
            Some(_) => !self.has_only_default_names() || field < ends[0],
            None => field < ends[0],
        };
        let is_told_apart = self.fields.iter().any(|field| !field.name.is_empty());
        let others = if is_told_apart { free } else { (0..ends[0]).collect() };
        let others = others.into_iter().filter(|&field| Some(field) != latency);
        Some(EndChoice { ends, others: others.filter(is_rival).collect() })
    }

    /// Whether two fields that no name marks as `ends` could as well be two properties of a measurement,
    /// such as its region and its provider. It `is_all_guessed` if no name points to a latency either.
    pub(super) fn are_unlikely_ends(&self, ends: [usize; 2], is_all_guessed: bool) -> bool {
        let [source, target] = ends.map(|end| &self.fields[end]);
        let others = || {
            (0..self.fields.len())
                .filter(|field| !ends.contains(field))
                .map(|field| &self.fields[field])
        };
        let is_series = others().any(Field::holds_moments);
        let has_rival = others().any(|field| field.holds_words() && !field.heading.is_detail());
        let is_first = !self.fields[..ends[0]].iter().any(Field::holds_words);
        let is_star = is_first && source.names().len() == 1;
        let are_unlike = source.holds_words() != target.holds_words();
        self.shared_names(ends) == 0
            && (is_series || (!is_star && (has_rival || are_unlike || is_all_guessed)))
    }

    /// Whether words stand both between the ends and beside them, as where spaces have cut `New York`.
    pub fn may_have_split_names(&self, ends: [usize; 2], latency: Option<usize>) -> bool {
        let is_word = |field: &Field| {
            field.holds_words()
                && field.values.iter().any(|value| kind_of_non_name(value).is_none())
        };
        let before_latency = &self.fields[..latency.unwrap_or(usize::MAX).min(self.fields.len())];
        let words: Vec<_> = before_latency
            .iter()
            .positions(is_word)
            .filter(|field| !ends.contains(field))
            .collect();
        words.len() > 1 && words.iter().any(|field| (ends[0]..ends[1]).contains(field))
    }

    /// The reasons to take two fields as the ends, the weightiest first. Of pairs that are as good,
    /// the first is taken.
    fn merit(
        &self,
        ends: [usize; 2],
        [shared, most_shared]: [usize; 2],
        latency: Option<usize>,
    ) -> [bool; 9] {
        let [source, target] = ends.map(|field| &self.fields[field]);
        let links = source.values.iter().zip(&target.values).filter(|(from, to)| from != to);
        let are_apart = 2 * links.count() >= source.values.len();
        let are_alike = shared > 0 || source.holds_words() == target.holds_words();
        let are_words = source.holds_words() && target.holds_words();
        let figures_after = (ends[1] + 1..self.fields.len()).find(|&field| {
            latency.map_or_else(|| self.fields[field].may_be_latency(), |known| known == field)
        });
        let [source_varies, target_varies] = [source, target].map(|end| end.names().len() > 1);
        let is_star = !source_varies && target_varies;

        // Small numbers are shared by chance, so sharing most is not enough to win.
        let are_linked = match latency {
            Some(_) if most_shared > 0 => 2 * shared > most_shared,
            _ => shared > 0 || is_star,
        };
        let is_plain_list = ends == [0, 1] && self.fields.len() == 3 && figures_after.is_some();

        [
            is_plain_list || (are_apart && are_alike),
            are_words && shared > 0 && are_linked,
            figures_after.is_some(),
            are_words,
            !latency.is_some_and(|field| (ends[0]..ends[1]).contains(&field)),
            ends[0] + 1 == ends[1] || (latency.is_some() && are_linked),
            source_varies || target_varies,
            are_linked,
            are_words && !are_linked && figures_after == Some(ends[1] + 1),
        ]
    }

    /// Whether a field numbers the rows, as pandas, R and spreadsheets do.
    pub(super) fn is_index(&self, index: usize) -> bool {
        let field = &self.fields[index];
        if self.fields.iter().all(|field| field.name.is_empty()) {
            // A chain's first end counts up too, but then it shares its names with the second.
            return index == 0
                && self.fields.len() > 3
                && field.values.len() > 1
                && counts_up(field.values.iter().copied())
                && self.shared_names([1, 2]) > self.shared_names([0, 1]);
        }

        let is_named_so = field.name.is_empty()
            || field.name.starts_with("Unnamed")
            || field.heading.is(&["index", "id", "row", "no"]);
        is_named_so
            && (self.fields.len() > 3 || !self.has_only_default_names())
            && field.values.iter().all(|value| is_whole(value))
            && field.names().len() == field.values.len()
    }

    pub(super) fn has_only_default_names(&self) -> bool {
        self.fields.iter().all(|field| is_default_name(field.name))
    }
}
