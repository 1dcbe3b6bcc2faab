//! What a saved plan has besides its tree: the record of its settings, and what a user added.

use crate::clustershell::{Conf, settings_in};
use crate::read::table::NamedTable;
use crate::read::text::{Document, Value, start_of_json};
use crate::read::values::{NAME, PARENT};
use crate::support::{Error, Result, Span, first_line, quoted};

const PLAN_KEYS: [&str; 23] = [
    "round_time",
    "lower_bound",
    "optimal",
    "head",
    "critical_path",
    "depth",
    "relays",
    "fewest_relays",
    "largest_relay",
    "largest_relay_cuts_off",
    "star_time",
    "worst_rack",
    "worst_rack_cuts_off",
    "round_time_after_a_loss",
    "clush_time",
    "clush_star_time",
    "clush_time_after_a_loss",
    "replays",
    "measurements",
    "settings",
    "assumed",
    "needs",
    "nodes",
];
/// A node's keys in JSON, which are also the columns of CSV.
const NODE_KEYS: [&str; 8] =
    ["name", "parent", "depth", "lag", "request_received", "reply_sent", "slack", "standby"];

/// A plan's settings as they are written. Only a request knows what they mean.
#[derive(Clone)]
pub(crate) struct WrittenRecord {
    pub form: RecordForm,
    /// Where the record is in the plan's text, unless it came from elsewhere.
    pub span: Option<Span>,
}

#[derive(Clone)]
pub(crate) enum RecordForm {
    /// Each key comes with its value as text.
    Json {
        settings: Vec<(String, String)>,
        assumed: Vec<(String, String)>,
        /// The first release that recorded settings did not write these.
        needs: Option<Vec<String>>,
    },
    /// The words of a comment in a `topology.conf`.
    Options(Vec<String>),
}

pub(super) fn record_of_conf(conf: &Conf, text: &str) -> Result<Option<WrittenRecord>> {
    let span = match &conf.settings_comments[..] {
        [] => return Ok(None),
        [only] => only.clone(),
        [_, second, ..] => {
            let error = Error::expected("one comment with the plan's settings", "a second");
            return Err(error.at(text, second.clone()));
        }
    };

    // A shell would drop a remark after `#`, and the last word shows whether it has.
    const LAST_WORD: &str = "\0";
    let options = settings_in(&text[span.clone()]).unwrap_or_default();
    let mut words = shlex::split(&format!("{options} {LAST_WORD}")).unwrap_or_default();
    if words.pop().as_deref() != Some(LAST_WORD) {
        let found = "a quote that is not closed, or a remark that needs a line of its own";
        return Err(Error::expected("only options", found).at(text, span));
    }
    Ok(Some(WrittenRecord { form: RecordForm::Options(words), span: Some(span) }))
}

pub(super) fn record_of_json(text: &str) -> Result<Option<WrittenRecord>> {
    if start_of_json(text).is_none() || !text.contains("\"settings\"") {
        return Ok(None);
    }
    let document = Document::new(text)?;
    let root = document.root()?;
    if !root.is_object() {
        return Ok(None);
    }

    let members = root.members("a plan")?;
    let Some(settings) = members.get("settings").filter(|settings| settings.is_object()) else {
        return Ok(None);
    };
    let form = RecordForm::Json {
        settings: scalars(settings)?,
        assumed: members.get("assumed").map(scalars).transpose()?.unwrap_or_default(),
        needs: members.get("needs").map(words).transpose()?,
    };
    Ok(Some(WrittenRecord { form, span: Some(settings.span()) }))
}

/// The members of an object that are neither null nor nested, as no setting is.
fn scalars(object: Value) -> Result<Vec<(String, String)>> {
    let members = object.members("an object of settings")?;
    let mut scalars = Vec::new();
    for (key, value) in members.keys().zip(members.values()) {
        if !value.is_null() && !value.is_nested() {
            scalars.push((key.to_owned(), value.scalar("a setting")?.into_owned()));
        }
    }
    Ok(scalars)
}

fn words(array: Value) -> Result<Vec<String>> {
    let items = array.items("an array of words")?;
    items.into_iter().map(|item| Ok(item.scalar("a word")?.into_owned())).collect()
}

/// The first thing in a plan's JSON or table that spamway would not write again.
pub(super) fn added_by_user(text: &str) -> Result<Option<String>> {
    if start_of_json(text).is_some() { added_to_json(text) } else { added_to_table(text) }
}

fn added_to_json(text: &str) -> Result<Option<String>> {
    let other_key = |object: Value, known: &[&str]| -> Result<Option<String>> {
        let members = object.members("an object")?;
        let other = members.keys().find(|key| !known.contains(&&*key.to_lowercase()));
        Ok(other.map(|key| format!("the key {}", quoted(key))))
    };

    if let Some(line) = text[..start_of_json(text).unwrap_or(0)].lines().find(is_written) {
        return Ok(Some(format!("the line {}", quoted(line.trim()))));
    }

    let document = Document::new(text)?;
    let mut nodes = document.root()?;
    if nodes.is_object() {
        if let Some(key) = other_key(nodes, &PLAN_KEYS)? {
            return Ok(Some(key));
        }
        nodes = nodes.members("a plan")?.get("nodes").unwrap_or(nodes);
    }

    for node in nodes.items_if_any() {
        if let Some(key) = other_key(node, &NODE_KEYS)? {
            return Ok(Some(key));
        }
    }
    Ok(None)
}

fn added_to_table(text: &str) -> Result<Option<String>> {
    let table = NamedTable::expect(text, &NAME, "a `name` column")?;
    let ends = [table.column(&NAME, &mut Vec::new())?, table.column(&PARENT, &mut Vec::new())?];
    for (column, heading) in table.header().iter().enumerate() {
        let heading = heading.text();
        if heading.is_empty() {
            return Ok(Some("a column with no heading".to_owned()));
        }
        if !ends.contains(&Some(column)) && !NODE_KEYS.contains(&&*heading.to_lowercase()) {
            return Ok(Some(format!("the column {}", quoted(heading))));
        }
    }

    let (above, from_header) = text.split_at(table.header()[0].span.start);
    let beside_header = first_line(from_header).split_once('#').map(|(_, comment)| comment);
    let is_comment = |line: &&str| line.trim_start().starts_with('#') || line.starts_with("% ");
    let line = above
        .split(['\n', '\r'])
        .find(is_written)
        .or(beside_header)
        .or_else(|| from_header.split(['\n', '\r']).find(is_comment));
    Ok(line.map(|line| format!("the line {}", quoted(line.trim()))))
}

/// Whether a line has words of the user's, and not just a spreadsheet's marks.
fn is_written(line: &&str) -> bool {
    line.contains(char::is_alphanumeric) && !line.starts_with("sep=")
}
