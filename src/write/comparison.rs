//! The report of `check`, as text and as JSON.

use std::{fmt, io};

use super::number::{or_null, with_unit};
use super::replays;
use super::verdict::{
    describe_clush, describe_loss, excess, fewest_claim, on_figures, roughly, scope, unproved,
};
use crate::clustershell::fold;
use crate::model::Time;
use crate::result::{Comparison, RelayCounts};
use crate::support::{counted, first_few, printable};

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.round_time)?;
        self.write_loss(f)?;

        match describe_clush(self.clush, self.unit) {
            Some(times) => self.compare_under_clush(&times, f)?,
            None => self.compare_rounds(f)?,
        }
        self.compare_links_between_sites(f)?;
        self.write_changed_hosts(f)?;
        self.compare_relays(f)?;

        if let Some(replays) = replays::describe(&self.replays, self.unit) {
            writeln!(f, "{replays}")?;
        }
        writeln!(f, "Critical path: {}", self.critical_path)
    }
}

impl Comparison {
    /// Writes the report as JSON.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_json(&self, mut out: impl io::Write) -> io::Result<()> {
        writeln!(out, "{{")?;
        for (key, time) in [
            ("round_time", Some(self.round_time)),
            ("clush_time", self.clush_time()),
            ("best_round_time", Some(self.best_known)),
            ("best_clush_time", self.best_clush_time),
        ] {
            writeln!(out, "  \"{key}\": {},", or_null(time))?;
        }
        replays::write_json(&self.replays, &mut out)?;
        writeln!(out, "  \"added\": {},", serde_json::to_string(&self.added)?)?;
        writeln!(out, "  \"gone\": {}", serde_json::to_string(&self.gone)?)?;
        writeln!(out, "}}")
    }

    fn write_loss(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(time) = self.after_a_loss else {
            return Ok(());
        };
        if self.unprotected.is_empty() {
            return writeln!(f, "{}", describe_loss(time, self.unit));
        }
        writeln!(
            f,
            "The plan names no standby for {}, but it could. After the worst loss, the round would then take {}.",
            first_few(&self.unprotected),
            with_unit(time, self.unit)
        )
    }

    fn compare_under_clush(&self, times: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.only {
            writeln!(f, "For {} alone: {times}", counted(count, "host"))?;
            writeln!(f, "The rest of this report is for all the hosts.")?;
        } else {
            writeln!(f, "{times}")?;
        }

        if let Some(time) = self.with_same_relays {
            self.compare_with_best("the same relays", time, f)?;
        }
        self.compare_with_best("any relays", self.best_score, f)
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
        } else {
            writeln!(f, "With {relays}, no quicker plan was found.")
        }
    }

    fn compare_rounds(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Comparison { own_score, best_score, lower_bound, unit, .. } = *self;
        let subject = if self.after_a_loss.is_some() { "The longer of the two" } else { "That" };
        let excess = excess(own_score, best_score, unit);
        let best = with_unit(best_score, unit);
        let gap = unproved(best_score, lower_bound, unit);
        let within = scope(self.limits_name, self.after_a_loss);
        let figures = on_figures(self.percentile);

        match (self.is_slower(), self.is_proved) {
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
