//! How a plan fared on each of several files, in words and as JSON.

use serde_json::to_string;

use super::number::{or_null, with_unit};
use crate::model::{Replay, Replays, Time, TimeUnit};
use crate::support::{counted, first_few, printable, short_name};

pub(super) fn describe(replays: &Replays, unit: Option<TimeUnit>) -> Option<String> {
    let Replays { files, round_times } = replays;
    let (whole, lacking): (Vec<_>, Vec<_>) =
        files.iter().partition(|file| file.missing_links.is_empty());
    let (count, worst) = (files.len(), whole.iter().rev().max_by_key(|file| file.time));
    let median = Time::median(&mut round_times.iter().flatten().copied().collect::<Vec<_>>());
    let mut text = String::new();
    if let Some((worst, median)) = worst.zip(median) {
        let share = if lacking.is_empty() { "each".to_owned() } else { whole.len().to_string() };
        let [median, time] = [median, worst.time].map(|time| with_unit(time, unit));
        text +=
            &format!("Replayed on {share} of the {count} files: median {median}, worst {time}. ");
        text +=
            &format!("The slowest was {}{}. ", printable(&worst.file), costliest_link(worst, unit));
    }
    if let Some(slowest) = lacking.iter().rev().max_by_key(|file| file.time) {
        let (some, named) = (lacking.len(), first_few(lacking.iter().copied().map(missing_links)));
        text +=
            &format!("A link of the plan is missing from {some} of the {count} files: {named}. ");
        if worst.is_none_or(|worst| slowest.time > worst.time) {
            let (file, time) = (printable(&slowest.file), with_unit(slowest.time, unit));
            let link = costliest_link(slowest, unit);
            text += &format!("In {file}, the plan's other links alone took {time}{link}. ");
        }
    }
    (count > 0).then(|| text + &compare_with_star(files))
}

fn link(ends: &[String; 2]) -> String {
    format!("{} → {}", short_name(&ends[0]), short_name(&ends[1]))
}

fn costliest_link(file: &Replay, unit: Option<TimeUnit>) -> String {
    let describe =
        |(ends, time): &_| format!(", where {} cost most ({})", link(ends), with_unit(*time, unit));
    file.costliest_link.as_ref().map_or(String::new(), describe)
}

fn missing_links(file: &Replay) -> String {
    let more = match file.missing_links.len() - 1 {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    format!("{} ({}{more})", printable(&file.file), link(&file.missing_links[0]))
}

fn compare_with_star(files: &[Replay]) -> String {
    let both: Vec<_> =
        files.iter().filter_map(|file| file.round_time().zip(file.star_time)).collect();
    let quicker = both.iter().filter(|(plan, star)| plan < star).count();
    let slower = both.iter().filter(|(plan, star)| plan > star).count();
    let lacking = match files.iter().filter(|file| file.star_time.is_none()).count() {
        count if count == files.len() => return "No file has every link of the star.".to_owned(),
        0 => String::new(),
        count => format!("; the star lacks a link in {}", counted(count, "file")),
    };
    format!(
        "The plan was quicker than the star in {quicker} of the {} files, and slower in {slower}{lacking}.",
        files.len()
    )
}

/// The value of the key `measurements`, if there were several files.
pub(super) fn to_json(replays: &Replays) -> serde_json::Result<Option<String>> {
    let row = |replay: &Replay| {
        let (file, missing) = (to_string(&replay.file)?, to_string(&replay.missing_links)?);
        let [time, star] = [replay.round_time(), replay.star_time].map(or_null);
        let times = format!(r#""round_time": {time}, "star_time": {star}"#);
        Ok(format!(r#"    {{"file": {file}, {times}, "missing_links": {missing}}}"#))
    };
    let rows = replays.files.iter().map(row).collect::<serde_json::Result<Vec<_>>>()?;
    Ok((!rows.is_empty()).then(|| format!("[\n{}\n  ]", rows.join(",\n"))))
}
