//! The sentences that say how good a plan is. None claims more than was proved.

use super::number::with_unit;
use crate::clustershell::ClushTimes;
use crate::model::{PlanNode, RackLoss, Time, TimeUnit};
use crate::result::Solution;
use crate::support::{counted, short_name};

/// ", sends for 60", unless the node spends no time on that.
pub(super) fn sending(node: PlanNode) -> String {
    if node.sending() == Time::ZERO {
        String::new()
    } else {
        format!(", sends for {}", node.sending())
    }
}

/// "20 (12.5%)": how far `time` is past `base`.
pub(super) fn excess(time: Time, base: Time, unit: Option<TimeUnit>) -> String {
    let over = with_unit(time.saturating_sub(base), unit);
    match percent_over(time, base) {
        Some(percent) => format!("{over} ({percent})"),
        None => over,
    }
}

/// "12.5%", unless `base` is 0. The share is rounded up, so it is never 0 for a longer `time`.
pub(super) fn percent_over(time: Time, base: Time) -> Option<String> {
    if base == Time::ZERO {
        return None;
    }
    let thousandths = (time.saturating_sub(base).billionths() * 1000).div_ceil(base.billionths());
    Some(format!("{}.{}%", thousandths / 10, thousandths % 10))
}

/// ", 1.85 times as long", unless the plan takes no time.
pub(super) fn times_as_long(time: Time, plan: Time) -> String {
    if plan == Time::ZERO {
        String::new()
    } else {
        format!(", {:.2} times as long", time.to_f64() / plan.to_f64())
    }
}

pub(super) fn unproved(time: Time, lower_bound: Time, unit: Option<TimeUnit>) -> String {
    let bound = with_unit(lower_bound, unit);
    let gap = excess(time, lower_bound, unit);
    format!("the lower bound is {bound}, a gap of {gap}")
}

/// A claim about a percentile of some measurements is not one about the network itself.
pub(super) fn on_figures(percentile: Option<Time>) -> String {
    match percentile {
        Some(percentile) => format!(" on the figures at percentile {percentile}"),
        None => String::new(),
    }
}

/// The time under clush, if the plan was made for clush, and then the headline.
pub(super) fn times(solution: &Solution) -> Vec<String> {
    solution.describe_clush().into_iter().chain([headline(solution)]).collect()
}

pub(super) fn headline(solution: &Solution) -> String {
    let unit = solution.plan().network().unit();
    let time = with_unit(solution.round_time(), unit);
    let figures = on_figures(solution.plan().network().origin().percentile);
    let Some(claim) = solution.claim() else { return format!("Round time {time}{figures}.") };

    let scope = scope(claim.limits_name, solution.round_time_after_a_loss());
    match (gap(solution), solution.round_time_after_a_loss()) {
        // The plan was chosen for its time under clush, so a gap in round time says nothing about its
        // quality, and the model's round after a loss would be taken for a promise.
        (Some(_), _) | (_, Some(_)) if solution.under_clush().is_some() => {
            format!("Round time {time} in the model{figures}.")
        }
        (Some(gap), _) if claim.is_compromise => {
            format!("Round time {time}, slower than the best found{figures}; {gap}.")
        }
        (Some(gap), _) => format!("Round time {time}, the best found{figures}; {gap}."),
        (None, Some(after)) if !solution.is_optimal() || after > solution.round_time() => format!(
            "Round time {time}, and {} after a loss. The longer of the two is the best possible{scope}{figures}.",
            with_unit(after, unit)
        ),
        (None, _) => format!("Round time {time}, the best possible{scope}{figures}."),
    }
}

/// How far the plan may be from the best, unless it is proved to be the best.
fn gap(solution: &Solution) -> Option<String> {
    let claim = solution.claim()?;
    if solution.is_optimal() || solution.has_best_standbys() {
        return None;
    }
    let time = solution.round_time().max(solution.round_time_after_a_loss().unwrap_or_default());
    let gap = unproved(time, claim.lower_bound, solution.plan().network().unit());
    Some(if time > solution.round_time() { gap + " after a loss" } else { gap })
}

/// For a plan that clush is to run, the time after a loss is a time under clush.
pub(super) fn describe_loss(
    in_model: Time,
    clush: Option<ClushTimes>,
    unit: Option<TimeUnit>,
) -> String {
    match clush.map(|times| times.after_a_loss) {
        Some(Some(time)) => format!("After the worst loss, expect about {}.", roughly(time, unit)),
        Some(None) => {
            format!(
                "After the worst loss, the round takes {} in the model.",
                with_unit(in_model, unit)
            )
        }
        None => format!("After the worst loss, the round takes {}.", with_unit(in_model, unit)),
    }
}

pub(super) fn describe_rack_loss(loss: &RackLoss) -> String {
    match &loss.rack {
        Some(rack) => {
            let hosts = counted(loss.cut_off, "host");
            format!("Losing rack {} would cut off {hosts} outside it.", short_name(rack))
        }
        None => "Losing any one rack but the head's would cut off 0 hosts outside it.".to_owned(),
    }
}

/// The plans that a claim is about: " within the fan-out", " with standbys", both or neither.
pub(super) fn scope(limits: Option<&str>, after_a_loss: Option<Time>) -> String {
    let standbys = if after_a_loss.is_some() { " with standbys" } else { "" };
    limits.map_or(standbys.to_owned(), |limits| format!("{standbys} within {limits}"))
}

pub(super) fn fewest_claim(is_proved: bool) -> &'static str {
    if is_proved { "the fewest possible" } else { "the fewest found" }
}

/// Rounds an estimate to four significant figures, or to a whole number if it has more digits than
/// that.
pub(super) fn roughly(time: Time, unit: Option<TimeUnit>) -> String {
    let digits = time.billionths().max(1).ilog10() + 1;
    let step = 10u128.pow(digits.saturating_sub(4).min(9));
    with_unit(Time::from_billionths((time.billionths() + step / 2) / step * step), unit)
}

pub(super) fn describe_clush(times: Option<ClushTimes>, unit: Option<TimeUnit>) -> Option<String> {
    let times = times?;
    let plan = roughly(times.plan?, unit);
    let star = match times.star {
        Some(time) => format!("; with no tree, {}", roughly(time, unit)),
        None => String::new(),
    };
    Some(format!("Under clush, expect about {plan}{star}."))
}

/// An installed file is used for every call of clush, and slows the small ones.
pub(super) fn describe_small_calls(times: Option<ClushTimes>) -> Option<String> {
    Some(format!("Below about {} targets, skip the tree with `-R ssh`.", times?.pays_from?))
}

impl Solution<'_> {
    /// One line with [`Solution::clush_time`] and [`Solution::clush_star_time`], if they are given.
    pub fn describe_clush(&self) -> Option<String> {
        describe_clush(self.under_clush(), self.plan().network().unit())
    }

    /// One line on how far from optimal the plan might be, unless it is proved optimal or was chosen
    /// for its time under clush.
    pub fn describe_gap(&self) -> Option<String> {
        if self.under_clush().is_some() {
            return None;
        }
        gap(self).map(|gap| format!("not proved optimal: {gap}"))
    }

    /// One line on how long a tree filled in file order up to the fan-out limits would take, if
    /// there are limits and the network has that tree's links.
    pub fn describe_gain(&self) -> Option<String> {
        if self.under_clush().is_some() {
            return None;
        }
        let time = self.time_in_file_order()?;
        let ratio = times_as_long(time, self.round_time());
        let time = with_unit(time, self.plan().network().unit());
        Some(format!("A tree filled in file order would take {time}{ratio}."))
    }

    /// One line with [`Solution::round_time_after_a_loss`], if the plan has standbys.
    pub fn describe_standbys(&self) -> Option<String> {
        let time = self.round_time_after_a_loss()?;
        let unit = self.plan().network().unit();
        (!self.plan().standbys.is_empty()).then(|| {
            format!("Every relay has a standby. {}", describe_loss(time, self.under_clush(), unit))
        })
    }

    /// A few sentences on [`Solution::replays`], if there are any: the median, the worst file, the files that
    /// lack a link, and how the star fared.
    pub fn describe_replays(&self) -> Option<String> {
        super::replays::describe(self.replays_in_full(), self.plan().network().unit())
    }

    /// One line on what was read: the format, nodes, links, head and kind of figures.
    pub fn describe_input(&self) -> String {
        self.plan().network().describe(self.plan().head_id())
    }
}
