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
        if let Some(time) = self.after_a_loss {
            if self.unprotected.is_empty() {
                writeln!(f, "{}", describe_loss(time, unit))?;
            } else {
                let (relays, time) = (first_few(&self.unprotected), with_unit(time, unit));
                write!(f, "The plan names no standby for {relays}, but it could. ")?;
                writeln!(f, "After the worst loss, the round would then take {time}.")?;
            }
        }
        match describe_clush(self.clush, unit) {
            Some(line) => self.compare_under_clush(&line, f)?,
            None => writeln!(f, "{}", self.compare_rounds())?,
        }
        let [own, best] = self.links_between_sites;
        if self.is_slower() && best > own {
            write!(f, "The quicker plan has {} between sites, ", counted(best, "link"))?;
            writeln!(f, "and this plan has only {own}.")?;
        }
        for (hosts, what) in [(&self.added, "Added"), (&self.gone, "Gone")] {
            if !hosts.is_empty() {
                writeln!(f, "{what} since the plan was made: {}", printable(&fold(hosts.iter())))?;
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
        if let Some(measurements) = replays::to_json(&self.replays)? {
            writeln!(out, "  \"measurements\": {measurements},")?;
        }
        let [added, gone] = [&self.added, &self.gone].map(serde_json::to_string);
        writeln!(out, "  \"added\": {},\n  \"gone\": {}\n}}", added?, gone?)
    }

    fn compare_under_clush(&self, times: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.only {
            writeln!(f, "For {} alone: {times}", counted(count, "host"))?;
            writeln!(f, "The rest of this report is for all the hosts.")?;
        } else {
            writeln!(f, "{times}")?;
        }
        let with_same = self.with_same_relays.map(|time| ("the same relays", time));
        for (relays, time) in with_same.into_iter().chain([("any relays", self.best_score)]) {
            let about = roughly(time, self.unit);
            match time < self.own_score {
                true => writeln!(f, "With {relays}, the best plan found takes about {about}.")?,
                false => writeln!(f, "With {relays}, no quicker plan was found.")?,
            }
        }
        Ok(())
    }

    fn compare_rounds(&self) -> String {
        let Comparison { own_score, best_score, lower_bound, unit, .. } = *self;
        let (slower, best) = (excess(own_score, best_score, unit), with_unit(best_score, unit));
        let gap = unproved(best_score, lower_bound, unit);
        let within = scope(self.limits_name, self.after_a_loss);
        let subject = if self.after_a_loss.is_some() { "The longer of the two" } else { "That" };
        let (figures, is_slower) =
            (on_figures(self.percentile), format!("{subject} is {slower} slower"));
        match (self.is_slower(), self.is_proved) {
            (false, true) => format!("{subject} is the best possible{within}{figures}."),
            (false, false) => format!("No quicker plan was found, but one may exist: {gap}."),
            (true, true) => format!("{is_slower} than the best plan{within}, which takes {best}."),
            (true, false) => {
                format!("{is_slower} than the best plan found, which takes {best}; {gap}.")
            }
        }
    }
}
