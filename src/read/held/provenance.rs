//! What was learned of some figures before they became bare numbers.

use crate::model::{Network, TimeUnit};
use crate::read::options::{Format, ReadOptions};
use crate::read::values::Reading;
use crate::support::{Result, Warning};

/// Where the figures came from. The default is for an array that stood alone.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// The figures' own unit, which takes the place of any in their heading.
    pub unit: Option<TimeUnit>,
    /// What messages call the network, beside other measurements.
    pub(crate) name: Option<String>,
    /// A table may have -1 for no link, as its file may.
    pub(super) is_table: bool,
    pub(super) heading: String,
    /// The fields that were taken for a link, if there was a choice.
    pub(super) fields: Option<String>,
    pub(super) warnings: Vec<Warning>,
}

impl Provenance {
    /// The heading of the figures, which may name their unit.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    pub(super) fn start<'a>(&'a self, options: &'a ReadOptions) -> Reading<'a> {
        let mut reading = Reading::new(&self.heading, options, self.warnings.clone());
        reading.figures.note_heading(&self.heading, &(0..self.heading.len()));
        reading.fields = self.fields.clone();
        reading.takes_weight_alone = self.fields.is_some() && !self.is_table;
        reading
    }

    pub(super) fn finish(&self, reading: Reading, format: Format) -> Result<Network> {
        let options = reading.options;
        let mut network = reading.finish(format)?.build(options)?;
        let origin = network.origin_mut();
        origin.unit = self.unit.or(origin.unit);
        if let Some(name) = &self.name {
            origin.name.clone_from(name);
        }
        Ok(network)
    }
}
