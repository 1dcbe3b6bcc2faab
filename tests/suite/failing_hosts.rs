//! Hosts that fail, lines of fping that lose pings, and states that are not up. All the data is made up.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use serde_json::Value;
use spamway::{Input, ReadOptions, Request, SolveOptions, Stage, Watcher, solve};

use crate::support::*;

const BEFORE_THE_NAMES: &str = "that failed more often than the percentile allows: ";
const REFUSAL: &str = "b: ssh: connect to host b port 22: Connection refused\n";

/// Runs the command on the `texts`, each as a file, with `input` piped in.
fn run_on(texts: &[impl AsRef<str>], command: &str, input: &str) -> Outcome {
    let names: Vec<_> = (0..texts.len()).map(|index| format!("f{index}")).collect();
    let files: Vec<_> =
        names.iter().zip(texts).map(|(name, text)| (name.as_str(), text.as_ref())).collect();
    let folder = folder_with(&files);
    run_in(&folder, &command.replace("FILES", &names.join(" ")), input)
}

fn mixed<'a>(good: &'a str, goods: usize, bad: &'a str, bads: usize) -> Vec<&'a str> {
    [vec![good; goods], vec![bad; bads]].concat()
}

/// The warning about the plan's failing relays, from their names on.
fn failing_relays(outcome: &Outcome) -> &str {
    let is_wanted = |line: &&str| line.contains("the plan uses") && line.contains(" relay");
    let line = outcome.err.lines().find(is_wanted);
    line.map_or("", |line| line.split_once(BEFORE_THE_NAMES).unwrap().1)
}

#[test]
fn one_rule_bans_a_host_in_tables_and_in_fping_output() {
    let table = "a,b,1\nb,c,1\na,c,9\n";
    let pings = "a: b : 2.00\nb: c : 2.00\na: c : 18.0\n";
    let refused = format!("a: b : 2.00\nc: b : 2.00\na: c : 18.0\n{REFUSAL}");
    let only_in_an_error = format!("a: c : 18.0\n{REFUSAL}");
    let full_names = table.replace('b', "b.example.org");

    for (good, bad, has_failed) in [
        (table, "a,b,N/A\nb,c,N/A\na,c,9\n", true),
        (table, ",a,b,c\na,0,N/A,9\nb,N/A,0,N/A\nc,9,N/A,0\n", true),
        (table, "a,c,9\n", false),
        (table, "a,c,9\nb,b,1\n", false),
        (pings, "a: b : - -\nb: c : - -\na: c : 18.0\nb: b : 0.01\n", true),
        (pings, &refused, true),
        (pings, &only_in_an_error, true),
        (&full_names, &only_in_an_error, true),
    ] {
        for (goods, bads, is_too_many) in
            [(19, 1, false), (9, 1, false), (8, 2, true), (1, 9, true)]
        {
            let outcome = run_on(&mixed(good, goods, bad, bads), "FILES", "");
            let is_banned = has_failed && is_too_many;
            assert_eq!(outcome.ok(), if is_banned { "18" } else { "4" }, "{bad} {bads}");
        }
    }
}

#[test]
fn the_ban_holds_for_hosts_at_a_site_for_standbys_and_in_the_library() {
    let files = mixed("a,b,1\nb,c,1\na,c,9\na,d,9\n", 1, "a,b,N/A\nb,c,N/A\na,c,9\na,d,9\n", 9);
    let hosts = "name,site\nhead,a\nb[1-2],b\nc1,c\n";
    for (options, named) in [
        ("", "1 host that failed too often to relay, unless a plan needs it: b (in 9 of 10"),
        ("--exclude d", "1 host that failed"),
        ("--hosts -", "1 site that failed"),
    ] {
        let outcome = run_on(&files, &format!("plan FILES --format json {options}"), hosts);
        assert!(outcome.err.contains(named), "{outcome}");
        assert!(!outcome.ok().contains("\"parent\": \"b"), "{outcome}");
        assert!(outcome.ok().contains("\"parent\": \""), "{outcome}");
    }

    // Only b could stand by for r.
    let pings =
        format!("a: r : 1.00\na: b : 1.00\nc: r : 1.00\nc: b : 1.00\na: c : 18.0\n{REFUSAL}");
    assert_eq!(run("--standby", &pings).ok(), "18");

    for pings in [
        format!("a: b : 2.00\nc: b : 2.00\na: c : 18.0\n{REFUSAL}"),
        "a: b : 2.00\nb: c : - 2.00\na: c : 18.0\n".to_owned(),
    ] {
        let network = read(pings, &ReadOptions::default()).unwrap();
        assert_eq!(solve(&network, &SolveOptions::default()).unwrap().round_time(), 18.into());
    }
}

#[test]
fn the_fallback_frees_the_host_that_fails_least_and_lifts_no_other_ban() {
    // Either of b and c reaches x, and either reaches y. Each is the quicker way to one of them.
    let file = |b: bool, c: bool| {
        let figure = |is_up, figure| if is_up { figure } else { "N/A" };
        let of_b = ["1", "1", "5"].map(|time| figure(b, time));
        let of_c = ["1", "5", "1"].map(|time| figure(c, time));
        let mut text = String::new();
        for (index, other) in ["a", "x", "y"].into_iter().enumerate() {
            text += &format!("{other},b,{}\n{other},c,{}\n", of_b[index], of_c[index]);
        }
        text
    };
    for (b, c, freed) in [(2, 1, "c (in 1 of 4 files)"), (1, 2, "b (in 1 of 4 files)")] {
        let files: Vec<_> = (0..4).map(|index| file(index >= b, index < 4 - c)).collect();
        assert_eq!(failing_relays(&run_on(&files, "FILES", "")), freed);

        let outcome = run_on(&files, "FILES --relays b", "");
        assert!(failing_relays(&outcome).starts_with("b ("), "{outcome}");
        run_on(&files, "FILES --relays x", "").failed(1);
    }
}

/// Counts the searches, and says to stop once so many have begun.
struct Searches {
    count: AtomicUsize,
    most: usize,
}

impl Watcher for Searches {
    fn progress(&self, _: Stage, _: f64) {}

    fn phase_ended(&self, line: &str) {
        self.count.fetch_add(usize::from(line.starts_with("quickest routes")), Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.count.load(Ordering::Relaxed) >= self.most
    }
}

#[test]
fn the_trials_have_a_cap_and_end_when_the_watcher_says() {
    // Each of 30 hosts refuses ssh, and is the only way to another.
    let mut pings = String::new();
    for host in 0..30 {
        pings += &format!("a: r{host} : 1.00\nn{host}: r{host} : 1.00\n");
        pings += &format!("r{host}: Permission denied (publickey).\n");
    }
    for (most, expected) in [(usize::MAX, 2 + 16), (4, 4)] {
        let searches = Arc::new(Searches { count: AtomicUsize::new(0), most });
        let mut request = Request::default();
        request.networks.push(Input::from_bytes("pings", pings.clone()).into());
        request.watcher = Some(searches.clone());
        assert!(request.solve().is_ok());
        assert_eq!(searches.count.load(Ordering::Relaxed), expected);
    }
}

#[test]
fn a_line_that_lost_half_of_its_pings_has_failed() {
    let summary = |counts| format!("xmt/rcv/%loss = {counts}%, min/avg/max = 0.5/1.0/3.0");
    for (result, has_failed) in [
        ("- - - - 1.0".to_owned(), true),
        ("0.5 - 1.5 -".to_owned(), true),
        ("0.5 - 1.0 - 3.0".to_owned(), false),
        (summary("4/2/50"), true),
        (summary("5/3/40"), false),
    ] {
        let pings = format!("a: b : {result}\na: c : 0.50\nc: b : 0.60\n");
        for options in ["", "--percentile 50", "--drop-doubtful", "--hosts -", "f0"] {
            let outcome = run_on(&[&pings], &format!("FILES {options}"), "a\nb\nc\n");
            assert_eq!(outcome.ok(), if has_failed { "1.1" } else { "1" }, "{result} {options}");

            let own = "name,parent\nb,a\nc,a\n";
            let checked = run_on(&[&pings, own], &format!("check f0 {options} f1"), "a\nb\nc\n");
            assert!(checked.out.starts_with("1\n"), "{checked}");
            assert_eq!(checked.err.contains("allows: a – b (in "), has_failed, "{checked}");
        }
    }
}

#[test]
fn a_lossy_link_that_is_needed_takes_the_percentile_of_its_lines() {
    let lines = ["a: b : - - - 1.00 2.00 9.00\n", "a: b : - 7.00\n"];
    for (files, options, time, record) in [
        (vec![lines.concat()], "", "2", "1 of 1"),
        (vec![lines.concat()], "--percentile 90", "7", "1 of 1"),
        (lines.map(str::to_owned).to_vec(), "", "7", "2 of 2"),
        (vec![lines[1].to_owned(), "a: b : 3.00\n".to_owned()], "", "3", "1 of 2"),
    ] {
        let outcome = run_on(&files, &format!("FILES {options}"), "");
        assert_eq!(outcome.ok(), time, "{outcome}");
        assert!(outcome.err.contains(&format!("allows: a – b (in {record} tries)")), "{outcome}");
    }
}

#[test]
fn a_host_relays_only_if_its_state_is_empty_or_up() {
    let relays = |state: &str, others: &str| {
        let hosts = format!("name,state\na,{others}\nb,\"{state}\"\nc,{others}\n");
        run_on(&["a,b,1\nb,c,1\na,c,9\n"], "FILES --hosts -", &hosts).ok() == "4"
    };
    let barred = "reboot^ idle# IDLE+MAINTENANCE+RESERVED failed mix@ alloc$ idle! IDLE*+CLOUD \
        pow_up ALLOCATED+REBOOT_REQUESTED Ready,SchedulingDisabled sulking idle+sulking ?";
    for state in barred.split_whitespace() {
        assert!(!relays(state, "idle"), "{state}");
    }
    for state in ["", "alloc+", "MIXED-", "IDLE+CLOUD+DYNAMIC_NORM", "blocked", "active", "Ready"] {
        assert!(relays(state, "idle"), "{state}");
    }
    assert!(!relays("reboot^", ""));
    assert!(relays("TX", "OK"));
}

/// What one file says of a link.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    Clean,
    Lossy,
    Lost,
}

type Pair = (usize, usize);
type Figures = BTreeMap<Pair, u64>;

/// A link's lossy lines are quicker than any clean one, so that a plan would seek them out.
const LOSSY_FIGURE: u64 = 100;

struct File {
    lines: BTreeMap<Pair, Line>,
    refusers: BTreeSet<usize>,
}

impl File {
    fn random(rng: &mut Rng, figures: &Figures, is_fping: bool) -> File {
        let refusers: BTreeSet<_> = (1..6).filter(|_| is_fping && rng.u8(..8) == 0).collect();
        let silent = rng.usize(1..12);
        let mut lines = BTreeMap::new();
        for &(one, other) in figures.keys() {
            let line = match rng.u8(..10) {
                _ if refusers.contains(&one) && refusers.contains(&other) => continue,
                _ if silent == one || silent == other => Line::Lost,
                0 if one > 0 => continue,
                1 | 2 if is_fping => Line::Lossy,
                3 => Line::Lost,
                _ => Line::Clean,
            };
            lines.insert((one, other), line);
        }
        File { lines, refusers }
    }

    fn text(&self, figures: &Figures, is_fping: bool) -> String {
        let mut text = if is_fping { String::new() } else { "from,to,latency\n".to_owned() };
        for (&(one, other), line) in &self.lines {
            let figure = figures[&(one, other)];
            let (from, to) = if self.refusers.contains(&one) { (other, one) } else { (one, other) };
            text += &match (line, is_fping) {
                (Line::Clean, true) => format!("h{from}: h{to} : {figure} - {figure}\n"),
                (Line::Lossy, _) => format!("h{from}: h{to} : - {LOSSY_FIGURE} -\n"),
                (Line::Lost, true) => format!("h{from}: h{to} : - - -\n"),
                (Line::Clean, false) => format!("h{from},h{to},{figure}\n"),
                (Line::Lost, false) => format!("h{from},h{to},N/A\n"),
            };
        }
        for host in &self.refusers {
            text += &format!("h{host}: Permission denied (publickey).\n");
        }
        text
    }

    fn lines_of(&self, host: usize) -> Vec<Line> {
        let own = self.lines.iter().filter(|((one, other), _)| *one == host || *other == host);
        own.map(|(_, &line)| line).collect()
    }

    /// `None` if the file does not name the host.
    fn has_host_failed(&self, host: usize) -> Option<bool> {
        let lines = self.lines_of(host);
        let has_refused = self.refusers.contains(&host);
        (has_refused || !lines.is_empty()).then(|| has_refused || !lines.contains(&Line::Clean))
    }

    /// `None` if the file did not try the link.
    fn has_link_failed(&self, pair: Pair) -> Option<bool> {
        let line = *self.lines.get(&pair)?;
        let was_there = |host| self.lines_of(host).iter().any(|&line| line != Line::Lost);
        (was_there(pair.0) && was_there(pair.1)).then_some(line != Line::Clean)
    }
}

/// The share of failures among the tries, in sixtieths, if that is more than the percentile allows.
fn failing_share(tries: impl Iterator<Item = bool>, percentile: usize) -> Option<usize> {
    let tries: Vec<_> = tries.collect();
    let failures = tries.iter().filter(|&&has_failed| has_failed).count();
    (100 * failures > (100 - percentile) * tries.len()).then(|| 60 * failures / tries.len())
}

fn are_joined(pair: Pair, links: &[Pair]) -> bool {
    let mut reached = BTreeSet::from([pair.0]);
    for _ in links {
        for (one, other) in links {
            if reached.contains(one) || reached.contains(other) {
                reached.extend([one, other]);
            }
        }
    }
    reached.contains(&pair.1)
}

/// The rules of `docs/measuring.md`, written again.
struct Rules {
    hosts: Vec<usize>,
    failing_hosts: BTreeSet<usize>,
    strict_links: Figures,
    all_links: Figures,
    fanout: usize,
}

impl Rules {
    fn of(files: &[File], figures: &Figures, percentile: usize, fanout: usize) -> Rules {
        let is_listed = |&host: &usize| files.iter().any(|file| !file.lines_of(host).is_empty());
        let hosts: Vec<_> = (0..6).filter(is_listed).collect();
        let tries_of = |host| files.iter().filter_map(move |file| file.has_host_failed(host));
        let is_failing = |&host: &usize| failing_share(tries_of(host), percentile).is_some();
        let failing_hosts = hosts.iter().copied().filter(is_failing).collect();

        let mut all_links = Figures::new();
        let mut shares = BTreeMap::new();
        for (&pair, &figure) in figures {
            let has = |line| files.iter().any(|file| file.lines.get(&pair) == Some(&line));
            if has(Line::Clean) || has(Line::Lossy) {
                all_links.insert(pair, if has(Line::Clean) { figure } else { LOSSY_FIGURE });
                let tries = files.iter().filter_map(|file| file.has_link_failed(pair));
                shares.insert(pair, failing_share(tries, percentile));
            }
        }

        let mut strict_links = all_links.clone();
        strict_links.retain(|pair, _| {
            let sounder = shares.keys().copied().filter(|other| shares[other] < shares[pair]);
            !are_joined(*pair, &Vec::from_iter(sounder))
        });
        Rules { hosts, failing_hosts, strict_links, all_links, fanout }
    }

    /// The least round time of any tree from host 0 in which only the `freed` failing hosts relay.
    fn best(&self, links: &Figures, freed: &BTreeSet<usize>) -> Option<u64> {
        let mut trees = vec![[0; 6]];
        for &host in &self.hosts[1..] {
            let mut longer = Vec::new();
            for &parent in &self.hosts {
                let is_banned = self.failing_hosts.contains(&parent) && !freed.contains(&parent);
                if (parent == 0 || !is_banned) && links.contains_key(&pair(host, parent)) {
                    for mut tree in trees.iter().copied() {
                        tree[host] = parent;
                        longer.push(tree);
                    }
                }
            }
            trees = longer;
        }
        trees.iter().filter_map(|parents| self.time(parents, links)).min()
    }

    fn time(&self, parents: &[usize; 6], links: &Figures) -> Option<u64> {
        let mut slowest = 0;
        for &host in &self.hosts {
            let children = self.hosts[1..].iter().filter(|&&child| parents[child] == host).count();
            let mut node = host;
            let mut time = 0;
            for _ in &self.hosts {
                if node != 0 {
                    time += links[&pair(node, parents[node])];
                    node = parents[node];
                }
            }
            if node != 0 || children > self.fanout {
                return None;
            }
            slowest = slowest.max(time);
        }
        Some(slowest)
    }
}

fn pair(one: usize, other: usize) -> Pair {
    (one.min(other), one.max(other))
}

fn relays_of(plan: &Value) -> BTreeSet<usize> {
    let parents =
        plan["nodes"].as_array().unwrap().iter().filter_map(|node| node["parent"].as_str());
    parents.map(|name| name[1..].parse().unwrap()).filter(|&host| host != 0).collect()
}

#[test]
fn the_rule_and_the_fallback_agree_with_brute_force() {
    let mut rng = Rng::with_seed(43);
    // How many cases ended at each of the four networks, and how many had no plan.
    let mut endings = [0; 5];
    for _ in 0..600 {
        let mut figures = Figures::new();
        for other in 1..rng.usize(4..=6) {
            for one in (0..other).filter(|_| other == 1 || rng.u8(..10) < 7).collect::<Vec<_>>() {
                figures.insert((one, other), rng.u64(200..900));
            }
        }
        let is_fping = rng.u8(..4) > 0;
        let files: Vec<_> =
            (0..rng.usize(1..=4)).map(|_| File::random(&mut rng, &figures, is_fping)).collect();
        let percentile = rng.choice([50, 70, 90]).unwrap();
        let fanout = rng.choice([1, 2, 5]).unwrap();

        let texts: Vec<_> = files.iter().map(|file| file.text(&figures, is_fping)).collect();
        let mut command =
            format!("plan FILES --head h0 --round-trips --format json --fanout {fanout}");
        if percentile != 90 {
            command += &format!(" --percentile {percentile}");
        }
        let outcome = run_on(&texts, &command, "");
        let case = format!("{command}\n{}\n{outcome}", texts.join("\n"));

        let rules = Rules::of(&files, &figures, percentile, fanout);
        let nobody = BTreeSet::new();
        let networks = [
            (&rules.strict_links, &nobody),
            (&rules.all_links, &nobody),
            (&rules.strict_links, &rules.failing_hosts),
            (&rules.all_links, &rules.failing_hosts),
        ];
        let ending = networks.iter().position(|(links, freed)| rules.best(links, freed).is_some());
        endings[ending.unwrap_or(4)] += 1;
        let Some(ending) = ending else {
            assert_ne!(outcome.code, 0, "{case}");
            continue;
        };

        assert_eq!(outcome.code, 0, "{case}");
        let plan: Value = serde_json::from_str(&outcome.out).unwrap();
        let (links, may_be_freed) = networks[ending];
        let freed = &relays_of(&plan) & &rules.failing_hosts;
        assert!(freed.is_subset(may_be_freed), "{case}");
        assert_eq!(plan["round_time"].as_u64(), rules.best(links, &freed), "{case}");

        for &host in &rules.hosts {
            let is_named = failing_relays(&outcome).contains(&format!("h{host} ("));
            assert_eq!(is_named, freed.contains(&host), "{case}");
            let fewer = &freed - &BTreeSet::from([host]);
            assert!(fewer == freed || rules.best(links, &fewer).is_none(), "{case}");
        }
    }
    assert!(endings.iter().all(|&count| count >= 10), "{endings:?}");
}
