//! The hosts that errors from ssh, clush and DNS are about.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::read::text::data_lines;
use crate::read::values::Reading;
use crate::support::{Error, WarningKind, first_few, quoted};

/// The host that ssh could not log in to, if the line says so. Its exit code is then 255.
pub(super) fn ssh_failure(line: &str) -> Option<&str> {
    const REASONS: [&str; 5] = [
        "Host key verification failed",
        "Permission denied (",
        "Connection closed by",
        "Connection timed out during",
        "kex_exchange_identification",
    ];
    let (host, reason) = line.split_once(": ").filter(|(host, _)| !host.contains(' '))?;
    if host == "clush" {
        return reason.strip_suffix(": exited with exit code 255");
    }
    (reason.starts_with("ssh: ") || REASONS.iter().any(|words| reason.contains(words)))
        .then_some(host)
}

/// The host of `SENDER: HOST: Name or service not known`.
fn dns_failure(line: &str) -> Option<&str> {
    let (host, reason) = line.split_once(": ")?.1.split_once(": ")?;
    let signs = ["not known", "name resolution", "No address"];
    signs.iter().any(|words| reason.contains(words)).then_some(host)
}

/// Each host, with the first line about it.
pub(super) struct Errors<'a> {
    pub of_ssh: BTreeMap<&'a str, &'a str>,
    of_dns: BTreeMap<&'a str, &'a str>,
}

impl<'a> Errors<'a> {
    pub fn of(text: &'a str) -> Errors<'a> {
        let mut of_ssh = BTreeMap::new();
        let mut of_dns = BTreeMap::new();
        for line in data_lines(text).filter(|line| !line.contains(" : ")) {
            if let Some(host) = ssh_failure(line) {
                of_ssh.entry(host).or_insert(line);
            } else if let Some(host) = dns_failure(line) {
                of_dns.entry(host).or_insert(line);
            }
        }
        Errors { of_ssh, of_dns }
    }

    /// The error for a file with no measurement, if ssh is to blame.
    pub fn as_the_only_lines(&self, text: &str) -> Option<Error> {
        let first_line = self.of_ssh.values().next()?;
        let hosts = first_few(self.of_ssh.keys().map(|host| quoted(host)));
        let found = format!("only errors: ssh could not log in to {hosts}");
        let help =
            "get `clush -w HOSTS true` to work, with every host key known, and measure again";
        let error = Error::expected("fping's measurements", found);
        Some(error.at_part(text, first_line).with_help(help))
    }

    /// Notes that the hosts which refused ssh have failed, unless they `have_measured` another time.
    pub fn apply(&self, have_measured: impl Fn(&str) -> bool, reading: &mut Reading) {
        let mut refusers = Vec::new();
        let mut absent = Vec::new();
        for &host in self.of_ssh.keys().chain(self.of_dns.keys()).unique() {
            let has_refused = self.of_ssh.contains_key(host) && !have_measured(host);
            match reading.builder.find(host) {
                Some(node) if has_refused => {
                    reading.failed_hosts.push(node);
                    refusers.push(quoted(host));
                }
                Some(_) => {}
                None => {
                    reading.absent_refusers.extend(has_refused.then(|| host.to_owned()));
                    absent.push(quoted(host));
                }
            }
        }

        if !absent.is_empty() {
            let message = format!("skipped the hosts that only errors name: {}", first_few(absent));
            reading.warn(WarningKind::Unreachable, message);
        }
        if !refusers.is_empty() {
            let message = format!("ssh could not log in to {}", first_few(refusers));
            reading.warn(WarningKind::Tool, message);
        }
    }
}
