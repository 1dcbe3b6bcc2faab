//! Reading fping's output. `real_tools` has the tests that run fping itself.

use crate::support::*;

// The trips are a-b 2, b-c 3 and a-c 9, so the round from a is 5.
const EACH_REPLY: &str = "a: a  : 0.01 0.01 0.01\na: b  : 70.0 1.0 2.0\nb: cc : 2.0 - 4.0\na: cc : 9.0 9.0 9.0\ncc: a : - - -\n";
const SUMMARIES: &str = "\
a: b  : xmt/rcv/%loss = 3/3/0%, min/avg/max = 1.0/2.0/4.0
b: cc : xmt/rcv/%loss = 3/2/33%, outage(ms) = 1000, min/avg/max = 2.0/3.0/4.0
a: cc : xmt/rcv/%return = 3/4/133%, min/avg/max = 9.0/9.0/9.0
cc: a : xmt/rcv/%loss = 3/0/100%
";

#[test]
fn both_forms_are_round_trips_however_they_are_saved() {
    for clean in [EACH_REPLY, SUMMARIES] {
        let with_addresses =
            clean.replace("cc", "fe80::").replace("b:", "::2:").replace(" b ", " ::2 ");
        for (title, bytes) in as_saved(clean).into_iter().chain([("IPv6", with_addresses.into())]) {
            for args in ["", "--from fping --round-trips"] {
                assert_eq!(run(args, &bytes).ok(), "5", "{title}");
            }
        }
    }
}

#[test]
fn repeated_runs_are_measurements() {
    let folder = folder_with(&[
        ("1", "a: b : 2\n"),
        ("2", "a: b : 8\n"),
        ("both", "a: b : 2\na: b : 8\n"),
        ("one-way", "a,b,5\n"),
    ]);
    for (args, expected) in
        [("1 2", "8"), ("both", "2"), ("both --percentile 90", "8"), ("1 one-way", "10")]
    {
        assert_eq!(run_in(&folder, args, "").ok(), expected, "{args}");
    }
}

#[test]
fn errors_silent_hosts_and_damage() {
    let errors = "d: ssh: connect to host d port 22: Connection refused\nclush: d: exited with exit code 255\n\
        a: nowhere: Name or service not known\na: ICMP Host Unreachable from a for ICMP Echo sent to b\n\
        a: b : duplicate for [0], 64 bytes, 2.1 ms\n";
    snapshot!(transcript(&[
        ("errors", "plan --format csv", &format!("{errors}{EACH_REPLY}")),
        ("a silent host", "", "a: b : 1.5\na: c : - -\n"),
        (
            "a silent host, skipped",
            "--skip-unreachable",
            "a: b : 1.5\na: c : xmt/rcv/%loss = 2/0/100%\n"
        ),
        ("a damaged reply", "", "a: b : 1.5\na: c : 1.5 2.x\n"),
        ("no replies", "", "a: b : 1.5\na: c :\n"),
        (
            "a cut-off summary",
            "",
            "a: b : 1.5\na: c : xmt/rcv/%loss = 3/3/0%, min/avg/max = 1.0/2.\n"
        ),
        ("two lines run together", "", "a: b : 1.5\na: c : 1.5 b: c : 2.5\n"),
        ("a line with no sender", "", "a: b : 1.5\nc : 1.5\n"),
        ("only errors", "--from fping", errors),
    ]));
}

#[test]
fn what_clush_and_fping_really_print() {
    let all_pairs = |name: fn(&str) -> String| -> String {
        let line = |(from, to, time): (&str, &str, &str)| {
            format!("{from}: {} : {time} {time}\n", name(to))
        };
        [
            ("p", "q", "2.00"),
            ("p", "r", "9.00"),
            ("q", "p", "2.00"),
            ("q", "r", "3.00"),
            ("r", "p", "9.00"),
        ]
        .map(line)
        .concat()
    };
    let plain = all_pairs(str::to_owned);
    let no_ssh =
        "p: q : 2.00\np: r : 9.00\nr: q : 3.00\nq: user@q: Permission denied (publickey).\n";
    snapshot!(transcript(&[
        (
            "full names",
            "plan --format csv",
            &(all_pairs(|host| format!("{host}.lab.test")) + "p: s.lab.test : 1.00 1.00\n")
        ),
        (
            "two full names for one short one",
            "",
            "p: q.east.test : 1.00\np: q.west.test : 2.00\nq: p.east.test : 4.00\n"
        ),
        (
            "names and addresses",
            "",
            &all_pairs(|host| format!("{host} (192.0.2.{})", host.as_bytes()[0]))
        ),
        ("addresses alone", "", &all_pairs(|host| format!("192.0.2.{}", host.as_bytes()[0]))),
        (
            "banners",
            "",
            &format!(
                "q: Row : 7\nq: Owner : lab@example.test\nr: Load : 0.52\nr: OS : 22.04 LTS\n{plain}"
            )
        ),
        ("a damaged line among them", "", &format!("q: Row : 7\n{plain}q: s : 7.00 7.x\n")),
        ("a host that refuses ssh", "", no_ssh),
        ("that host as the head", "--head q", no_ssh),
        (
            "nothing but ssh errors",
            "",
            "q: Host key verification failed.\nclush: q: exited with exit code 255\n"
        ),
        ("JSON", "", "{\"summary\": {\"host\": \"q\", \"xmt\": 1, \"rcv\": 0, \"loss\": 100}}\n"),
    ]));
    let folder = folder_with(&[("first", &plain), ("second", no_ssh)]);
    assert_eq!(run_in(&folder, "first second", "").ok(), "9");
}

#[test]
fn a_host_that_refuses_ssh_stays_a_leaf_under_hosts_too() {
    let pings =
        "p: q : 2.00\np: r : 9.00\nr: q : 3.00\nq: user@q: Permission denied (publickey).\n";
    let folder = folder_with(&[("hosts", "p\nq\nr\n")]);
    for args in ["-", "- --hosts hosts"] {
        assert_eq!(run_in(&folder, args, pings).ok(), "9", "{args}");
    }
}
