//! Gathering the notes of a request, step by step.

use super::note::{Note, NoteKind};
use super::outcome::Done;
use super::settings::Settings;
use super::unused;
use crate::clustershell::fold;
use crate::support::{counted, quoted};
use crate::{Network, Solution, Warning, WarningKind};

#[derive(Default)]
pub(super) struct Notes(Vec<Note>);

impl Notes {
    pub fn add(&mut self, kind: NoteKind, message: String) {
        self.0.push(Note { kind, message });
    }

    pub fn warn<'w>(&mut self, warnings: impl IntoIterator<Item = &'w Warning>) {
        for warning in warnings {
            self.add(NoteKind::Warning(warning.kind()), warning.to_string());
        }
    }

    /// Notes the `warnings`, and then what was changed in reading the `network`.
    pub fn of_inputs(&mut self, warnings: &[Warning], network: &Network, settings: &Settings) {
        self.warn(warnings);

        let mut changes = network.notes().to_vec();
        changes.extend(describe_down_hosts(network));
        changes.extend(network.describe_measurements());
        // Beside the costs of a tool, the latency within a site is too small to speak of.
        if settings.tool.is_none() || settings.verbose {
            changes.extend(network.describe_sites());
        }
        for change in changes {
            self.add(NoteKind::Change, change);
        }
    }

    pub fn of_result(&mut self, done: &Done, given: &Settings, settings: &Settings) {
        let solution = done.solution();
        match done.comparison() {
            Some(comparison) => self.warn(comparison.warnings()),
            None => self.warn(solution.warnings()),
        }
        self.warn(&unused::after_solving(given, settings, done.best().unwrap_or(solution)));
        self.warn(&down_head_warning(solution));

        if let Some(changes) = done.changes() {
            self.add(NoteKind::Kept, changes.to_owned());
        }
    }
}

impl From<Notes> for Vec<Note> {
    fn from(notes: Notes) -> Vec<Note> {
        notes.0
    }
}

fn describe_down_hosts(network: &Network) -> Option<String> {
    let down = &network.origin().down_hosts;
    if down.is_empty() {
        return None;
    }

    let hosts = counted(down.len(), "host");
    let verb = if down.len() == 1 { "is" } else { "are" };
    let names = quoted(&fold(down.iter()));
    Some(format!("{hosts} {verb} not known to be up, and will not relay: {names}"))
}

fn down_head_warning(solution: &Solution) -> Option<Warning> {
    let head = solution.plan().head().name();
    let down = &solution.plan().network().origin().down_hosts;
    if !down.iter().any(|host| *host == head) {
        return None;
    }

    let message = format!("the head {} is not known to be up, but stays the head", quoted(&head));
    Some(Warning::new(WarningKind::Tool, message))
}
