//! Each setting of a request is defined once here. Every door builds its options from [`Settings::ALL`].

use std::fmt::Display;
use std::time::Duration;

use super::value::Value;
use crate::model::MOST_TRIPS;
use crate::support::{Error, Result, for_shell};
use crate::{Format, LinkRule, Time, Tool};

/// Defines [`Settings`] and its table. An entry is the [`Id`], the field, its long option, the name of the
/// option's value unless it is a flag, any limits on a number, and the [`Role`].
macro_rules! settings {
    ($($group:literal {$(
        #[doc = $help:literal]
        $id:ident => $field:ident: $kind:ty = $option:literal $($value:literal)? $(in $range:expr)?, $role:ident;
    )+})+) => {
        /// What a [`Request`](crate::Request) asks for, named as the command's long options are. Start
        /// from `Settings::default()` and set what you need.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct Settings {$($(
            #[doc = $help]
            pub $field: $kind,
        )+)+}

        /// Names a setting in code.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Id {
            $($($id,)+)+
        }

        impl Settings {
            /// Every setting, in the order of the command's help.
            pub const ALL: &[Setting] = &[$($(Setting {
                id: Id::$id,
                key: stringify!($field),
                option: $option,
                value_name: concat!($($value)?),
                group: $group,
                role: Role::$role,
                help: $help.trim_ascii(),
                choices: <$kind>::choices,
                parse: |settings, text| Value::parse(text).map(|value| settings.$field = value),
                to_text: |settings| settings.$field.to_text(),
                is_quoted_in_json: <$kind>::IS_QUOTED_IN_JSON,
                copy: |from, to| to.$field.clone_from(&from.$field),
                check: |_settings| Ok(())$(.and(within(_settings.$field, $range)))?,
            },)+)+];
        }
    };
}

settings! {
    "Common options" {
        /// The figures are ping times: each direction takes half
        RoundTrips => round_trips: bool = "round-trips", Recorded;
        /// Start from this node; it is added to `--hosts` if need be [default: the first in the file]
        Head => head: Option<String> = "head" "NAME", Taken;
        /// Start from the node that gives the shortest round
        BestHead => best_head: bool = "best-head", Unrecorded;
        /// At most K children a node, unless it has a limit of its own
        Fanout => fanout: Option<u32> = "fanout" "K", Taken;
        /// No node is more than D links from the head
        Depth => depth: Option<u32> = "depth" "D", Taken;
        /// Only these nodes, and the head, may have children: a node set such as `gw[1-4]`
        Relays => relays: Option<String> = "relays" "NODESET", Taken;
        /// Of the plans with the best round time, give one with few relays
        FewestRelays => fewest_relays: bool = "fewest-relays", Taken;
        /// Give every relay a standby, which serves its children if it is lost
        Standby => standby: bool = "standby", Taken;
    }
    "A cluster, week after week" {
        /// Leave these hosts out, as `clush -x` does
        Exclude => exclude: Option<String> = "exclude" "NODESET", Unrecorded;
        /// A plan this much slower than the best is good enough; `check` exits with 1 past it, or if the hosts differ [under `--keep`: 5]
        Within => within: Option<Time> = "within" "PERCENT", Unrecorded;
        /// Take none of the settings that the kept or checked plan records
        IgnoreSettings => ignore_settings: bool = "ignore-settings", Unrecorded;
    }
    "What a request costs" {
        /// Plan for the time under that tool, with its usual costs where no option gives them
        Tool => tool: Option<Tool> = "for" "TOOL", Taken;
        /// A node's time to read a message, unless it has its own [default: 0]
        Lag => lag: Option<Time> = "lag" "T", Taken;
        /// The time that a node spends on each child, unless it has its own [default: 0]
        SendTime => send_time: Option<Time> = "send-time" "T", Taken;
        /// How many round trips of a link a request and its reply take [default: 1]
        Trips => trips: Option<u32> = "trips" "N" in [1, MOST_TRIPS], Taken;
    }
    "Noisy or missing measurements" {
        /// Which of a direction's measurements counts, from 0 to 100 [default: 90 for several files, else 0]
        Percentile => percentile: Option<f64> = "percentile" "P" in [0.0, 100.0], Taken;
        /// Leave out links that are far quicker than the other measurements allow
        DropDoubtful => drop_doubtful: bool = "drop-doubtful", Taken;
        /// Plan for the nodes that the head can reach, and name the rest
        SkipUnreachable => skip_unreachable: bool = "skip-unreachable", Taken;
    }
    "Reading the network" {
        /// The format [default: recognised from the content]
        InputFormat => input_format: Option<Format> = "from" "FORMAT", Unrecorded;
        /// The column or key that holds a link's sending end: its name, or its position from 1
        Source => source: Option<String> = "source" "COLUMN", Recorded;
        /// The column or key that holds a link's receiving end
        Target => target: Option<String> = "target" "COLUMN", Recorded;
        /// The column or key that holds the latency
        Weight => weight: Option<String> = "weight" "COLUMN", Recorded;
        /// The column of `--hosts` that holds the site
        Site => site: Option<String> = "site" "COLUMN", Taken;
        /// The latency of links, and within sites, where the input gives none [contest files: 10]
        Latency => latency: Option<Time> = "latency" "T", Taken;
        /// Who may be a node's parent
        Links => links: Option<LinkRule> = "links" "RULE", Recorded;
        /// A latency of 0 is a real link, and not a failed measurement
        ZeroLinks => zero_links: bool = "zero-links", Recorded;
    }
    "The search, under limits or send times" {
        /// Search for this long, and not for a fixed amount of work
        TimeLimit => time_limit: Option<Duration> = "time-limit" "SECONDS", Recorded;
        /// The same seed gives the same plan [default: 0]
        Seed => seed: Option<u64> = "seed" "S", Taken;
        /// Report each phase: its name, the best time and the bound after it, and its seconds
        Verbose => verbose: bool = "verbose", Unrecorded;
    }
    "Checking a plan" {
        /// Exit with 1 if a quicker plan is found
        Optimal => optimal: bool = "optimal", Check;
        /// Give the time under clush when only these hosts are asked
        Only => only: Option<String> = "only" "NODESET", Check;
    }
}

/// One field of [`Settings`], for a door that takes its options as text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The field's name.
    pub key: &'static str,
    /// The command's long option, without its dashes.
    pub option: &'static str,
    /// What the help calls its value. It is empty for a flag, which takes `true` or `false`.
    pub value_name: &'static str,
    /// The heading that the help lists it under.
    pub group: &'static str,
    /// One line for people.
    pub help: &'static str,
    pub(super) id: Id,
    pub(super) role: Role,
    choices: fn() -> Vec<[&'static str; 2]>,
    parse: fn(&mut Settings, &str) -> Result<()>,
    /// The value as the command takes it, or `None` if the setting is not given.
    to_text: fn(&Settings) -> Option<String>,
    is_quoted_in_json: bool,
    copy: fn(&Settings, &mut Settings),
    check: fn(&Settings) -> Result<()>,
}

/// What a setting means to a plan that is saved.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The plan records the setting, and a later call on that plan takes it.
    Taken,
    /// The plan records the setting, but each call has its own.
    Recorded,
    Unrecorded,
    /// Only a check has a use for the setting.
    Check,
}

impl Id {
    pub fn setting(self) -> &'static Setting {
        &Settings::ALL[self as usize]
    }
}

impl Settings {
    /// Whether no option is given that could change a result.
    pub(super) fn are_defaults(&self) -> bool {
        let quiet = Settings { verbose: false, ..self.clone() };
        !Settings::ALL.iter().any(|setting| setting.is_given(&quiet))
    }
}

impl Setting {
    /// Each word that the setting takes, with a line of help. The list is empty unless the value is a
    /// [`Choice`](crate::Choice).
    pub fn choices(&self) -> Vec<[&'static str; 2]> {
        (self.choices)()
    }

    /// Whether only [`Request::check`](crate::Request::check) has a use for it.
    pub fn is_for_check(&self) -> bool {
        self.role == Role::Check
    }

    /// Sets the field from its value as the command would take it.
    ///
    /// # Errors
    /// If `text` is no such value.
    pub fn set(&self, settings: &mut Settings, text: &str) -> Result<()> {
        let text = match text.strip_suffix('%') {
            Some(number) if self.id == Id::Within => number.trim_end(),
            _ => text,
        };
        let result = (self.parse)(settings, text).and_then(|()| (self.check)(settings));
        result.map_err(|error| self.blame(error))
    }

    pub(super) fn is_flag(&self) -> bool {
        self.value_name.is_empty()
    }

    pub(super) fn is_recorded(&self) -> bool {
        matches!(self.role, Role::Taken | Role::Recorded)
    }

    pub(super) fn is_given(&self, settings: &Settings) -> bool {
        self.text(settings).is_some()
    }

    /// The value as the command takes it.
    pub(super) fn text(&self, settings: &Settings) -> Option<String> {
        (self.to_text)(settings)
    }

    pub(super) fn json(&self, settings: &Settings) -> Option<String> {
        let text = self.text(settings)?;
        Some(if self.is_quoted_in_json { serde_json::Value::from(text).to_string() } else { text })
    }

    /// The option with its value, as one would type it in a shell.
    pub(super) fn spelled(&self, settings: &Settings) -> Option<String> {
        let text = self.text(settings)?;
        if self.is_flag() {
            return Some(format!("--{}", self.option));
        }
        Some(format!("--{} {}", self.option, for_shell(&text)))
    }

    pub(super) fn copy(&self, from: &Settings, to: &mut Settings) {
        (self.copy)(from, to);
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        error.of_setting().in_file(&format!("--{}", self.option))
    }
}

impl Settings {
    /// Refuses a number that is out of range, and settings that contradict each other.
    pub(super) fn check(&self, has_hosts: bool) -> Result<()> {
        for setting in Settings::ALL {
            (setting.check)(self).map_err(|error| setting.blame(error))?;
        }
        if self.best_head && self.head.is_some() {
            return Err(Error::setting("expected `--head` or `--best-head`, found both"));
        }
        if self.site.is_some() && !has_hosts {
            return Err(Error::setting("expected `--hosts` with `--site`, found no hosts"));
        }
        Ok(())
    }
}

fn within<T: PartialOrd + Display>(number: Option<T>, [least, most]: [T; 2]) -> Result<()> {
    match number {
        Some(found) if !(&least..=&most).contains(&&found) => {
            Err(Error::expected(format!("a number from {least} to {most}"), found))
        }
        _ => Ok(()),
    }
}
