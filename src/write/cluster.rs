//! What the files for cluster tools share: host names that the tool takes as they are.

use std::io;

use crate::model::Round;
use crate::support::{Error, quoted};

/// Refuses a plan with a name that `is_allowed` rejects. `rule` says what `tool` allows.
pub(super) fn check_names(
    round: &Round,
    tool: &str,
    rule: &str,
    is_allowed: fn(&str) -> bool,
) -> io::Result<()> {
    let Some(node) = round.nodes().find(|node| !is_allowed(&node.name())) else {
        return Ok(());
    };
    let found = quoted(&node.name());
    let message = format!("expected a name that {tool} takes as it is ({rule}), found {found}");
    Err(refusal(message, "name the nodes in the input by their host names"))
}

pub(super) fn refusal(message: String, help: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, Error::input(message).with_help(help))
}
