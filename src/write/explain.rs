//! The round in plain sentences, in time order.

use std::io::{self, Write};

use crate::model::Round;

pub(super) fn write(round: &Round, out: &mut impl Write) -> io::Result<()> {
    if let Some(untold) = round.describe_untold() {
        writeln!(out, "{untold}\n")?;
    }

    let events = round.events();
    let width = events.iter().map(|event| event.time().to_string().len()).max().unwrap_or(0);
    let unit = round.network().unit().map_or(String::new(), |unit| format!(" {unit}"));
    for event in events {
        writeln!(out, "At {:>width$}{unit}, {}", event.time(), event.sentence())?;
    }
    Ok(())
}
