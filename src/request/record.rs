//! The record of a plan's settings: `settings` in its JSON, or one comment of its `topology.conf`.

use itertools::Itertools;

use super::settings::{Setting, Settings};
use crate::clustershell::{NodeSet, fold};
use crate::measure::PERCENTILE_OF_SEVERAL;
use crate::read::{RecordForm, WrittenRecord};
use crate::support::{Error, Result, Span, quoted};
use crate::{Costs, Network, SavedPlan, SolveOptions, Time, TimeUnit};

/// An input that the plan's times depend on. Its name is not recorded, as that may change each week.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Network,
    /// A network whose nodes were the sites of the hosts.
    Sites,
    /// A table of hosts that gave some of them costs or limits of their own.
    Hosts,
    Nodes,
}

impl Need {
    const ALL: [Need; 4] = [Need::Network, Need::Sites, Need::Hosts, Need::Nodes];

    fn in_json(self) -> &'static str {
        match self {
            Need::Network => "network",
            Need::Sites => "sites",
            Need::Hosts => "hosts",
            Need::Nodes => "nodes",
        }
    }

    fn in_comment(self) -> &'static str {
        match self {
            Need::Network => "NETWORK",
            Need::Sites => "SITES",
            Need::Hosts => "--hosts TABLE",
            Need::Nodes => "--nodes TABLE",
        }
    }
}

pub(super) fn has_network(needs: &[Need]) -> bool {
    needs.iter().any(|need| matches!(need, Need::Network | Need::Sites))
}

#[derive(Default)]
pub(super) struct Record {
    /// What the call gave or took.
    pub settings: Settings,
    /// What was filled in, and is to be filled in afresh: the costs of a tool, and the usual percentile.
    assumed: Settings,
    pub needs: Vec<Need>,
    /// An older record does not say whether there was a network.
    pub are_needs_known: bool,
    /// Where the record stands in its file.
    pub span: Option<Span>,
}

impl Record {
    /// The record of a call, whose `costs` are filled in. Two calls that mean the same are recorded alike.
    pub fn new(settled: &Settings, costs: &Costs, network: &Network, needs: Vec<Need>) -> Record {
        let mut settings = settled.clone();
        settings.round_trips = network.graph().has_round_trips();
        // A cost of nothing says something only where a tool would have filled it in.
        if settings.tool.is_none() {
            settings.lag.take_if(|lag| *lag == Time::ZERO);
            settings.send_time.take_if(|time| *time == Time::ZERO);
            settings.trips.take_if(|trips| *trips == 1);
        }

        let percentile = network.origin().percentile.map(Time::to_f64);
        let assumed = Settings {
            lag: costs.lag.filter(|_| settled.lag.is_none()),
            send_time: costs.send_time.filter(|_| settled.send_time.is_none()),
            trips: costs.trips.filter(|_| settled.trips.is_none()),
            percentile: percentile.filter(|_| settled.percentile.is_none()),
            ..Settings::default()
        };
        Record { settings, assumed, needs, are_needs_known: true, span: None }
    }

    /// `None` if the plan records no settings.
    pub fn read(saved: &SavedPlan) -> Result<Option<Record>> {
        let Some(WrittenRecord { form, span }) = saved.record()? else { return Ok(None) };
        let record = match form {
            RecordForm::Json { settings, assumed, needs } => from_json(&settings, &assumed, needs),
            RecordForm::Options(words) => from_options(&words),
        };

        match record {
            Ok(record) => Ok(Some(Record { span, ..record })),
            Err(error) => Err(saved.blame(error, span)),
        }
    }

    /// The keys of a plan's JSON, each with its value.
    pub fn to_json(&self) -> Vec<(&'static str, String)> {
        let mut in_effect = self.settings.clone();
        for setting in recorded().filter(|setting| setting.is_given(&self.assumed)) {
            setting.copy(&self.assumed, &mut in_effect);
        }

        let mut keys = vec![("settings", json_object(&in_effect))];
        if recorded().any(|setting| setting.is_given(&self.assumed)) {
            keys.push(("assumed", json_object(&self.assumed)));
        }
        let mut needs = self.needs.iter().map(|need| format!("\"{}\"", need.in_json()));
        keys.push(("needs", format!("[{}]", needs.join(", "))));
        keys
    }

    /// The inputs and the options, as the command spells them. What was assumed is left out.
    pub fn to_options(&self) -> String {
        let settings = Settings {
            relays: self.settings.relays.as_deref().map(as_one_set),
            // The next call does not take the time limit, and would otherwise change the file.
            time_limit: None,
            ..self.settings.clone()
        };

        let needs = self.needs.iter().map(|need| need.in_comment().to_owned());
        needs.chain(recorded().filter_map(|setting| setting.spelled(&settings))).join(" ")
    }
}

fn recorded() -> impl Iterator<Item = &'static Setting> {
    Settings::ALL.iter().filter(|setting| setting.is_recorded())
}

fn json_object(settings: &Settings) -> String {
    let entry =
        |setting: &Setting| Some(format!("\"{}\": {}", setting.key, setting.json(settings)?));
    format!("{{{}}}", recorded().filter_map(entry).join(", "))
}

/// Relays that end in a line feed are a list with one name or set a line, as [`Network::with_relays`]
/// says. A comment has only one line, so this folds such a list.
pub(super) fn as_one_set(relays: &str) -> String {
    if !relays.ends_with('\n') {
        return relays.to_owned();
    }
    let names_of = |line: &str| match NodeSet::parse(line) {
        Ok(set) => set.names().collect(),
        Err(_) => vec![line.to_owned()],
    };
    fold(relays.lines().flat_map(names_of).unique())
}

/// A key that is no setting is passed over, as it may be from a later release.
fn settings_of(entries: &[(String, String)]) -> Result<Settings> {
    let mut settings = Settings::default();
    for (key, text) in entries {
        if let Some(setting) = recorded().find(|setting| setting.key == key) {
            set(setting, &mut settings, text)?;
        }
    }
    Ok(settings)
}

/// A wrong value here is a fault of the plan's file, and not of the call.
fn set(setting: &Setting, settings: &mut Settings, text: &str) -> Result<()> {
    setting.set(settings, text).map_err(|error| {
        Error::input(format!("the plan's `--{}`: {}", setting.option, error.message()))
    })
}

fn from_json(
    settings: &[(String, String)],
    assumed: &[(String, String)],
    needs: Option<Vec<String>>,
) -> Result<Record> {
    let mut in_effect = settings_of(settings)?;
    let are_needs_known = needs.is_some();
    let (assumed, needs) = match needs {
        Some(words) => {
            let is_listed = |need: &Need| words.iter().any(|word| word == need.in_json());
            (settings_of(assumed)?, Need::ALL.into_iter().filter(is_listed).collect())
        }
        None => complete_older_record(&mut in_effect),
    };

    // A value that was edited since it was assumed is the user's own.
    let mut settings = Settings::default();
    for setting in recorded() {
        if setting.text(&in_effect) != setting.text(&assumed) {
            setting.copy(&in_effect, &mut settings);
        }
    }
    Ok(Record { settings, assumed, needs, are_needs_known, span: None })
}

/// Version 3 of the JSON has only the settings in effect, and leaves out a cost of nothing. This works
/// out what it assumed and what it needs.
fn complete_older_record(settings: &mut Settings) -> (Settings, Vec<Need>) {
    use TimeUnit::{Microseconds, Milliseconds, Nanoseconds, Seconds};

    let percentile = Some(PERCENTILE_OF_SEVERAL.to_f64());
    let mut assumed = Settings { percentile, ..Settings::default() };
    if let Some(tool) = settings.tool {
        for unit in [Nanoseconds, Microseconds, Milliseconds, Seconds] {
            let mut usual = Costs::default();
            tool.fill_in(&mut usual, &mut SolveOptions::default(), Some(unit));
            assumed.trips = usual.trips;
            if (usual.lag, usual.send_time) == (settings.lag, settings.send_time) {
                assumed.lag = usual.lag;
                assumed.send_time = usual.send_time;
            }
        }
        settings.lag.get_or_insert(Time::ZERO);
        settings.send_time.get_or_insert(Time::ZERO);
        settings.trips.get_or_insert(1);
    }

    let had_figures = settings.round_trips && settings.latency.is_none();
    let had_network = had_figures || settings.percentile.is_some();
    (assumed, Vec::from_iter(had_network.then_some(Need::Network)))
}

fn from_options(words: &[String]) -> Result<Record> {
    let mut record = Record { are_needs_known: true, ..Record::default() };
    let mut words = words.iter().map(String::as_str);

    while let Some(word) = words.next() {
        let spells = |need: &Need| need.in_comment().split(' ').next() == Some(word);
        if let Some(need) = Need::ALL.into_iter().find(spells) {
            record.needs.push(need);
            if word.starts_with("--") {
                words.next();
            }
            continue;
        }

        let (option, attached) = match word.split_once('=') {
            Some((option, value)) => (option, Some(value)),
            None => (word, None),
        };
        let is_spelled = |setting: &&Setting| option.strip_prefix("--") == Some(setting.option);
        let Some(setting) = recorded().find(is_spelled) else {
            return Err(Error::expected("an option that a plan records", quoted(word)));
        };

        let value =
            attached.or_else(|| if setting.is_flag() { Some("true") } else { words.next() });
        let lacking = || Error::expected(format!("a value after {}", quoted(word)), "none");
        set(setting, &mut record.settings, value.ok_or_else(lacking)?)?;
    }

    // An empty list of relays was folded into nothing, which is no node set.
    if record.settings.relays.as_deref() == Some("") {
        record.settings.relays = Some("\n".to_owned());
    }
    Ok(record)
}
