//! The report of `check`, as text and as JSON.

use std::{fmt, io};

use super::number::{or_null, with_unit};
use super::replays;
use super::verdict::{
    describe_clush, describe_loss, excess, fewest_claim, on_figures, roughly, scope, unproved,
};
use crate::clustershell::fold;
use crate::model::{Comparison, RelayCounts};
use crate::support::{counted, first_few, printable};

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Comparison { round_time, unit, .. } = *self;
        writeln!(f, "{round_time}")?;
        match (self.after_a_loss, self.unprotected.len()) {
            (None, _) => {}
            (Some(time), 0) => writeln!(f, "{}", describe_loss(time, unit))?,
            (Some(time), _) => writeln!(
                f,
                "The plan names no standby for {}, but it could. After the worst loss, the round would then take {}.",
                first_few(&self.unprotected),
                with_unit(time, unit)
            )?,
        }
        match describe_clush(self.clush, unit) {
            Some(line) if let Some(count) = self.only => {
                writeln!(
                    f,
                    "For {} alone: {line}\nThe rest of this report is for all the hosts.",
                    counted(count, "host")
                )?;
                self.compare_under_clush(f)
            }
            Some(line) => writeln!(f, "{line}").and_then(|()| self.compare_under_clush(f)),
            None => self.compare_rounds(f),
        }?;
        let [own, best] = self.links_between_sites;
        if self.is_slower() && best > own {
            writeln!(
                f,
                "The quicker plan has {} between sites, and this plan has only {own}.",
                counted(best, "link")
            )?;
        }
        for (hosts, what) in [
            (&self.added, "Added since the plan was made"),
            (&self.gone, "Gone since the plan was made"),
        ] {
            if !hosts.is_empty() {
                writeln!(f, "{what}: {}", printable(&fold(hosts.iter())))?;
            }
        }
        if let Some(RelayCounts { own, fewest, is_proved }) = self.relays {
            let relays = counted(own, "relay");
            match fewest < own {
                true => writeln!(f, "It has {relays}, but a plan as quick has {fewest}."),
                false => writeln!(f, "It has {relays}, {}.", fewest_claim(is_proved)),
            }?;
        }
        if let Some(replays) = replays::describe(&self.replays, unit) {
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
        let [added, gone] = [&self.added, &self.gone].map(serde_json::to_string);
        writeln!(out, "  \"added\": {},\n  \"gone\": {}\n}}", added?, gone?)
    }

    fn compare_under_clush(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (relays, time) in
            [("the same relays", self.with_same_relays), ("any relays", Some(self.best_score))]
        {
            match time {
                Some(time) if time < self.own_score => {
                    writeln!(
                        f,
                        "With {relays}, the best plan found takes about {}.",
                        roughly(time, self.unit)
                    )
                }
                Some(_) => writeln!(f, "With {relays}, no quicker plan was found."),
                None => Ok(()),
            }?;
        }
        Ok(())
    }

    fn compare_rounds(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Comparison { own_score, best_score, lower_bound, unit, .. } = *self;
        let (slower, best) = (excess(own_score, best_score, unit), with_unit(best_score, unit));
        let gap = unproved(best_score, lower_bound, unit);
        let within = scope(self.limits_name, self.after_a_loss);
        let subject = if self.after_a_loss.is_some() { "The longer of the two" } else { "That" };
        match (self.is_slower(), self.is_proved) {
            (false, true) => {
                writeln!(
                    f,
                    "{subject} is the best possible{within}{}.",
                    on_figures(self.percentile)
                )
            }
            (false, false) => writeln!(f, "No quicker plan was found, but one may exist: {gap}."),
            (true, true) => {
                writeln!(
                    f,
                    "{subject} is {slower} slower than the best plan{within}, which takes {best}."
                )
            }
            (true, false) => writeln!(
                f,
                "{subject} is {slower} slower than the best plan found, which takes {best}; {gap}."
            ),
        }
    }
}
