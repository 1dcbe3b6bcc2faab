//! Inventories that are not read: each is named, with a command that lists its hosts.

use std::net::IpAddr;

use crate::read::formats::foreign::{self, Foreign, is_yaml};
use crate::support::Result;

const INVENTORIES: [Foreign; 11] = [
    Foreign {
        name: "Slurm's topology.yaml",
        is_shown_by: |lines| lines.iter().take(3).any(|line| line.starts_with("- topology:")),
        way_on: "give the output of `scontrol show topology`, which has the same hosts and racks",
    },
    Foreign {
        name: "ClusterShell's topology.conf",
        is_shown_by: |lines| lines[0].starts_with("[routes]"),
        way_on: "`spamway check FILE --for clush` reads it with no list of hosts",
    },
    Foreign {
        name: "JSON",
        is_shown_by: |lines| {
            ["{", "[{", "[\""].iter().any(|start| lines[0].starts_with(start)) || lines[0] == "["
        },
        way_on: "list its hosts with jq, such as `jq -r '.[].name' FILE`",
    },
    Foreign {
        name: "YAML",
        is_shown_by: |lines| is_yaml(lines) || lines.iter().all(|line| line.starts_with("- ")),
        way_on: "list the hosts of an Ansible inventory with `ansible all -i FILE --list-hosts`, and ClusterShell's groups with `nodeset -f -a`",
    },
    Foreign {
        name: "an Ansible inventory",
        is_shown_by: |lines| {
            let has_variable = |line: &str| line.contains(" ansible_") && line.contains('=');
            lines.iter().any(|line| is_section(line) || has_variable(line))
        },
        way_on: "list its hosts with `ansible all -i FILE --list-hosts`",
    },
    Foreign {
        name: "Slurm's slurm.conf",
        is_shown_by: |lines| {
            let keys = [
                "nodename=",
                "clustername=",
                "partitionname=",
                "slurmctldhost=",
                "controlmachine=",
            ];
            lines.iter().any(|line| keys.iter().any(|key| line.starts_with(key)))
        },
        way_on: "list its hosts with `sinfo -h -o %N`, or give Slurm's topology.conf, which has their racks too",
    },
    Foreign {
        name: "ClusterShell's groups",
        is_shown_by: |lines| {
            lines.iter().all(|line| {
                line.split_once(": ").is_some_and(|(group, _)| !group.contains([' ', '#', ',']))
            })
        },
        way_on: "list their hosts with `nodeset -f @GROUP`, or with `nodeset -f -a`",
    },
    Foreign {
        name: "an ssh config",
        is_shown_by: |lines| {
            let keys = ["host", "hostname", "user", "port", "identityfile", "proxyjump"];
            let with_key =
                |line: &&&str| matches!(words(line)[..], [key, _, ..] if keys.contains(&key));
            lines.iter().any(|line| line.starts_with("host "))
                && 2 * lines.iter().filter(with_key).count() > lines.len()
        },
        way_on: r#"list its hosts with `awk 'tolower($1) == "host" { for (i = 2; i <= NF; i++) if ($i !~ /[*?!]/) print $i }' FILE`"#,
    },
    Foreign {
        name: "ssh's known_hosts",
        is_shown_by: |lines| {
            lines[0].contains(" aaaa")
                && [" ssh-", " ecdsa-"].iter().any(|kind| lines[0].contains(kind))
        },
        way_on: "list its hosts with `awk -F '[ ,]' '/^[[:alnum:]]/ { print $1 }' FILE`",
    },
    Foreign {
        name: "a file like /etc/hosts",
        is_shown_by: |lines| {
            let is_address = |word: &str| word.parse::<IpAddr>().is_ok();
            let is_name = |word: &str| {
                word.starts_with(char::is_alphabetic) && !word.contains('=') && !is_address(word)
            };
            let is_entry = |line: &&str| match words(line)[..] {
                [first, second, ..] => is_address(first) && is_name(second),
                _ => false,
            };
            lines.iter().any(is_entry) && is_address(words(lines[0])[0])
        },
        way_on: r"list its hosts with `awk '$1 ~ /^[0-9]+\./ && $1 !~ /^127\./ { print $2 }' FILE`",
    },
    Foreign {
        name: "a genders file",
        is_shown_by: |lines| {
            let is_entry = |line: &&str| matches!(words(line)[..], [hosts, _] if hosts.contains('[') || !hosts.contains(','));
            let has_attributes = |line: &&str| {
                words(line)[1].trim_matches(',').contains(',') && !words(line)[1].contains('[')
            };
            lines.len() > 1 && lines.iter().all(is_entry) && lines.iter().any(has_attributes)
        },
        way_on: "list its hosts with `nodeattr -f FILE -n -A`",
    },
];

pub(super) fn refuse(text: &str) -> Result<()> {
    foreign::refuse_among(&INVENTORIES, "a list or a table of hosts", text)
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take_while(|word| !word.starts_with('#')).collect()
}

fn is_section(line: &str) -> bool {
    let name = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    name.is_some_and(|name| name.starts_with(char::is_alphabetic) && !name.contains(' '))
}
