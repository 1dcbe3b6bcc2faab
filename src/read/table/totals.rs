//! Rows and columns of totals. A line is one only if its label says so, or if its figures are the
//! others' sums or means far more exactly than coarse figures would be by luck.

use crate::model::common_divisor;
use crate::read::text::Cell;
use crate::read::values::{has_mark, is_entry, is_gap, is_missing, is_zero, value_of};
use crate::support::loosely;

/// So many lines at the end of a matrix are tested, on so many of their figures.
const MOST_TOTALS: usize = 4;
const MOST_TESTED: usize = 40;
/// An agreement counts if luck would give it less often than once in so many tables.
const LEAST_ODDS: f64 = 10_000.0;

const WORDS: &[&str] = &[
    "total",
    "totals",
    "grandtotal",
    "sum",
    "average",
    "avg",
    "mean",
    "median",
    "all",
    "min",
    "max",
    "std",
    "count",
];
/// These are totals only where the figures agree, as a host is likelier to have such a name.
const FOREIGN_WORDS: &[&str] = &[
    "totaal",
    "totale",
    "totalt",
    "summe",
    "summa",
    "suma",
    "soma",
    "somme",
    "gesamt",
    "razem",
    "mittel",
    "mittelwert",
    "durchschnitt",
    "gemiddelde",
    "moyenne",
    "media",
    "promedio",
    "srednia",
    "итого",
    "среднее",
    "合計",
    "合计",
    "平均",
];

fn is_among(words: &[&str], label: &str) -> bool {
    label.len() < 24 && words.contains(&loosely(label).as_str())
}

pub(crate) fn is_word_for_total(label: &str) -> bool {
    is_among(WORDS, label)
}

fn may_name_total(label: &str) -> bool {
    is_word_for_total(label) || is_among(FOREIGN_WORDS, label)
}

/// The first filled cell of the `row`, if it is a word for a total in any language.
pub(crate) fn label_of_total<'r>(row: &'r [Cell]) -> Option<&'r str> {
    row.iter().map(Cell::text).find(|text| !text.is_empty()).filter(|label| may_name_total(label))
}

/// Whether `total` is the sum or the mean of `parts`, to as many places as it is written with. A
/// whole number must be exact, unless it `may_be_rounded`.
pub(crate) fn sums_up(total: &str, parts: impl Iterator<Item = f64>, may_be_rounded: bool) -> bool {
    let mut sum = 0.0;
    let mut counts = [0.0; 2];
    for part in parts {
        sum += part;
        // A mean may count the zeros or not.
        counts = [counts[0] + 1.0, counts[1] + f64::from(part > 0.0)];
    }

    let Some(value) = value_of(total).map(|time| time.to_f64()) else { return sum == 0.0 };
    let fraction = total.split_once(['.', ',']).map_or("", |(_, fraction)| fraction);
    let places = fraction.bytes().take_while(u8::is_ascii_digit).count().min(9) as i32;
    let tolerance = match has_mark(total) {
        true => 0.5 * 10f64.powi(-places) + value / 1000.0,
        false => 0.5 * f64::from(may_be_rounded),
    };

    let summaries = [sum, sum / counts[0], sum / counts[1]];
    summaries.iter().any(|summary| (summary - value).abs() <= tolerance)
}

/// A matrix's rows or its columns, each of which is a line here.
pub(super) struct Lines<'l> {
    /// A label for each line, or none at all.
    pub labels: &'l [&'l str],
    /// The labels of the lines that cross them, which may be empty.
    pub across: &'l [&'l str],
    /// The cell of a line at a position across it, if that was kept.
    pub cell: &'l dyn Fn(usize, usize) -> Option<&'l str>,
    /// Whether only a label together with the figures can show a total.
    pub is_plain: bool,
}

impl Lines<'_> {
    /// Whether each line is a total.
    pub fn totals(&self) -> Vec<bool> {
        let count = self.labels.len();
        let first = (count.saturating_sub(MOST_TOTALS).max(2)..count)
            .find(|&first| (first..count).all(|line| self.is_total_of(line, first)));
        let is_called_so = |line: usize| {
            let is_unlike_node =
                || !self.is_like_node(line) && (!self.is_plain || self.own_cell(line).is_some());
            is_word_for_total(self.labels[line]) && is_unlike_node()
        };
        (0..count)
            .map(|line| first.is_some_and(|first| line >= first) || is_called_so(line))
            .collect()
    }

    /// The cell where a line crosses the one of its own label, or else of its own position.
    fn own_cell(&self, line: usize) -> Option<(usize, &str)> {
        let position =
            |line: usize| self.across.iter().position(|&label| label == self.labels[line]);
        let by_position = || {
            (line < self.across.len() && position(self.labels.len() / 2).is_none()).then_some(line)
        };
        let own = position(line).or_else(by_position)?;
        Some((own, (self.cell)(line, own).unwrap_or_default()))
    }

    fn has_empty_diagonal(&self) -> bool {
        self.own_cell(0).is_some_and(|(_, cell)| is_gap(cell))
    }

    /// Whether its own cell is as a node's is: a gap, or else the least of its figures.
    fn is_like_node(&self, line: usize) -> bool {
        let Some((own, cell)) = self.own_cell(line) else { return false };
        let others = (0..self.across.len()).filter(|&position| position != own).take(MOST_TESTED);
        let mut others = others.filter_map(|position| value_of((self.cell)(line, position)?));
        is_gap(cell)
            || (!self.has_empty_diagonal() && others.all(|other| value_of(cell) < Some(other)))
    }

    /// Whether `line` sums up the lines before `first`.
    fn is_total_of(&self, line: usize, first: usize) -> bool {
        let own = self.own_cell(line).map(|(_, cell)| cell);
        let is_like_node = self.is_like_node(line);
        if is_entry(self.labels[line])
            || own.is_some_and(is_zero)
            || (is_like_node && !own.is_some_and(is_missing))
        {
            return false;
        }

        let parts = |position| {
            (0..first)
                .filter_map(move |part| Some(value_of((self.cell)(part, position)?)?.to_f64()))
        };
        let tested = (0..self.across.len().min(MOST_TESTED))
            .filter(|&position| !self.labels[first..].contains(&self.across[position]))
            .filter_map(|position| Some((position, (self.cell)(line, position)?)));
        // The mean of equal figures looks like one more node, unless its own cell shows otherwise.
        let is_new_figure = |(position, total)| {
            value_of(total).is_some_and(|total| parts(position).all(|part| part != total.to_f64()))
        };
        let count = tested.clone().filter(|&(_, total)| !is_gap(total)).count();
        let agrees = |(position, total)| sums_up(total, parts(position), !is_like_node);
        if count < 2 || !tested.clone().all(agrees) {
            return false;
        }

        let is_labelled_so = may_name_total(self.labels[line]);
        let breaks_diagonal = own.is_some() && !is_like_node && self.has_empty_diagonal();
        let is_beyond_luck = || {
            let odds =
                std::iter::repeat_n(self.odds_against_one_match(line), count).product::<f64>();
            tested.clone().any(is_new_figure) && odds > LEAST_ODDS
        };
        is_labelled_so || (!self.is_plain && (breaks_diagonal || is_beyond_luck()))
    }

    /// About the odds against one figure being a sum or a mean by luck. They grow with the count of
    /// values that figures as coarse as those up to `line` can take.
    fn odds_against_one_match(&self, line: usize) -> f64 {
        let cells = (0..=line).rev().take(MOST_TESTED).flat_map(|line| {
            (0..self.across.len().min(MOST_TESTED))
                .filter_map(move |position| (self.cell)(line, position))
        });
        let values =
            cells.filter_map(|cell| Some(value_of(cell)?.billionths())).filter(|&value| value > 0);
        let (step, least, most) = values.fold((0, u128::MAX, 0), |(step, least, most), value| {
            (common_divisor(value, step), least.min(value), most.max(value))
        });
        // Three summaries are tried, so there are three chances.
        ((most.saturating_sub(least) / step.max(1)) as f64 / 3.0).max(1.5)
    }
}
