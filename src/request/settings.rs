//! Each setting of a request is defined once here. Every door builds its options from [`Settings::ALL`].

use std::fmt::Display;
use std::time::Duration;

use super::words::Choice;
use crate::model::MOST_TRIPS;
use crate::support::{Error, Result, quoted};
use crate::{Format, LinkRule, Time, TimeUnit, Tool};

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
                to_json: |settings| settings.$field.to_json(),
                check: |_settings| Ok(())$(.and(within(_settings.$field, $range)))?,
            },)+)+];
        }
    };
}

settings! {
    "Common options" {
        /// The figures are ping times: each direction takes half
        RoundTrips => round_trips: bool = "round-trips", Timing;
        /// Start from this node; it is added to `--hosts` if need be [default: the first in the file]
        Head => head: Option<String> = "head" "NAME", Other;
        /// Start from the node that gives the shortest round
        BestHead => best_head: bool = "best-head", Other;
        /// At most K children a node, unless it has a limit of its own
        Fanout => fanout: Option<u32> = "fanout" "K", Choice;
        /// No node is more than D links from the head
        Depth => depth: Option<u32> = "depth" "D", Choice;
        /// Only these nodes, and the head, may have children: a node set such as `gw[1-4]`
        Relays => relays: Option<String> = "relays" "NODESET", Choice;
        /// Of the plans with the best round time, give one with few relays
        FewestRelays => fewest_relays: bool = "fewest-relays", Choice;
        /// Give every relay a standby, which serves its children if it is lost
        Standby => standby: bool = "standby", Choice;
    }
    "A cluster, week after week" {
        /// Leave these hosts out, as `clush -x` does
        Exclude => exclude: Option<String> = "exclude" "NODESET", Other;
        /// A plan this much slower than the best is good enough; `check` exits with 1 past it, or if the hosts differ [under `--keep`: 5]
        Within => within: Option<Time> = "within" "PERCENT", Other;
    }
    "What a request costs" {
        /// Plan for the time under that tool, with its usual costs where no option gives them
        Tool => tool: Option<Tool> = "for" "TOOL", Timing;
        /// A node's time to read a message, unless it has its own [default: 0]
        Lag => lag: Option<Time> = "lag" "T", Timing;
        /// The time that a node spends on each child, unless it has its own [default: 0]
        SendTime => send_time: Option<Time> = "send-time" "T", Timing;
        /// How many round trips of a link a request and its reply take [default: 1]
        Trips => trips: Option<u32> = "trips" "N" in [1, MOST_TRIPS], Timing;
    }
    "Noisy or missing measurements" {
        /// Which of a direction's measurements counts, from 0 to 100 [default: 90 for several files, else 0]
        Percentile => percentile: Option<f64> = "percentile" "P" in [0.0, 100.0], Timing;
        /// Leave out links that are far quicker than the other measurements allow
        DropDoubtful => drop_doubtful: bool = "drop-doubtful", Timing;
        /// Plan for the nodes that the head can reach, and name the rest
        SkipUnreachable => skip_unreachable: bool = "skip-unreachable", Choice;
    }
    "Reading the network" {
        /// The format [default: recognised from the content]
        InputFormat => input_format: Option<Format> = "from" "FORMAT", Other;
        /// The column or key that holds a link's sending end: its name, or its position from 1
        Source => source: Option<String> = "source" "COLUMN", Timing;
        /// The column or key that holds a link's receiving end
        Target => target: Option<String> = "target" "COLUMN", Timing;
        /// The column or key that holds the latency
        Weight => weight: Option<String> = "weight" "COLUMN", Timing;
        /// The column of `--hosts` that holds the site
        Site => site: Option<String> = "site" "COLUMN", Other;
        /// The latency of links, and within sites, where the input gives none [contest files: 10]
        Latency => latency: Option<Time> = "latency" "T", Timing;
        /// Who may be a node's parent
        Links => links: Option<LinkRule> = "links" "RULE", Timing;
        /// A latency of 0 is a real link, and not a failed measurement
        ZeroLinks => zero_links: bool = "zero-links", Timing;
    }
    "The search, under limits or send times" {
        /// Search for this long, and not for a fixed amount of work
        TimeLimit => time_limit: Option<Duration> = "time-limit" "SECONDS", Choice;
        /// The same seed gives the same plan [default: 0]
        Seed => seed: Option<u64> = "seed" "S", Choice;
        /// Report each phase: its name, the best time and the bound after it, and its seconds
        Verbose => verbose: bool = "verbose", Other;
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
    /// `None` if the setting is not given.
    pub(super) to_json: fn(&Settings) -> Option<String>,
    check: fn(&Settings) -> Result<()>,
}

/// What a setting means to a plan that is saved.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Any plan's time depends on it. It is recorded, and a later call is warned if it has another value.
    Timing,
    /// It only steers the choice of the plan, and is recorded.
    Choice,
    /// Only a check has a use for it.
    Check,
    Other,
}

impl Id {
    pub fn setting(self) -> &'static Setting {
        &Settings::ALL[self as usize]
    }
}

impl Setting {
    /// Each word that it takes, with a line of help. It is empty unless the value is a [`Choice`].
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
        let result = (self.parse)(settings, text).and_then(|()| (self.check)(settings));
        result.map_err(|error| self.blame(error))
    }

    pub(super) fn is_given(&self, settings: &Settings) -> bool {
        (self.to_json)(settings).is_some()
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

/// The type of a setting.
trait Value: Sized {
    fn parse(text: &str) -> Result<Self>;

    fn to_json(&self) -> Option<String>;

    fn choices() -> Vec<[&'static str; 2]> {
        Vec::new()
    }
}

impl<T: Choice + PartialEq> Value for Option<T> {
    fn to_json(&self) -> Option<String> {
        let (word, ..) = T::CHOICES.iter().find(|choice| Some(choice.1) == *self)?;
        Some(format!("\"{word}\""))
    }

    fn parse(text: &str) -> Result<Self> {
        T::from_word(text).map(Some)
    }

    fn choices() -> Vec<[&'static str; 2]> {
        T::CHOICES.iter().map(|&(word, _, help)| [word, help]).collect()
    }
}

macro_rules! values {
    ($($kind:ty: $parse:expr, $to_json:expr;)+) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Result<Self> {
                $parse(text)
            }

            fn to_json(&self) -> Option<String> {
                $to_json(self)
            }
        }
    )+};
}

values! {
    bool: |text| parse_as(text, "true or false"), |&is_set: &bool| is_set.then(|| "true".to_owned());
    Option<u32>: |text| parse_as(text, "a whole number from 0 to 4294967295").map(Some), plainly;
    Option<u64>: |text| parse_as(text, "a whole number from 0 to 2^64 - 1").map(Some), plainly;
    Option<f64>: |text| parse_as(text, "a number").map(Some), plainly;
    Option<String>: |text: &str| Ok(Some(text.to_owned())),
        |text: &Self| serde_json::to_string(text.as_ref()?).ok();
    Option<Time>: |text: &str| text.parse().map(Some), plainly;
    Option<Duration>: |text: &str| text.parse::<Time>()?.to_duration(TimeUnit::Seconds).map(Some),
        |limit: &Self| plainly(&limit.map(|limit| limit.as_secs_f64()));
}

fn plainly<T: ToString>(number: &Option<T>) -> Option<String> {
    number.as_ref().map(T::to_string)
}

fn parse_as<T: std::str::FromStr>(text: &str, expected: &str) -> Result<T> {
    text.parse().map_err(|_| Error::expected(expected, quoted(text)).of_setting())
}
