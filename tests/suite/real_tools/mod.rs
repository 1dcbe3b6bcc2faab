//! Tests with the real fping, ClusterShell, jq and compilers. `.ci/run` installs those and runs these:
//!
//!     cargo test --test suite real_tools -- --ignored
//!
//! `fping`, `jq`, `g++`, `javac`, `clush` and the `python3` that has ClusterShell must be on the `PATH`. Only loopback
//! addresses are pinged, and each "host" is a local process.

mod kept_text;
mod languages;
mod topologies;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use fastrand::Rng;
use spamway::{Input, Network, PlanFormat, ReadOptions, Time};
use tempfile::TempDir;

use crate::clusters::{parents_in, random_plan};
use crate::documentation::{needs_tools, run_examples};
use crate::support::*;

fn script(name: &str) -> String {
    format!("{PROJECT}/tests/suite/real_tools/{name}")
}

/// The hosts below `admin` in ClusterShell's tree of each file, or `None` if it does not load that file.
fn hosts_in_trees(files: &[String]) -> Vec<Option<BTreeSet<String>>> {
    let folder = folder_with(&[]);
    let mut python = Command::new("python3");
    python.arg(script("print_taken.py")).env("PYTHONUTF8", "1").current_dir(&folder);
    for (index, text) in files.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), text).unwrap();
        python.arg(index.to_string());
    }

    let outcome = run_program(&mut python, b"");
    let trees: Vec<_> =
        outcome.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(trees.len(), files.len());
    trees
}

/// Lines of `child parent`.
fn pairs(text: &str) -> BTreeMap<String, String> {
    let pairs: Vec<_> = text.lines().map(|line| line.split_once(' ').unwrap()).collect();
    let parents: BTreeMap<_, _> =
        pairs.iter().map(|&(child, parent)| (child.to_owned(), parent.to_owned())).collect();
    assert_eq!(parents.len(), pairs.len(), "a node is repeated: {text}");
    parents
}

#[test]
#[ignore = "needs ClusterShell"]
fn clustershell_parses_the_parents_of_the_plan() {
    let mut rng = Rng::with_seed(17);
    for _ in 0..60 {
        let plan =
            random_plan(&mut rng, &["0", "00", "-", ".", "_", "a"], PlanFormat::ClusterShell);
        let folder = folder_with(&[("topology.conf", &plan.text)]);
        let mut python = Command::new("python3");
        // clush knows the head by its name up to the first dot.
        let (head, mut parents) = (plan.hosts[0].split('.').next().unwrap(), plan.parents.clone());
        for parent in parents.values_mut().filter(|parent| **parent == plan.hosts[0]) {
            *parent = head.to_owned();
        }
        python.args([&script("print_parents.py"), "topology.conf", head]).current_dir(&folder);
        assert_eq!(pairs(run_program(&mut python, b"").ok()), parents, "{}", plan.text);
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn a_pools_children_are_those_that_clustershell_gives_it() {
    let file = "[routes]\n; a note\nadmin = gw[1-3],x[08-11]!x09\ngw[1-2]: m[1-2]r[1-3],\n  n[1-12/2],a7\ngw3: k[1-5]^k[4-6]\nm1r[1-2]: z[9-11]&z[1-20]\n";
    let folder = folder_with(&[("topology.conf", file)]);
    let mut python = Command::new("python3");
    python.args([&script("print_parents.py"), "topology.conf", "admin"]).current_dir(&folder);
    let theirs = pairs(run_program(&mut python, b"").ok());
    let hosts: Vec<_> = ["admin".to_owned()].into_iter().chain(theirs.keys().cloned()).collect();
    assert_eq!(parents_in(file, &hosts), theirs);
}

/// This machine's short name, which the head must have.
fn own_name() -> String {
    run_program(Command::new("uname").arg("-n"), b"")
        .out
        .trim()
        .split('.')
        .next()
        .unwrap()
        .to_owned()
}

/// The hosts that answer when clush runs along the folder's `topology.conf`, with one host `down`.
fn answering(folder: &TempDir, hosts: &[&str], down: &str) -> Vec<String> {
    let mut clush = Command::new("clush");
    clush.args([
        "--topology",
        "topology.conf",
        "-O",
        &format!("ssh_path={}", script("local_ssh.sh")),
    ]);
    clush.args(["-u", "60", "--nostdin", "-w", &hosts.join(","), "echo answers"]);
    clush
        .current_dir(folder)
        .env("THIS_HOST", own_name())
        .env("CALLS", folder.path().join("calls"));
    let outcome = run_program(clush.env("DOWN", down), b"");
    let mut answered: Vec<_> = outcome
        .out
        .lines()
        .filter_map(|line| Some(line.strip_suffix(": answers")?.to_owned()))
        .collect();
    answered.sort_unstable();
    answered
}

#[test]
#[ignore = "needs ClusterShell"]
fn with_standbys_every_other_host_answers_whichever_relay_is_down() {
    let folder = folder_with(&[("hosts", &format!("{}\nh[01-18]\n", own_name()))]);
    let plan = "plan --hosts hosts --lag 1 --send-time 9 --fanout 4 --standby -o";
    run_in(&folder, &format!("{plan} topology.conf"), "").ok();
    run_in(&folder, &format!("{plan} plan.csv"), "").ok();
    let saved = fs::read_to_string(folder.path().join("plan.csv")).unwrap();
    let rows: Vec<Vec<_>> = saved.lines().skip(2).map(|row| row.split(',').collect()).collect();
    assert!(rows.iter().any(|row| row[2] == "3"), "{saved}");
    let hosts: Vec<_> = rows.iter().map(|row| row[0]).collect();
    for relay in rows.iter().filter(|row| !row[7].is_empty()).map(|row| row[0]) {
        let others: Vec<_> = hosts.iter().copied().filter(|&host| host != relay).collect();
        assert_eq!(answering(&folder, &hosts, relay), others, "{relay} is down");
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn the_command_that_plan_prints_reaches_every_host() {
    let numbered: Vec<_> = (1..=9).map(|number| format!("h{number}")).collect();
    let unfoldable: Vec<_> = ('a'..='i').map(|letter| format!("server-{letter}.lab")).collect();
    for hosts in [numbered, unfoldable] {
        let folder = folder_with(&[("hosts", &format!("{}\n{}\n", own_name(), hosts.join("\n")))]);
        let said =
            run_in(&folder, "plan --hosts hosts --for clush --fanout 3 -o it's.conf", "").err;
        let command = said.lines().last().unwrap().strip_prefix("Run: ").unwrap();
        let rest = format!("-O ssh_path={} -u 60 --nostdin echo answers", script("local_ssh.sh"));
        let mut shell = Command::new("sh");
        shell.args(["-c", &command.replace("COMMAND", &rest)]).current_dir(&folder);
        shell.env("THIS_HOST", own_name()).env("CALLS", folder.path().join("calls"));
        let outcome = run_program(shell.env("DOWN", ""), b"");
        let mut answered: Vec<_> =
            outcome.ok().lines().filter_map(|line| line.strip_suffix(": answers")).collect();
        answered.sort_unstable();
        assert_eq!(answered, hosts, "{command}");
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn clush_runs_a_command_along_the_plan() {
    let head = own_name();
    let tree =
        format!("gw1 {head}\ngw2 {head}\nn1 {head}\ngw3 gw1\nn2 gw1\nn3 gw2\nn4 gw3\nn5 gw3\n");
    let parents = pairs(&tree);
    // Every host has a slow link to the head as well, which the plan must pass over.
    let links: String = parents
        .iter()
        .map(|(child, parent)| format!("{head},{child},50\n{parent},{child},1\n"))
        .collect();
    let folder = folder_with(&[("links.csv", &links)]);
    run_in(&folder, "plan links.csv -o topology.conf", "").ok();

    let hosts: Vec<_> = parents.keys().map(String::as_str).collect();
    assert_eq!(answering(&folder, &hosts, ""), hosts);

    // A relay is called twice: to start its gateway, and to run the command.
    let calls = fs::read_to_string(folder.path().join("calls")).unwrap();
    let mut calls: Vec<_> = calls.lines().collect();
    calls.sort_unstable();
    calls.dedup();
    assert_eq!(pairs(&calls.join("\n")), parents);
}

#[test]
#[ignore = "needs ClusterShell"]
fn node_sets_name_the_hosts_that_clustershell_names() {
    let mut rng = Rng::with_seed(18);
    let mut pattern = |index| {
        let mut run = || {
            let (first, width, step) = (
                rng.usize(..120),
                rng.choice([0, 3, 4]).unwrap(),
                rng.choice(["", "", "/3"]).unwrap(),
            );
            format!("{first:0width$}-{:0width$}{step}", first + rng.usize(..9))
        };
        let (racks, [first, second, third]) = (run(), [run(), run(), run()]);
        let [one, other] = [(); 2].map(|()| rng.choice([",", "!", "&", "^"]).unwrap());
        let set = |numbers| format!("p{index}r[{racks},900]n[{numbers}].lab");
        format!(
            "{}{one}{}{other}{},p{index}x[1-2]\n",
            set(format!("{first},{second}")),
            set(second),
            set(third)
        )
    };
    let patterns: String = (0..60).map(&mut pattern).collect();
    let network =
        Network::read_hosts(Input::from_bytes("hosts", &*patterns), None, &ReadOptions::default())
            .unwrap();
    let ours: BTreeSet<_> = network.nodes().map(|host| host.name().into_owned()).collect();
    let outcome = run_program(Command::new("nodeset").arg("--expand"), patterns.as_bytes());
    assert_eq!(ours, outcome.ok().split_whitespace().map(str::to_owned).collect());
}

#[test]
#[ignore = "needs fping"]
fn real_fping_output_is_read_in_both_forms() {
    const TARGETS: [&str; 2] = ["127.0.0.2", "127.0.0.100"];
    for count_option in ["-C", "-c"] {
        let outcome = run_program(
            Command::new("fping").args(["-q", count_option, "3", "-p", "20"]).args(TARGETS),
            b"",
        );
        outcome.ok();
        let text: String = outcome.err.lines().map(|line| format!("127.0.0.1: {line}\n")).collect();
        let network = read(&*text, &ReadOptions::default()).unwrap();
        assert_eq!(
            (network.links().count(), network.warnings()),
            (TARGETS.len(), &[][..]),
            "{text}"
        );
        for ((link, target), line) in network.links().zip(TARGETS).zip(text.lines()) {
            // The last three figures are the replies, or else the least, the mean and the greatest.
            let mut figures: Vec<Time> =
                line.rsplit([' ', '/']).take(3).map(|figure| figure.parse().unwrap()).collect();
            figures.sort_unstable();
            assert_eq!(
                (&*link.to().name(), link.latency_there() + link.latency_back()),
                (target, figures[1])
            );
        }
    }
}

#[test]
#[ignore = "needs jq and Python"]
fn the_examples_that_use_other_tools_print_what_is_shown() {
    assert_eq!(run_examples(needs_tools), 5);
}
