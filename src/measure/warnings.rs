//! The warnings of many inputs, made few enough to read.

use std::collections::HashMap;

use crate::model::Origin;
use crate::support::{Warning, WarningKind, counted};

/// Past this many different warnings of one kind, the rest are only counted.
const MOST_OF_A_KIND: usize = 3;

#[derive(Default)]
pub(super) struct InputWarnings {
    /// Each warning, the first input that gave it, and how many others did.
    shown: Vec<(Warning, String, usize)>,
    counted: HashMap<WarningKind, usize>,
}

impl InputWarnings {
    pub fn add(&mut self, input: &Origin) {
        // A percentile is taken over the repeats, so there is no need to suggest one.
        for warning in
            input.warnings.iter().filter(|warning| warning.kind() != WarningKind::UnsteadyRepeats)
        {
            let of_its_kind =
                self.shown.iter().filter(|(shown, ..)| shown.kind() == warning.kind()).count();
            match self.shown.iter_mut().find(|(shown, ..)| shown == warning) {
                Some((.., others)) => *others += 1,
                None if of_its_kind < MOST_OF_A_KIND => {
                    self.shown.push((warning.clone(), input.name.clone(), 0))
                }
                None => *self.counted.entry(warning.kind()).or_default() += 1,
            }
        }
    }

    pub fn summarise(&mut self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (warning, input, others) in self.shown.iter().rev() {
            let others = match *others {
                0 => String::new(),
                count => format!(" and {}", counted(count, "other file")),
            };
            let rest = self.counted.remove(&warning.kind()).map_or(String::new(), |count| {
                format!(" ({} of this kind left out)", counted(count, "more warning"))
            });
            warnings
                .push(Warning::new(warning.kind(), format!("{input}{others}: {warning}{rest}")));
        }
        warnings.reverse();
        warnings
    }
}
