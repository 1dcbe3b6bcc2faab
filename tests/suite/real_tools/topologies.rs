//! The reader of `topology.conf` and the time under clush, held to ClusterShell's parser and router.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use fastrand::Rng;
use spamway::{Input, Problem, ProblemKind, Request};

use super::{hosts_in_trees, script};
use crate::support::*;

/// A file with pools of one to three hosts at several levels, and its hosts.
fn random_topology(rng: &mut Rng) -> (String, Vec<String>) {
    let (mut text, mut hosts) = ("[routes]\n".to_owned(), vec!["admin".to_owned()]);
    let mut pools = vec![(hosts.clone(), 0)];
    while let Some((pool, depth)) = pools.pop() {
        let mut children = Vec::new();
        let mut new_hosts = |count, rng: &mut Rng| {
            let names = (0..count).map(|index| {
                format!("{}{}", rng.choice(["gw", "n"]).unwrap(), hosts.len() + index)
            });
            let names: Vec<_> = names.collect();
            hosts.extend(names.clone());
            children.extend(names.clone());
            names
        };
        let below = if depth < 3 { rng.usize(usize::from(depth == 0)..3) } else { 0 };
        for _ in 0..below {
            pools.push((new_hosts(rng.usize(1..4), rng), depth + 1));
        }
        new_hosts(rng.usize(usize::from(below == 0)..6), rng);
        text += &format!("{}: {}\n", pool.join(","), children.join(","));
    }
    (text, hosts)
}

#[test]
#[ignore = "needs ClusterShell"]
fn each_host_launches_what_clustershells_router_has_it_launch() {
    let mut rng = Rng::with_seed(40);
    for _ in 0..40 {
        let (text, hosts) = random_topology(&mut rng);
        let folder = folder_with(&[("topology.conf", &text)]);
        // Half the calls are for all the hosts, and the others for about a third.
        let share = rng.choice([1.0, 0.3]).unwrap();
        let targets = hosts[2..].iter().filter(|_| rng.f64() < share).chain([&hosts[1]]);
        let targets = targets.cloned().collect::<Vec<_>>().join(",");
        let mut python = Command::new("python3");
        python.args([&script("print_launches.py"), "topology.conf", "admin", &targets]);
        let outcome = run_program(python.current_dir(&folder), b"");
        let theirs: BTreeMap<_, _> =
            outcome.ok().lines().map(|line| line.split_once(' ').unwrap()).collect();
        for host in hosts.iter().filter(|&host| {
            text.lines().any(|line| line.split(':').next().unwrap().contains(host.as_str()))
        }) {
            // Where only this host spends time, on each launch, the time counts its launches.
            let rows = hosts
                .iter()
                .map(|other| format!("{other},0,{}\n", 1000 * u32::from(other == host)));
            let table = "name,lag,send_time\n".to_owned() + &rows.collect::<String>();
            let check = format!(
                "check topology.conf --hosts - --for clush --time-limit 0 --only {targets} --format json"
            );
            let report: serde_json::Value =
                serde_json::from_str(run_in(&folder, &check, table).ok()).unwrap();
            let launches = report["clush_time"].as_f64().unwrap() as u64 / 1000;
            assert_eq!(
                launches.to_string(),
                *theirs.get(host.as_str()).unwrap_or(&"0"),
                "{host} in {text}"
            );
        }
    }
}

const SOUND_FILES: [&str; 6] = [
    "# made up\n[routes]\nadmin: gw[1-2],x[08-11]!x09\ngw[1-2]: m[1-2]r[1-3],\n  n[1-12/2]\nm1r1: z[1-3]\nx08 = y1\n[other]\nkey: value\n",
    "[routes]\nadmin,spare: gw[1-2]\nother: gw3\ngw[1-2]: a[1-2]\ngw1,gw2: b1,a2\ngw3: c1\n",
    "[DEFAULT]\nadmin: old[1-2]\ngw1: n[1-3]\n[Main]\nadmin: gw1,GW1\nGW1: N[1-2]\n",
    "[routes]\r\nadmin: gw1,%(spare)s\r\n\r\nspare: \r\n; note\r\ngw1: n%%1\r\n[DEFAULT]\r\nspare: x\r\n",
    "[routes]\nadmin: gw1,%(gw1)s-b\ngw1: n1\n",
    "[routes]\nadmin: a1[1-3],b[1-2]0,c0[8,9],d[00-10/5],e[0-9]\n",
];

#[rustfmt::skip]
const PIECES: [&str; 42] = [
    "", "", "", "", "[", "]", ",", "!", "&", "^", ":", "=", "-", "/", "#", ";", "%", "%%", "%(gw1)s",
    "_", "+", " ", "\t", "\u{a0}", "\x1c", "\u{feff}", "\n", "\n ", "\r", "0", "1", "9", ",10", "gw1",
    "admin", "A", "x08", "[routes]\n", "[Main]\n", "[DEFAULT]\n", "\nz1: gw1", "\ngw1,x08: q",
];

fn mutated_file(rng: &mut Rng) -> String {
    let mut text: Vec<_> = rng.choice(SOUND_FILES).unwrap().chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..text.len());
        text.splice(at..at + rng.usize(..2), rng.choice(PIECES).unwrap().chars());
    }
    text.into_iter().collect()
}

/// Routes among so few hosts that pools overlap, and loops are common.
fn tangled_file(rng: &mut Rng) -> String {
    let set = |rng: &mut Rng| {
        let hosts = ["admin", "a", "b", "c1", "c2", "c3", "d", "e", "f"];
        let hosts: Vec<_> = (0..rng.usize(1..3)).map(|_| rng.choice(hosts).unwrap()).collect();
        hosts.join(",")
    };
    let mut routes = vec![format!("admin: {}\n", set(rng))];
    for _ in 0..rng.usize(1..4) {
        routes.push(format!("{}: {}\n", set(rng), set(rng)));
    }
    rng.shuffle(&mut routes);
    format!("[routes]\n{}", routes.concat())
}

/// One route with odd things in brackets, and perhaps digits beside those.
fn file_with_odd_range(rng: &mut Rng) -> String {
    let pieces = ["0", "1", "2", "9", "10", "09", "-", "-", ",", "/", " ", "_", "+"];
    let inside: String = (0..rng.usize(..5)).map(|_| rng.choice(pieces).unwrap()).collect();
    let [before, after] = [(); 2].map(|()| rng.choice(["", "", "0", "1"]).unwrap());
    format!("[routes]\nadmin: n{before}[{inside}]{after}\n")
}

enum Verdict {
    /// The hosts below the head.
    Passed(BTreeSet<String>),
    Failed(Vec<Problem>),
    /// The command exits with 2.
    Undecided(spamway::Error),
}

fn verdict_on(text: &str, hosts: Option<&str>) -> Verdict {
    let mut request = Request::default();
    request.hosts = hosts.map(|hosts| Input::from_bytes("hosts", hosts).into());
    request.settings.head = Some("admin".to_owned());
    request.settings.time_limit = Some(Default::default());

    match request.check(Input::from_bytes("topology.conf", text)) {
        Ok(outcome) if outcome.has_passed() => {
            let names = outcome.network().nodes().map(|host| host.name().into_owned());
            Verdict::Passed(names.filter(|name| name != "admin").collect())
        }
        Ok(outcome) => Verdict::Failed(outcome.comparison().unwrap().problems().to_vec()),
        Err(failure) if failure.problems().is_empty() => {
            Verdict::Undecided(failure.error().clone())
        }
        Err(failure) => Verdict::Failed(failure.problems().to_vec()),
    }
}

/// The node set that the `error` quotes, as a value in a file. It has a space for each kind of white space.
fn set_at_fault(error: &spamway::Error) -> String {
    let (_, quoted) = error.message().rsplit_once("found `").unwrap_or_else(|| panic!("{error}"));
    assert!(quoted.contains('['), "{error}");
    let mut set = quoted.trim_end_matches('`').replace('%', "%%");
    for escape in [r"\n", r"\t", r"\u{1c}", r"\u{a0}"] {
        set = set.replace(escape, " ");
    }
    set
}

impl Verdict {
    fn does_not_load(&self) -> bool {
        let Verdict::Failed(problems) = self else { return false };
        problems.iter().any(|problem| problem.kind() == ProblemKind::DoesNotLoad)
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn a_mutated_file_is_read_as_clustershell_reads_it_or_check_says_why_not() {
    // ClusterShell loads such files, but the tree that it makes is not the one that was meant.
    const MISREADINGS: [&str; 3] =
        ["takes for one name", "found that it leaves out", "expected a route from the head"];
    // A fault elsewhere is found even where only ClusterShell could tell the hosts of a group.
    const SELDOM_MADE: [&str; 6] = [
        "\u{feff}[routes]\nadmin: n1\n",
        "[routes]\nadmin: @all\ngw1: n1\ngw1: n2\n",
        "[routes]\nadmin: @all,\n",
        "[routes]\nadmin: n[1-2000000000/1000000000]\n",
        "[routes]\nadmin: a,x\na: b\nb: admin\n",
        "routes:\n  - gateways: admin\n    targets: n1\n",
    ];

    let mut rng = Rng::with_seed(41);
    let mut files = Vec::from_iter(SOUND_FILES.into_iter().chain(SELDOM_MADE).map(str::to_owned));
    files.extend((0..3000).map(|_| mutated_file(&mut rng)));
    files.extend((0..1000).map(|_| tangled_file(&mut rng)));
    files.extend((0..1000).map(|_| file_with_odd_range(&mut rng)));

    let mut unread = Vec::new();
    for (text, theirs) in files.iter().zip(hosts_in_trees(&files)) {
        let ours = verdict_on(text, None);
        if let Verdict::Undecided(error) = &ours {
            unread.push(format!("[routes]\nadmin: {}\n", set_at_fault(error)));
            continue;
        }

        let beside_hosts = verdict_on(text, Some("admin\ngw[1-2]\nlogin1\n"));
        assert_eq!(ours.does_not_load(), theirs.is_none(), "{text:?}");
        assert_eq!(beside_hosts.does_not_load(), theirs.is_none(), "with hosts: {text:?}");

        match (ours, theirs) {
            (Verdict::Passed(ours), theirs) => assert_eq!(Some(ours), theirs, "{text:?}"),
            (Verdict::Failed(problems), Some(_)) => {
                let message = problems[0].to_string();
                let is_misread = MISREADINGS.iter().any(|words| message.contains(words));
                assert!(is_misread, "{text:?}: {message}");
                assert_eq!(problems[0].kind(), ProblemKind::Invalid, "{text:?}");
                assert!(!matches!(beside_hosts, Verdict::Passed(_)), "{text:?}");
            }
            _ => {}
        }
    }

    // We do not guess at the hosts of brackets such as `n[-3]`, `n[1_0]` or `n1[9,10]`, and without
    // them the routes cannot be judged. That excuses only the sets that ClusterShell does take.
    for (text, theirs) in unread.iter().zip(hosts_in_trees(&unread)) {
        assert!(theirs.is_some(), "{text:?}");
    }
}
