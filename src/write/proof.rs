//! Why no plan is quicker: the last node's best route, as a sum to check by hand.

use std::io::{self, Write};

use super::number::with_unit;
use super::verdict::scope;
use crate::model::{Claim, PlanNode, QuickestRoutes, Round, Time};
use crate::result::Solution;
use crate::support::{counted, route, split_route};

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    if round.node_count() == 1 {
        return writeln!(out, "No plan is quicker: there is no other node to ask.");
    }
    let Some(&Claim { lower_bound, any_head, limits_name, ref routes, .. }) = solution.claim()
    else {
        return write_last_route("", round, out);
    };

    if solution.claim().is_some_and(|claim| claim.is_compromise) {
        let bound = with_unit(lower_bound, round.network().unit());
        let opening = format!(
            "A quicker plan was passed over to keep this one. No plan takes less than {bound}.\n"
        );
        return write_last_route(&opening, round, out);
    }

    let best = if any_head { "No plan is quicker, from any head." } else { "No plan is quicker." };
    let unlimited = match routes {
        QuickestRoutes::Taken => return write_best_route(best, round, out),
        // In another plan that is as quick, the last node to answer may be one that has a quicker route.
        QuickestRoutes::PassedOver(quickest) => {
            let claim = format!("{best}\nSuppose that every node had its quickest route.");
            return write_best_route(&claim, &Round::play(quickest), out);
        }
        QuickestRoutes::Relaxed(unlimited) => unlimited,
    };

    let unlimited = Round::play_without_sending(unlimited);
    let limits = scope(limits_name, solution.round_time_after_a_loss());
    let bound = with_unit(lower_bound, round.network().unit());
    let claim = match (solution.is_optimal(), lower_bound == unlimited.round_time()) {
        (true, true) => "No plan is quicker.".to_owned(),
        (true, false) => {
            format!("No plan{limits} is quicker: the search ruled them all out.")
        }
        (false, _) => {
            format!("A quicker plan{limits} may exist, but none takes less than {bound}.")
        }
    };

    if round.network().has_send_times() {
        write_last_route(&format!("{claim}\n"), round, out)?;
        let no_limit = if limits_name.is_none() { "" } else { " and there were no limit" };
        let time = with_unit(unlimited.round_time(), round.network().unit());
        return writeln!(
            out,
            "\nIf sending took no time{no_limit}, the best round would take {time}."
        );
    }

    // A choice of head that was cut short leaves the bound below these routes.
    let has_best_head = any_head && lower_bound >= unlimited.round_time();
    let head = if has_best_head {
        format!(" The best head would be {}.", unlimited.head().shown())
    } else {
        String::new()
    };
    write_best_route(&format!("{claim}\nSuppose that there were no limit.{head}"), &unlimited, out)
}

fn write_last_route(opening: &str, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let path: Vec<_> = round.critical_path().collect();
    writeln!(out, "{opening}{} is the last to answer, by the route", path[path.len() - 1].shown())?;
    write_sum(round, &path, out)
}

fn write_best_route(claim: &str, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let path: Vec<_> = round.critical_path().collect();
    let last = path[path.len() - 1].shown();
    writeln!(out, "{claim} {last} is the last to answer, even by its best route,")?;
    write_sum(round, &path, out)
}

/// A time, and what takes it.
type Term = (Time, String);

fn write_sum(round: &Round, path: &[PlanNode], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}:\n", route(path, |node| node.shown()))?;

    let head = round.head();
    let last = path[path.len() - 1];
    let trips = round.network().graph().trips();
    let [_, middle, _] = split_route(path);
    let mut terms = if middle.is_empty() { each_step(path, trips) } else { totals(path, trips) };
    terms.push((last.lag(), format!("{} reads the request", last.shown())));
    if head.lag() > Time::ZERO {
        terms.push((head.lag(), format!("{} reads the reply", head.shown())));
    }

    let sum: Vec<_> = terms.iter().map(|(time, _)| time.to_string()).collect();
    let width = sum.iter().map(String::len).max().unwrap_or(0);
    for (time, what) in &terms {
        writeln!(out, "  {time:>width$}  {what}")?;
    }
    let total = with_unit(round.round_time(), round.network().unit());
    writeln!(out, "\n{} = {total}", sum.join(" + "))
}

fn each_step(path: &[PlanNode], trips: u32) -> Vec<Term> {
    let mut terms = Vec::new();
    for (&parent, &node) in path.iter().zip(&path[1..]) {
        let name = parent.shown();
        if parent.depth() > 0 {
            let lag = parent.lag();
            terms.push((lag + lag, format!("{name} reads the request and the reply (2 × {lag})")));
        }

        let sending = parent.sending();
        if sending > Time::ZERO {
            let count = parent.children().len();
            let each = Time::from_billionths(sending.billionths() / count as u128);
            let children = counted(count, "node");
            terms.push((sending, format!("{name} sends to {children} ({count} × {each})")));
        }

        let child = node.shown();
        let (there, back) = latencies(parent, node);
        let trip = format!("{name} to {child} and back{} ({there} + {back})", repeats(trips));
        terms.push((there + back, trip));
    }
    terms
}

/// For a route that is too long to give step by step.
fn totals(path: &[PlanNode], trips: u32) -> Vec<Term> {
    let mut terms = Vec::new();

    let links = path.iter().zip(&path[1..]).map(|(&parent, &node)| latencies(parent, node));
    let travel = links.map(|(there, back)| there + back).sum();
    let link_count = counted(path.len() - 1, "link");
    terms.push((travel, format!("{link_count} there and back{}", repeats(trips))));

    let relays = &path[1..path.len() - 1];
    let lags: Time = relays.iter().map(|relay| relay.lag()).sum();
    let reading = format!("{} relays read the request and the reply (2 × {lags})", relays.len());
    terms.push((lags + lags, reading));

    let sending = path.iter().map(|node| node.sending()).sum();
    if sending > Time::ZERO {
        terms.push((sending, "those nodes send to their children".to_owned()));
    }
    terms
}

fn repeats(trips: u32) -> String {
    if trips == 1 { String::new() } else { format!(", {trips} times") }
}

fn latencies(parent: PlanNode, node: PlanNode) -> (Time, Time) {
    let there = node.request_received().saturating_sub(parent.requests_sent());
    let back = node.reply_arrived().saturating_sub(node.reply_sent());
    (there, back)
}
