//! The report of `check`, as text and as JSON.

use std::{fmt, io};

use super::json::write_rack_loss;
use super::number::{or_null, with_unit};
use super::verdict::{
    describe_clush, describe_loss, describe_rack_loss, excess, fewest_claim, on_figures, roughly,
    scope, unproved,
};
use super::{problems, replays};
use crate::clustershell::fold;
use crate::model::Time;
use crate::result::{Comparison, Problem, RelayCounts};
use crate::support::{counted, printable};

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.round_time)?;
        self.write_loss(f)?;

        match describe_clush(self.clush, self.unit) {
            Some(times) => self.compare_under_clush(&times, f)?,
            None => self.compare_rounds(f)?,
        }
        self.compare_links_between_sites(f)?;
        if let Some(loss) = &self.rack_loss {
            writeln!(f, "{}", describe_rack_loss(loss))?;
        }
        self.write_changed_hosts(f)?;
        self.compare_relays(f)?;

        if let Some(replays) = replays::describe(&self.replays, self.unit) {
            writeln!(f, "{replays}")?;
        }
        writeln!(f, "Critical path: {}", self.critical_path)?;

        for problem in self.problems() {
            writeln!(f, "Fails ({}): {problem}", problem.kind().word())?;
        }
        Ok(())
    }
}

/// The keys of the times that every report has in JSON.
const TIME_KEYS: [&str; 4] = ["round_time", "clush_time", "best_round_time", "best_clush_time"];

/// The report as JSON, for a plan that could not be timed.
pub(crate) fn write_untimed_report(
    problems: &[Problem],
    mut out: impl io::Write,
) -> io::Result<()> {
    writeln!(out, "{{")?;
    problems::write_json(problems, &mut out)?;
    for key in TIME_KEYS {
        writeln!(out, "  \"{key}\": null,")?;
    }
    writeln!(out, "  \"added\": [],\n  \"gone\": []\n}}")
}

impl Comparison {
    /// Writes the report as JSON.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_json(&self, mut out: impl io::Write) -> io::Result<()> {
        writeln!(out, "{{")?;
        problems::write_json(self.problems(), &mut out)?;

        let times = [
            Some(self.round_time),
            self.clush_time(),
            Some(self.best_known),
            self.best_clush_time(),
        ];
        let mut times = Vec::from_iter(TIME_KEYS.into_iter().zip(times));
        if self.after_a_loss.is_some() {
            times.extend([
                ("round_time_after_a_loss", self.after_a_loss),
                ("clush_time_after_a_loss", self.clush_time_after_a_loss()),
                ("best_round_time_after_a_loss", self.best_after_a_loss),
            ]);
        }
        for (key, time) in times {
            writeln!(out, "  \"{key}\": {},", or_null(time))?;
        }

        if let Some(loss) = &self.rack_loss {
            write_rack_loss(loss, &mut out)?;
        }
        replays::write_json(&self.replays, &mut out)?;
        writeln!(out, "  \"added\": {},", serde_json::to_string(&self.added)?)?;
        writeln!(out, "  \"gone\": {}", serde_json::to_string(&self.gone)?)?;
        writeln!(out, "}}")
    }

    fn write_loss(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(time) = self.after_a_loss.filter(|_| self.has_relays) else {
            return Ok(());
        };
        let loss = describe_loss(time, self.clush, self.unit);
        if self.names_every_standby {
            writeln!(f, "Every relay has a standby. {loss}")
        } else {
            writeln!(f, "Suppose that every relay had a standby. {loss}")
        }
    }

    fn compare_under_clush(&self, times: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let any = if self.limits_relays { "any relays that are allowed" } else { "any relays" };
        if let Some(count) = self.only {
            writeln!(f, "For {} alone: {times}", counted(count, "host"))?;
            self.compare_with_best(any, self.best_score, f)?;
            return writeln!(f, "The rest of this report is for all the hosts.");
        }

        writeln!(f, "{times}")?;
        if let Some(time) = self.with_same_relays {
            self.compare_with_best("the same relays", time, f)?;
        }
        self.compare_with_best(any, self.best_score, f)
    }

    /// Says whether the best plan with those `relays`, which takes `time` under clush, is quicker.
    fn compare_with_best(
        &self,
        relays: &str,
        time: Time,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        if time < self.own_score {
            let time = roughly(time, self.unit);
            writeln!(f, "With {relays}, the best plan found takes about {time}.")
        } else if time > self.own_score && self.best_score > self.own_score {
            let time = roughly(time, self.unit);
            writeln!(
                f,
                "With {relays} and without what failed, the best plan found takes about {time}."
            )
        } else {
            writeln!(f, "With {relays}, no quicker plan was found.")
        }
    }

    fn compare_rounds(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Comparison { own_score, best_score, lower_bound, unit, .. } = *self;
        let subject = if self.after_a_loss.is_some() && self.has_relays {
            "The longer of the two"
        } else {
            "That"
        };
        let excess = excess(own_score, best_score, unit);
        let best = with_unit(best_score, unit);
        let gap = unproved(best_score, lower_bound, unit);
        let from = self.only_head.as_ref().map_or(String::new(), |head| format!(" from {head}"));
        let within = format!("{from}{}", scope(self.limits_name, self.after_a_loss));
        let figures = on_figures(self.percentile);

        // The bound is about plans that work and have every host, so it says nothing of any other.
        let is_sound = self.problems().is_empty() && self.added.is_empty();
        match (self.is_slower(), self.is_proved) {
            (false, _) if best_score > own_score => {
                writeln!(f, "Without what failed, the best plan found takes {best}.")
            }
            (false, _) if !is_sound => writeln!(f, "No quicker plan was found."),
            (false, true) => writeln!(f, "{subject} is the best possible{within}{figures}."),
            (false, false) => writeln!(f, "No quicker plan was found, but one may exist: {gap}."),
            (true, true) => writeln!(
                f,
                "{subject} is {excess} slower than the best plan{within}, which takes {best}."
            ),
            (true, false) => writeln!(
                f,
                "{subject} is {excess} slower than the best plan found, which takes {best}; {gap}."
            ),
        }
    }

    fn compare_links_between_sites(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [own, best] = self.links_between_sites;
        if self.is_slower() && best > own {
            let links = counted(best, "link");
            writeln!(
                f,
                "The quicker plan has {links} between sites, and this plan has only {own}."
            )?;
        }
        Ok(())
    }

    fn write_changed_hosts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (change, hosts) in [("Added", &self.added), ("Gone", &self.gone)] {
            if !hosts.is_empty() {
                let node_set = fold(hosts.iter());
                writeln!(f, "{change} since the plan was made: {}", printable(&node_set))?;
            }
        }
        Ok(())
    }

    fn compare_relays(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(RelayCounts { own, fewest, is_proved }) = self.relays else {
            return Ok(());
        };
        let relays = counted(own, "relay");
        if fewest < own {
            writeln!(f, "It has {relays}, but a plan as quick has {fewest}.")
        } else {
            writeln!(f, "It has {relays}, {}.", fewest_claim(is_proved))
        }
    }
}
