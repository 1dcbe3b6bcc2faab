//! The problems of a plan, in words and as JSON.

use std::{fmt, io};

use itertools::Itertools;

use super::number::with_unit;
use super::verdict::{percent_over, roughly};
use crate::clustershell::{describe_objections, fold};
use crate::model::Time;
use crate::result::{Finding, Problem};
use crate::support::{counted, first_few, quoted};

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NEEDLESS: &str = "that failed too often, and that the best plan does without";

        match &self.0 {
            Finding::Invalid(error) => write!(f, "{error}"),
            Finding::Unreadable(error) => {
                write!(f, "ClusterShell would not run this file: {error}")
            }
            Finding::Objections(objections) => f.write_str(&describe_objections(objections)),
            Finding::NoStandby { relays, could_have } => {
                write!(f, "the plan names no standby for {}", first_few(relays))?;
                if !could_have {
                    f.write_str(", and has too few leaves that could stand by")?;
                }
                Ok(())
            }
            Finding::FailingLinks(links) => {
                let count = counted(links.len(), "link");
                write!(f, "the plan uses {count} {NEEDLESS}: {}", first_few(links))
            }
            Finding::FailingRelays(relays) => {
                let count = counted(relays.len(), "relay");
                write!(f, "the plan uses {count} {NEEDLESS}: {}", first_few(relays))
            }
            Finding::OtherHosts { added, gone } => {
                let lacks = describe_hosts("lacks", added, "");
                let has = describe_hosts("has", gone, " that today's hosts lack");
                write!(f, "the plan {}", lacks.into_iter().chain(has).join(", and "))
            }
            &Finding::Slower { own, best, unit, is_estimate, allowed_percent } => {
                let by = percent_over(own, best).unwrap_or_else(|| with_unit(own, unit));
                let best = if is_estimate {
                    format!("about {}", roughly(best, unit))
                } else {
                    with_unit(best, unit)
                };
                write!(f, "the plan is {by} slower than the best found, which takes {best}")?;
                if allowed_percent > Time::ZERO {
                    write!(f, "; `--within` allows {allowed_percent}%")?;
                }
                Ok(())
            }
        }
    }
}

fn describe_hosts(verb: &str, hosts: &[String], which: &str) -> Option<String> {
    if hosts.is_empty() {
        return None;
    }
    let count = counted(hosts.len(), "host");
    Some(format!("{verb} {count}{which} ({})", quoted(&fold(hosts.iter()))))
}

/// Writes the keys `passed` and `problems`, each with a comma after it.
pub(super) fn write_json(problems: &[Problem], out: &mut impl io::Write) -> io::Result<()> {
    writeln!(out, "  \"passed\": {},", problems.is_empty())?;
    if problems.is_empty() {
        return writeln!(out, "  \"problems\": [],");
    }

    let mut entries = problems.iter().map(|problem| {
        let message = serde_json::Value::from(problem.to_string());
        format!(r#"    {{"kind": "{}", "message": {message}}}"#, problem.kind().word())
    });
    writeln!(out, "  \"problems\": [\n{}\n  ],", entries.join(",\n"))
}
