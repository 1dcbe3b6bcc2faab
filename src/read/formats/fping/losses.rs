//! The lines that lost half of their pings or more, and the hosts that have no better ones.

use crate::model::{Measurement, NodeId};
use crate::read::text::Tally;
use crate::read::values::Reading;
use crate::support::WarningKind;

#[derive(Default)]
pub(super) struct Losses {
    lines: Vec<Measurement>,
    tally: Tally,
    /// Whether each host has a clean line with another. It ends at the last host that does.
    has_clean_line: Vec<bool>,
}

impl Losses {
    pub fn note_clean(&mut self, [from, to]: [NodeId; 2]) {
        let length = self.has_clean_line.len().max(from.max(to) as usize + 1);
        self.has_clean_line.resize(length, false);
        self.has_clean_line[from as usize] = true;
        self.has_clean_line[to as usize] = true;
    }

    pub fn note_lossy(&mut self, line: Measurement, at: usize) {
        self.lines.push(line);
        self.tally.note(at);
    }

    pub fn apply(self, reading: &mut Reading) {
        let Some((lines, line)) = self.tally.describe("line", reading.text) else { return };
        let message = format!(
            "took {lines} with half of the pings or more lost as failed, first on line {line}"
        );
        reading.warn(WarningKind::MissingMeasurement, message);

        for &(from, to, _) in &self.lines {
            for host in [from, to] {
                if self.has_clean_line.get(host as usize) != Some(&true) {
                    reading.failed_hosts.push(host);
                }
            }
        }
        reading.lossy_lines = self.lines;
    }
}
