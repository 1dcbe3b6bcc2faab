//! One host under two names: clush prints `b`, and fping may print `b.example.org` or an address.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::IpAddr;

use super::errors::Errors;
use super::line::Line;
use crate::read::options::Format;
use crate::read::text::data_lines;
use crate::read::values::Reading;
use crate::support::{Error, Result, WarningKind, counted, first_few, quoted};

pub(super) struct Spellings<'a> {
    /// The hosts that sent measurements.
    measuring: BTreeSet<&'a str>,
    /// Those and the hosts that ssh failed on, all as clush spells them.
    senders: HashSet<&'a str>,
    targets: HashSet<&'a str>,
    /// The name that each of these targets goes by.
    joined: BTreeMap<&'a str, &'a str>,
}

/// The name before its domain, and the domain. An address has none.
fn split_domain(name: &str) -> (&str, &str) {
    match name.split_once('.') {
        Some(parts) if name.parse::<IpAddr>().is_err() => parts,
        _ => (name, ""),
    }
}

impl<'a> Spellings<'a> {
    pub fn of(text: &'a str, errors: &Errors<'a>) -> Spellings<'a> {
        let mut measuring = HashSet::new();
        let mut addresses = HashMap::new();
        for line in data_lines(text).filter_map(Line::parse).filter(|line| line.form().is_some()) {
            measuring.extend(line.sender);
            addresses.insert(line.target, line.address);
        }
        let senders: HashSet<_> = measuring.iter().chain(errors.of_ssh.keys()).copied().collect();
        let targets: HashSet<_> = addresses.keys().copied().collect();
        let mut by_short_name = HashMap::<_, Vec<_>>::new();
        for &name in senders.union(&targets) {
            by_short_name.entry(split_domain(name).0).or_default().push(name);
        }

        let mut joined = BTreeMap::new();
        for &target in targets.difference(&senders) {
            let short = split_domain(target).0;
            let by_name = match by_short_name[short][..] {
                [first, second] if first == short || second == short => {
                    Some(if first == target { second } else { first })
                }
                _ => None,
            };
            let sender = [by_name, addresses[target]]
                .into_iter()
                .flatten()
                .find(|name| senders.contains(name));
            if let Some(sender) = sender {
                joined.insert(target, sender);
            }
        }

        // A host that sent nothing this time loses the domain that the others lost, so that it has
        // one name in every file.
        let lost = joined.iter().filter(|(target, sender)| split_domain(target).0 == **sender);
        let lost: HashSet<_> = lost.map(|(target, _)| split_domain(target).1).collect();
        for &target in targets.difference(&senders) {
            let (short, domain) = split_domain(target);
            if lost.contains(domain) && by_short_name[short].len() == 1 {
                joined.entry(target).or_insert(short);
            }
        }

        Spellings { measuring: measuring.into_iter().collect(), senders, targets, joined }
    }

    pub fn of_target(&self, target: &'a str) -> &'a str {
        self.joined.get(target).copied().unwrap_or(target)
    }

    pub fn is_sender(&self, target: &str) -> bool {
        self.senders.contains(self.joined.get(target).unwrap_or(&target))
    }

    pub fn has_measured(&self, host: &str) -> bool {
        self.measuring.contains(host)
    }

    /// Names the targets that were joined with a sender, and refuses senders that seem to go by two names.
    pub fn account(&self, reading: &mut Reading) -> Result<()> {
        if let Some((target, sender)) = self.joined.first_key_value() {
            let count = counted(self.joined.len(), "target");
            let target = quoted(target);
            let sender = quoted(sender);
            let message = format!(
                "gave {count} the name that clush has for the same host, such as {sender} for {target}"
            );
            reading.warn(WarningKind::Names, message);
        }

        let pinged: HashSet<_> = self.targets.iter().map(|target| self.of_target(target)).collect();
        let unmatched: Vec<_> =
            self.measuring.iter().filter(|&sender| !pinged.contains(sender)).collect();
        if unmatched.len() > 1 && pinged.iter().any(|target| !self.senders.contains(target)) {
            let senders = first_few(unmatched.iter().map(|sender| quoted(sender)));
            let found = format!("no target with the name of the senders {senders}");
            let advice = "if they were pinged by other names or by address, each counts as two hosts, so measure again with the names that clush has";
            // Where every host goes by an address or a longer name, no sender is among the targets.
            let is_respelled = |target: &&str| {
                target.contains(['.', ':'])
                    || unmatched.iter().any(|&sender| target.starts_with(sender))
            };
            if unmatched.len() == self.measuring.len() && pinged.iter().all(is_respelled) {
                let doubt = Error::expected("the same names for senders and targets", &found);
                reading.refuse_unless_named(Format::Fping, doubt.with_help(advice))?;
            }
            reading.warn(WarningKind::Names, format!("found {found}; {advice}"));
        }
        Ok(())
    }
}
