//! The known mistakes that would explain a program's outputs. A mistake is dropped at the first output
//! that it would not have given.

use itertools::Itertools;

use super::case::Case;
use super::mistakes::{MISTAKES, UNREACHED, right_answer, right_costs};
use super::ties::Ties;

const GREATEST_ANSWER: i64 = 198_783;
const SMALL_NUMBERS: &str =
    "has numbers or an \"infinity\" that are too small, though an answer can reach 198,783";

/// A program that passes over the nodes that seem unreached never prints its infinity, so these are tried.
const USUAL_INFINITIES: [i64; 12] = [
    9_999, 10_000, 16_191, 20_000, 30_000, 32_767, 50_000, 65_535, 99_999, 100_000, 131_072,
    150_000,
];
/// No program that is otherwise right has a smaller infinity.
const LEAST_INFINITY: i64 = 999;

/// The answers that one program could give, which are several where ties are left open.
type Answers = Box<dyn for<'c> Fn(&'c Case) -> Box<dyn Iterator<Item = i64> + 'c>>;

/// One way to write a known mistake.
pub(super) struct Suspect {
    pub description: &'static str,
    answers: Answers,
}

impl Suspect {
    fn gives(&self, case: &Case, printed: i64) -> bool {
        // Where a node is not reached, a program prints its own infinity, whatever that is.
        let is_infinite = |answer| answer >= i64::from(UNREACHED) && printed > GREATEST_ANSWER;
        (self.answers)(case).any(|answer| answer == printed || is_infinite(answer))
    }

    pub fn is_wrong_on(&self, case: &Case) -> bool {
        (self.answers)(case).next() != Some(right_answer(case).into())
    }
}

pub(super) struct Suspects(Vec<Suspect>);

impl Suspects {
    /// Those that would have given the `output`, which must be a wrong one.
    pub fn of(case: &Case, output: &str) -> Suspects {
        let printed = as_number(output).unwrap_or(0);
        let mut suspects = Suspects(of_logic().chain(of_small_numbers(case, printed)).collect());
        suspects.keep_those_that_give(case, output);
        suspects
    }

    pub fn keep_those_that_give(&mut self, case: &Case, output: &str) {
        let printed = as_number(output);
        self.0.retain(|suspect| printed.is_some_and(|printed| suspect.gives(case, printed)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One way to write each mistake that is left.
    pub fn distinct(&self) -> impl Iterator<Item = &Suspect> {
        self.0.iter().unique_by(|suspect| suspect.description)
    }
}

fn as_number(output: &str) -> Option<i64> {
    output.trim_ascii().parse().ok()
}

/// Each of the [`MISTAKES`], by a program that keeps lists of contacts and by one that keeps a matrix.
fn of_logic() -> impl Iterator<Item = Suspect> {
    MISTAKES.iter().cartesian_product([false, true]).map(|(mistake, has_matrix)| Suspect {
        description: mistake.description,
        answers: Box::new(move |case| {
            let case = if has_matrix { case.with_sorted_contacts() } else { case.clone() };
            Box::new(Ties::all().map(move |ties| (mistake.answer)(&case, ties).into()))
        }),
    })
}

/// The programs that find the best routes, but cannot hold their costs. One of them may have `printed`
/// its infinity for that `case`, with a lag added or taken off.
fn of_small_numbers(case: &Case, printed: i64) -> impl Iterator<Item = Suspect> {
    let lags = case.lags.iter().map(|&lag| i64::from(lag));
    let seen = lags.flat_map(move |lag| [printed.saturating_sub(lag), printed.saturating_add(lag)]);
    let infinities = seen.chain(USUAL_INFINITIES).unique();
    let infinities =
        infinities.filter(|infinity| (LEAST_INFINITY..=GREATEST_ANSWER).contains(infinity));

    let capped = infinities.flat_map(|infinity| {
        [
            by_each_node(move |cost, lag| cost.min(infinity) + lag),
            by_each_node(move |cost, lag| (cost + lag).min(infinity)),
            by_each_node(move |cost, lag| (cost + 2 * lag).min(infinity) - lag),
            by_each_node(move |cost, lag| if cost < infinity { cost + lag } else { 0 }),
        ]
    });
    let in_16_bits: [fn(i64) -> i64; 2] =
        [|number| (number as i16).into(), |number| (number as u16).into()];
    let wrapped = in_16_bits.into_iter().flat_map(|wrap| {
        [
            by_each_node(move |cost, lag| wrap(cost) + lag),
            by_each_node(move |cost, lag| wrap(cost + lag)),
            with_small_numbers(move |case| wrap(right_answer(case).into())),
        ]
    });
    capped.chain(wrapped)
}

/// The answer is the greatest `time` of any node, from the cost of the node's best route and its lag.
fn by_each_node(time: impl Fn(i64, i64) -> i64 + 'static) -> Suspect {
    with_small_numbers(move |case| {
        let nodes = right_costs(case).into_iter().zip(&case.lags);
        nodes.map(|(cost, &lag)| time(cost.into(), lag.into())).max().unwrap_or(0)
    })
}

fn with_small_numbers(answer: impl Fn(&Case) -> i64 + 'static) -> Suspect {
    let answers: Answers = Box::new(move |case| Box::new(std::iter::once(answer(case))));
    Suspect { description: SMALL_NUMBERS, answers }
}
