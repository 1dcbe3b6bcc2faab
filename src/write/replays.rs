//! How a plan fared on each of several files, in words and as JSON.

use std::io::{self, Write};

use super::number::{or_null, with_unit};
use crate::model::{Replay, Replays, Time, TimeUnit};
use crate::support::{counted, first_few, printable, short_name};

pub(super) fn describe(replays: &Replays, unit: Option<TimeUnit>) -> Option<String> {
    let Replays { files, round_times } = replays;
    if files.is_empty() {
        return None;
    }

    let count = files.len();
    let (whole, lacking): (Vec<_>, Vec<_>) =
        files.iter().partition(|file| file.missing_links.is_empty());
    let worst = whole.iter().rev().max_by_key(|file| file.time);
    let median = Time::median(&mut round_times.iter().flatten().copied().collect::<Vec<_>>());

    let mut sentences = Vec::new();
    if let Some((worst, median)) = worst.zip(median) {
        let share = if lacking.is_empty() { "each".to_owned() } else { whole.len().to_string() };
        sentences.push(format!(
            "Replayed on {share} of the {count} files: median {}, worst {}.",
            with_unit(median, unit),
            with_unit(worst.time, unit)
        ));
        sentences.push(format!(
            "The slowest was {}{}.",
            printable(&worst.file),
            costliest_link(worst, unit)
        ));
    }

    if let Some(slowest) = lacking.iter().rev().max_by_key(|file| file.time) {
        sentences.push(format!(
            "A link of the plan is missing from {} of the {count} files: {}.",
            lacking.len(),
            first_few(lacking.iter().copied().map(missing_links))
        ));
        if worst.is_none_or(|worst| slowest.time > worst.time) {
            sentences.push(format!(
                "In {}, the plan's other links alone took {}{}.",
                printable(&slowest.file),
                with_unit(slowest.time, unit),
                costliest_link(slowest, unit)
            ));
        }
    }

    sentences.push(compare_with_star(files));
    Some(sentences.join(" "))
}

fn link(ends: &[String; 2]) -> String {
    format!("{} → {}", short_name(&ends[0]), short_name(&ends[1]))
}

fn costliest_link(file: &Replay, unit: Option<TimeUnit>) -> String {
    match &file.costliest_link {
        Some((ends, time)) => {
            format!(", where {} cost most ({})", link(ends), with_unit(*time, unit))
        }
        None => String::new(),
    }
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

/// Writes the key `measurements` and a comma after its value, if there were several files.
pub(super) fn write_json(replays: &Replays, out: &mut impl Write) -> io::Result<()> {
    if replays.files.is_empty() {
        return Ok(());
    }

    write!(out, "  \"measurements\": [")?;
    for (index, replay) in replays.files.iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        write!(
            out,
            r#"    {{"file": {}, "round_time": {}, "star_time": {}, "missing_links": {}}}"#,
            serde_json::to_string(&replay.file)?,
            or_null(replay.round_time()),
            or_null(replay.star_time),
            serde_json::to_string(&replay.missing_links)?,
        )?;
    }
    writeln!(out, "\n  ],")
}
