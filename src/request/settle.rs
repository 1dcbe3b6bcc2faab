//! From the call's own settings and those of a saved plan to the settings in force.

use super::inputs::{Inputs, Today};
use super::job::Job;
use super::note::NoteKind;
use super::notes::Notes;
use super::record::{Need, Record, as_one_set, has_network};
use super::settings::{Id, Role, Setting, Settings};
use crate::support::{Error, Result, printable};
use crate::{Network, PlanFormat, SavedPlan, Time, Tool};

pub(super) const OR_IGNORE: &str = "`--ignore-settings` takes nothing from the plan's settings";

/// The record that the job's plan has, unless the call ignores it.
pub(super) fn record_of(job: &Job, given: &Settings) -> Result<Option<Record>> {
    match job.saved() {
        Some(saved) if !given.ignore_settings => Record::read(saved)
            .map_err(|error| error.with_help(format!("mend the file, or else {OR_IGNORE}"))),
        _ => Ok(None),
    }
}

/// The `given` settings, and the recorded ones that those do not replace. One note lists both kinds.
pub(super) fn take(
    given: &Settings,
    record: Option<&Record>,
    job: &Job,
    inputs: &Inputs,
    notes: &mut Notes,
) -> Result<Settings> {
    let mut settings = given.clone();
    let mut taken = Vec::new();
    let mut remarks = Vec::new();

    if let (Some(record), Some(saved)) = (record, job.saved()) {
        refuse_missing_inputs(record, inputs, saved)?;
        for setting in Settings::ALL.iter().filter(|setting| applies(setting, record, inputs)) {
            let Some(then) = shown(setting, &record.settings) else { continue };
            let rival =
                if setting.id == Id::Head && given.best_head { Id::BestHead } else { setting.id };
            match shown(rival.setting(), given) {
                None => {
                    setting.copy(&record.settings, &mut settings);
                    taken.push(then);
                }
                Some(now) if now != then => {
                    remarks.push(format!("`{now}` replaces the plan's `{then}`"))
                }
                Some(_) => {}
            }
        }
    }

    if let Job::Keep(kept) = job
        && !kept.plan().standbys.is_empty()
        && !settings.standby
        && !given.ignore_settings
    {
        settings.standby = true;
        taken.push("--standby".to_owned());
    }

    // Earlier releases recorded nothing in a topology.conf.
    if let Job::Keep(kept) = job
        && kept.file.is_topology()
        && record.is_none()
        && !given.ignore_settings
    {
        remarks.push("the plan records no settings, so give any that it was made with".to_owned());
    }

    if !taken.is_empty() {
        remarks.insert(0, format!("took `{}` from the plan", taken.join(" ")));
    }
    if !remarks.is_empty() {
        notes.add(NoteKind::Settings, printable(&remarks.join("; ")).into_owned());
    }
    Ok(settings)
}

fn applies(setting: &Setting, record: &Record, inputs: &Inputs) -> bool {
    match setting.id {
        Id::Site => inputs.hosts.is_some(),
        // With no network, this says only how to take the recorded `--latency`.
        Id::RoundTrips => inputs.networks.is_empty() && record.settings.latency.is_some(),
        _ => setting.role == Role::Taken,
    }
}

/// The option as a note shows it, on one line.
pub(super) fn shown(setting: &Setting, settings: &Settings) -> Option<String> {
    let relays = settings.relays.as_deref().filter(|_| setting.id == Id::Relays).map(as_one_set);
    setting.spelled(&Settings { relays, ..settings.clone() })
}

fn refuse_missing_inputs(record: &Record, inputs: &Inputs, saved: &SavedPlan) -> Result<()> {
    for need in &record.needs {
        let (is_there, what) = match need {
            Need::Network => (!inputs.networks.is_empty(), "the network of latencies"),
            Need::Sites => (!inputs.networks.is_empty(), "the network of sites"),
            Need::Hosts => (inputs.hosts.is_some(), "the table of `--hosts`, with its costs,"),
            Need::Nodes => (inputs.nodes.is_some(), "the table of `--nodes`"),
        };
        if !is_there {
            let message = format!("expected {what} that the plan was made with, found none");
            let help = format!(
                "without it the plan's times would be wrong. Give today's, or else {OR_IGNORE}"
            );
            return Err(saved.blame(Error::setting(message).with_help(help), None));
        }
    }
    Ok(())
}

/// Settles what only the network can tell. `format` is the one that the plan is to be written in.
pub(super) fn finish(
    mut settings: Settings,
    record: Option<&Record>,
    job: &Job,
    today: &Today,
    format: Option<PlanFormat>,
    notes: &mut Notes,
) -> Result<Settings> {
    if let (Some(record), Some(saved)) = (record, job.saved()) {
        refuse_other_figures(record, today).map_err(|error| saved.blame(error, None))?;
    }

    let is_topology =
        format == Some(PlanFormat::ClusterShell) || job.saved().is_some_and(SavedPlan::is_topology);
    if is_topology && settings.tool.is_none() && !has_times(&settings, &today.network) {
        settings.tool = Some(Tool::Clush);
        let message = "assumed `--for clush` for a topology.conf, as nothing else gives a time";
        notes.add(NoteKind::Assumption, message.to_owned());
    }
    Ok(settings)
}

fn refuse_other_figures(record: &Record, today: &Today) -> Result<()> {
    let had_network = !record.are_needs_known || has_network(&record.needs);
    let has_round_trips = today.network.graph().has_round_trips();
    if !had_network || !today.has_measurements() || record.settings.round_trips == has_round_trips {
        return Ok(());
    }

    let (then, now, remedy) = if has_round_trips {
        ("one way", "round trips", "give one-way figures, with no `--round-trips`")
    } else {
        ("round trips", "one way", "give `--round-trips`")
    };
    let message =
        format!("expected figures taken as {then}, as the plan's were, found them taken as {now}");
    Err(Error::setting(message).with_help(format!("{remedy}, or else {OR_IGNORE}")))
}

/// Whether any link or node takes time.
fn has_times(settings: &Settings, network: &Network) -> bool {
    settings.lag.max(settings.send_time) > Some(Time::ZERO)
        || network.has_send_times()
        || network.graph().slowest_figure() > Time::ZERO
        || network.node_ids().any(|node| network.lag(node) > Time::ZERO)
}
