//! The settings that a plan's JSON records, and the warning when a later call has others.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::settings::{Id, Role, Setting, Settings};
use crate::measure::PERCENTILE_OF_SEVERAL;
use crate::support::printable;
use crate::{Costs, Network, Time, Warning, WarningKind};

/// The settings as they take effect, so that two calls that mean the same are recorded alike.
pub(super) fn in_effect(given: &Settings, costs: &Costs, network: &Network) -> Settings {
    let unless_zero = |time: Option<Time>| time.filter(|&time| time > Time::ZERO);
    Settings {
        round_trips: network.graph().has_round_trips(),
        percentile: network.origin().percentile.map(Time::to_f64),
        lag: unless_zero(costs.lag),
        send_time: unless_zero(costs.send_time),
        trips: costs.trips.filter(|&trips| trips > 1),
        ..given.clone()
    }
}

pub(super) fn to_json(settings: &Settings) -> String {
    let recorded =
        Settings::ALL.iter().filter(|setting| matches!(setting.role, Role::Timing | Role::Choice));
    let entry =
        |setting: &Setting| Some(format!("\"{}\": {}", setting.key, (setting.to_json)(settings)?));
    let mut entries = recorded.filter_map(entry);
    format!("{{{}}}", entries.join(", "))
}

/// Names each option that differs between the `saved` settings and those that are `now` in effect.
pub(super) fn differences(
    saved: &BTreeMap<String, String>,
    now: &Settings,
    given: &Settings,
) -> Option<Warning> {
    let mut differences = Vec::new();
    for setting in Settings::ALL.iter().filter(|setting| setting.role == Role::Timing) {
        // Parsing the saved value makes `5.0` equal to `5`.
        let (mut then, text) = (Settings::default(), saved.get(setting.key));
        let is_understood = text.is_none_or(|text| setting.set(&mut then, text).is_ok());
        // The usual percentile depends on the count of files, which may well differ.
        let is_usual = setting.id == Id::Percentile
            && given.percentile.is_none()
            && then.percentile.is_none_or(|then| then == PERCENTILE_OF_SEVERAL.to_f64());
        let [then, now] = [&then, now].map(setting.to_json);
        if is_understood && !is_usual && then != now {
            let [then, now] = [then, now].map(|value| match value.as_deref() {
                None => format!("no `--{}`", setting.option),
                Some("true") => format!("`--{}`", setting.option),
                Some(value) => format!("`--{} {}`", setting.option, value.trim_matches('"')),
            });
            differences.push(format!("{then} then, and {now} now"));
        }
    }
    let message = format!("the plan was made with other settings: {}", differences.join("; "));
    (!differences.is_empty()).then(|| Warning::new(WarningKind::Choice, printable(&message)))
}
