//! The attributes of a graph's edges.

use super::provenance::Provenance;
use crate::read::options::ReadOptions;
use crate::read::values::Fields;
use crate::support::Result;

/// Which of the `attributes` of a graph's edges is the latency. Each has its key and its first values.
pub(crate) fn choose_attribute(
    attributes: &[(String, Vec<String>)],
    options: &ReadOptions,
) -> Result<(Option<usize>, Provenance)> {
    let samples = attributes
        .iter()
        .map(|(key, values)| (key.as_str(), values.iter().map(String::as_str).collect()));
    let keys = Fields::new("key", samples);

    let mut warnings = Vec::new();
    let latency = keys.pick_attribute(options, &mut warnings)?;
    let provenance = Provenance {
        heading: latency.map_or("", |key| &attributes[key].0).to_owned(),
        fields: Some(keys.describe_latency(latency)),
        warnings,
        ..Provenance::default()
    };
    Ok((latency, provenance))
}
