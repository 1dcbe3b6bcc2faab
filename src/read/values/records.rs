//! Nodes and links that are written as records of keys and values, as in JSON and GML.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;

use super::fields::{Fields, LinkFields, Role, SETTINGS};
use super::reading::{NO_LATENCY_HELP, Reading};
use crate::model::NodeId;
use crate::read::text::{Cell, Value};
use crate::support::{Error, Result, Warning, first_few, quoted};

/// Fields are picked on this many records, unless those leave a doubt.
pub(crate) const SAMPLE_RECORDS: usize = 1000;

pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    /// Empty for a null.
    pub value: Cell<'a>,
    /// Whether the value is an object or a block, which is no name.
    pub is_nested: bool,
    pub is_array: bool,
}

#[derive(Default)]
pub(crate) struct Record<'a> {
    pub span: Range<usize>,
    pub members: Vec<Member<'a>>,
}

impl<'a> Record<'a> {
    pub fn of_json(object: Value<'a>, expected: &str) -> Result<Record<'a>> {
        let member = |(key, value): (_, Value<'a>)| {
            Ok(Member {
                key,
                value: value.cell()?,
                is_nested: value.is_object(),
                is_array: value.is_array(),
            })
        };
        let members = object.members(expected)?.0.into_iter().map(member).collect::<Result<_>>()?;
        Ok(Record { span: object.span(), members })
    }

    /// The member with that key or, failing that, with that key in another letter case.
    pub fn get(&self, key: &str) -> Option<&Member<'a>> {
        let exact = self.members.iter().find(|member| member.key == key);
        exact.or_else(|| self.members.iter().find(|member| member.key.eq_ignore_ascii_case(key)))
    }

    /// The name under `key`, unless there is none.
    pub fn name(&self, key: &str) -> Option<&Cell<'a>> {
        self.get(key)
            .filter(|member| !member.is_nested && !member.value.text().is_empty())
            .map(|member| &member.value)
    }

    /// An error that says what was `expected`, and lists the record's keys.
    pub fn lacking(&self, text: &str, expected: &str) -> Error {
        let keys = first_few(self.members.iter().map(|member| quoted(&member.key)));
        Error::expected(expected, format!("only the keys [{keys}]")).at(text, self.span.clone())
    }
}

/// The keys of some records in the order first met, each with its first values.
pub(crate) struct Keys<'a> {
    keys: IndexMap<Cow<'a, str>, Vec<Cell<'a>>>,
    first_record: Range<usize>,
    is_flat: bool,
}

impl<'a> Keys<'a> {
    pub fn of(records: impl Iterator<Item = Result<Record<'a>>>) -> Result<Keys<'a>> {
        let mut keys: IndexMap<_, Vec<_>> = IndexMap::new();
        let mut first_record = None;
        let mut is_flat = true;
        for record in records {
            let record = record?;
            is_flat &= !record.members.iter().any(|member| member.is_nested || member.is_array);
            first_record.get_or_insert(record.span);
            for Member { key, value, .. } in record.members {
                let values = keys.entry(key).or_default();
                if values.len() < SAMPLE_RECORDS {
                    values.push(value);
                }
            }
        }
        Ok(Keys { keys, first_record: first_record.unwrap_or_default(), is_flat })
    }

    pub fn fields(&self) -> Fields<'_> {
        let keys =
            self.keys.iter().map(|(key, values)| (&**key, values.iter().map(Cell::text).collect()));
        let mut fields = Fields::new("key", keys);
        fields.is_flat = self.is_flat;
        fields
    }

    fn key(&self, field: usize) -> Option<&str> {
        self.keys.get_index(field).map(|(key, _)| &**key)
    }

    /// The key for a `role` that holds figures, with any unit in it noted.
    fn figure_key(&self, role: &Role, reading: &mut Reading) -> Result<Option<&str>> {
        let field = self
            .fields()
            .pick(role, &[], &mut reading.warnings)
            .map_err(|error| self.at_first(error, reading))?;
        Ok(self.noted(field, reading))
    }

    fn noted(&self, field: Option<usize>, reading: &mut Reading) -> Option<&str> {
        let (key, values) = self.keys.get_index(field?)?;
        reading.figures.note_heading(key, &values[0].span);
        Some(key)
    }

    fn at_first(&self, error: Error, reading: &Reading) -> Error {
        error.at(reading.text, self.first_record.clone())
    }
}

/// Reads the settings of `nodes`, whose records are in the order of their nodes.
pub(crate) fn read_node_figures<'a>(
    nodes: impl Iterator<Item = Result<Record<'a>>> + Clone,
    reading: &mut Reading,
) -> Result<()> {
    let keys = Keys::of(nodes.clone())?;
    let [lag, send_time, fanout] = SETTINGS.map(|role| keys.figure_key(role, reading));
    let keys = [lag?, send_time?, fanout?];

    for (node, record) in (0..).zip(nodes).take_while(|_| keys != [None; 3]) {
        let record = record?;
        let cells = keys.map(|key| Some(&record.get(key?)?.value));
        let own = reading.figures.read_settings(cells, reading.builder.name(node))?;
        reading.builder.set_own_settings(node, own);
    }
    Ok(())
}

/// Adds a link for each record. `find` gives the node that an end's cell names.
pub(crate) fn read_links<'a>(
    links: impl Iterator<Item = Result<Record<'a>>> + Clone,
    reading: &mut Reading,
    find: impl Fn(&Cell, &mut Reading) -> Result<NodeId>,
) -> Result<()> {
    let pick = |fields: &Fields, reading: &Reading, warnings: &mut _| {
        let link = fields.pick_link(reading.options, warnings)?;
        Ok((link.latency, link))
    };
    let Some((keys, link)) = pick_keys::<LinkFields>(links.clone(), reading, pick)? else {
        return Ok(());
    };
    reading.fields = Some(keys.fields().describe(link));
    let latency_key = keys.noted(link.latency, reading);

    for record in links {
        let record = record?;
        let mut end = |field: usize| {
            let key = keys.key(field).unwrap_or_default();
            let name = record.name(key).ok_or_else(|| {
                record.lacking(reading.text, &format!("a node's name under {}", quoted(key)))
            })?;
            find(name, reading)
        };
        let ends = [end(link.ends[0])?, end(link.ends[1])?];
        add_link(ends, &record, latency_key, reading)?;
    }
    Ok(())
}

/// Adds links whose ends are known, each with the record of its attributes.
pub(crate) fn read_attributes<'a>(
    links: impl Iterator<Item = Result<([NodeId; 2], Record<'a>)>> + Clone,
    reading: &mut Reading,
) -> Result<()> {
    let pick = |fields: &Fields, reading: &Reading, warnings: &mut _| {
        let latency = fields.pick_attribute(reading.options, warnings)?;
        Ok((latency, latency))
    };
    let records = links.clone().map(|link| Ok(link?.1));
    let Some((keys, latency)) = pick_keys(records, reading, pick)? else { return Ok(()) };
    reading.fields = Some(keys.fields().describe_latency(latency));
    reading.takes_weight_alone = true;
    let latency_key = keys.noted(latency, reading);

    for link in links {
        let (ends, record) = link?;
        add_link(ends, &record, latency_key, reading)?;
    }
    Ok(())
}

/// Runs `pick` on the keys of the first records, and on those of all of them if it is in doubt.
fn pick_keys<'a, T>(
    records: impl Iterator<Item = Result<Record<'a>>> + Clone,
    reading: &mut Reading,
    pick: impl Fn(&Fields, &Reading, &mut Vec<Warning>) -> Result<(Option<usize>, T)>,
) -> Result<Option<(Keys<'a>, T)>> {
    if records.clone().next().is_none() {
        return Ok(None);
    }

    let mut keys = Keys::of(records.clone().take(SAMPLE_RECORDS))?;
    let mut guesses = Vec::new();
    if !matches!(pick(&keys.fields(), reading, &mut guesses), Ok((Some(_), _)))
        || !guesses.is_empty()
    {
        keys = Keys::of(records)?;
    }

    let mut warnings = Vec::new();
    let (_, picked) = pick(&keys.fields(), reading, &mut warnings)
        .map_err(|error| keys.at_first(error, reading))?;
    reading.warnings.extend(warnings);
    Ok(Some((keys, picked)))
}

fn add_link(
    ends: [NodeId; 2],
    record: &Record,
    latency_key: Option<&str>,
    reading: &mut Reading,
) -> Result<()> {
    match (latency_key.and_then(|key| record.get(key)), reading.options.latency) {
        (Some(member), default) => reading.add_listed(ends, &member.value, default),
        (None, _) if ends[0] == ends[1] => Ok(()),
        (None, default @ Some(_)) => reading.add_listed(ends, &Cell::empty_at(0), default),
        (None, None) => {
            let expected =
                format!("a value for {} in this link", quoted(latency_key.unwrap_or_default()));
            Err(record.lacking(reading.text, &expected).with_help(NO_LATENCY_HELP))
        }
    }
}
