//! The plan as the `[bootstrap]` table of Flux's configuration.

use std::io::{self, Write};

use super::cluster::{check_names, refusal};
use super::verdict;
use crate::model::Round;
use crate::result::Solution;

const NAME_RULE: &str = "labels of 1 to 63 letters, digits and inner hyphens, joined by dots, \
    253 characters at most, and no final number of 2^64 or more";

const ADVICE: &str = "\
# Each host needs its full name, as `hostname` prints it there.
# The next plan replaces this file. Put curve_cert, default_bind and default_connect in a [bootstrap] table of another file in this folder.
# Put default_port there too if those use %p.
# A `hosts` array in a file whose name sorts later replaces this one in silence.
# A tbon.topo other than \"custom\" overrides these parents, and so does the broker attribute tbon.fanout.";

/// Such a name needs no escaping in TOML.
fn is_allowed(name: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            && label.trim_matches('-') == label
    };
    // Flux keeps a final number apart, and silently drops the host if the number overflows.
    let number = &name[name.trim_end_matches(|character: char| character.is_ascii_digit()).len()..];
    let overflows = !number.is_empty() && number.parse::<u64>().is_err();
    name.len() <= 253 && name.split('.').all(is_label) && !overflows
}

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    if solution.round_time_after_a_loss().is_some() {
        let message = "expected a plan with no standbys for Flux, which has no failover, found one made with `--standby`";
        return Err(refusal(
            message.to_owned(),
            "leave out `--standby`; under `--keep`, `--ignore-settings` drops it",
        ));
    }
    check_names(round, "Flux", NAME_RULE, is_allowed)?;

    writeln!(out, "# {}", verdict::headline(solution))?;
    writeln!(out, "{ADVICE}")?;

    writeln!(out, "[bootstrap]\nhosts = [")?;
    // A host's place is its rank, and rank 0 is the root.
    writeln!(out, "  {{ host = \"{}\" }},", round.head().name())?;
    for node in round.nodes() {
        if let Some(parent) = node.parent() {
            writeln!(out, "  {{ host = \"{}\", parent = \"{}\" }},", node.name(), parent.name())?;
        }
    }
    writeln!(out, "]")
}
