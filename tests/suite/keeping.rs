//! A plan that lasts: `--keep`, and `check` against hosts that come and go.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::*;

const RACKS: &str = "name,rack\nadmin,r1\na[01-30],r1\nb[01-30],r2\nc[01-30],r3\nd[01-30],r4\n";

fn parents(plan: &Value) -> BTreeMap<String, String> {
    let nodes = plan["nodes"].as_array().unwrap().iter();
    nodes
        .filter_map(|node| {
            Some((node["name"].as_str()?.to_owned(), node["parent"].as_str()?.to_owned()))
        })
        .collect()
}

fn json_in(folder: &tempfile::TempDir, args: &str, input: &str) -> Value {
    serde_json::from_str(run_in(folder, &format!("{args} --format json"), input).ok()).unwrap()
}

#[test]
fn a_kept_plan_has_its_own_warnings_and_not_those_of_the_best_plan() {
    let chain = "name,parent\nZ1,Z0\nZ2,Z1\n";
    let folder = folder_with(&[("net", "2\n0 2 1 2\n1 2 0 2\n1 1 1\n"), ("chain", chain)]);
    assert!(run_in(&folder, "net", "").err.contains("Z0 → Z2"));
    let kept = run_in(&folder, "net --keep chain --within 500", "");
    assert_eq!(kept.ok(), "43");
    assert!(!kept.err.contains("warning"), "{kept}");

    // The kept plan is the one with the one-sided link here.
    let folder = folder_with(&[("net", "2\n0 2 1 2\n1 2 0 2\n1 1 0\n"), ("chain", chain)]);
    assert!(!run_in(&folder, "net", "").err.contains("warning"));
    assert!(run_in(&folder, "net --keep chain --within 500", "").err.contains("Z1 → Z2"));
}

#[test]
fn a_slower_plan_that_is_kept_is_explained_as_itself() {
    let folder =
        folder_with(&[("net", "h,a,1\na,b,2\nh,b,5\n"), ("star", "name,parent\na,h\nb,h\n")]);
    let outcome = run_in(&folder, "explain net --keep star --within 100 --seed 3", "");
    assert!(outcome.ok().starts_with("Round time 10, slower than the best found"), "{outcome}");
    assert!(outcome.out.contains("passed over") && outcome.ok().ends_with("= 10"), "{outcome}");
    assert!(outcome.err.contains("`--seed` has no effect"), "{outcome}");
}

#[test]
fn the_same_hosts_give_the_same_file() {
    let folder = folder_with(&[]);
    for file in ["t.conf", "t.json", "t.csv"] {
        for options in ["--for clush", "--for clush --standby", "--send-time 1 --lag 3 --fanout 6"]
        {
            let (plan, path) =
                (format!("plan --hosts - {options} -o {file}"), folder.path().join(file));
            run_in(&folder, &plan, RACKS).ok();
            for hosts in [RACKS.to_owned(), RACKS.replace("01-30", "02-32")] {
                let first = std::fs::read_to_string(&path).unwrap();
                if hosts != RACKS {
                    run_in(&folder, &format!("{plan} --keep {file}"), &hosts).ok();
                }
                let before = std::fs::read_to_string(&path).unwrap();
                let again = run_in(&folder, &format!("{plan} --keep {file}"), &hosts);
                assert!(
                    again.err.contains("none came, none went, none moved; no new relay"),
                    "{again}"
                );
                assert_eq!(std::fs::read_to_string(&path).unwrap(), before, "{options} {file}");
                assert_eq!(first == before, hosts == RACKS);
            }
        }
    }
}

#[test]
fn few_hosts_move_in_many_weeks_and_the_note_counts_them() {
    for (has_racks, options) in [(false, ""), (true, ""), (true, "--standby")] {
        let (mut rng, folder) = (Rng::with_seed(50), folder_with(&[]));
        let mut hosts: Vec<_> = (0..240).map(|host| (host, host / 20)).collect();
        let table = |hosts: &[(usize, usize)]| {
            let rows = hosts
                .iter()
                .map(|(host, rack)| format!("n{host:03},r{}\n", if has_racks { *rack } else { 0 }));
            "name,rack\nadmin,r0\n".to_owned() + &rows.collect::<String>()
        };
        let args = format!("plan --hosts - --for clush {options}");
        let (mut plan, mut moves) = (json_in(&folder, &args, &table(&hosts)), 0);
        for week in 0..6 {
            for new in 0..3 {
                hosts.remove(rng.usize(..hosts.len()));
                hosts.push((300 + 3 * week + new, rng.usize(..12)));
            }
            std::fs::write(folder.path().join("old"), plan.to_string()).unwrap();
            let outcome =
                run_in(&folder, &format!("{args} --keep old --format json"), table(&hosts));
            let (old, kept) =
                (parents(&plan), serde_json::from_str::<Value>(outcome.ok()).unwrap());
            let new = parents(&kept);
            let moved = new
                .iter()
                .filter(|&(host, parent)| old.get(host).is_some_and(|was| was != parent))
                .count();
            assert!(
                !options.is_empty()
                    || moved == 0
                    || outcome.err.contains(&format!(" {moved} moved")),
                "{moved} {}",
                outcome.err
            );
            assert_eq!(new.len(), hosts.len());
            (plan, moves) = (kept, moves + moved);
        }
        let times = [&plan, &json_in(&folder, &args, &table(&hosts))]
            .map(|plan| plan["clush_time"].as_f64().unwrap());
        assert!(
            moves <= 60 && times[0] <= 1.05 * times[1],
            "{has_racks} {options}: {moves} {times:?}"
        );
    }
}

#[test]
fn a_lost_relay_of_relays_is_replaced_and_only_its_children_move() {
    let old = "[routes]\nadmin: top[1-2]\ntop1: a0,b0\ntop2: c0,d0\na0: a[1-30]\nb0: b[1-31]\nc0: c[1-30]\nd0: d[1-30]\n";
    let args = "plan --hosts admin,top2,a[0-30],b[0-31],c[0-30],d[0-30] --send-time 1 --within 500 --keep old.conf";
    let kept = parents(&json_in(&folder_with(&[("old.conf", old)]), args, ""));
    assert_eq!((&*kept["a0"], &*kept["b0"], &*kept["b1"]), ("b1", "b1", "admin"), "{kept:?}");
}

/// Any plan is kept over any network, and `check` is the judge of the result.
#[test]
fn a_kept_plan_is_valid_and_good_enough_on_any_network() {
    let mut rng = Rng::with_seed(51);
    for _ in 0..60 {
        let size = rng.usize(3..12);
        let chain = (1..size).map(|node| (node - 1, node));
        let more: Vec<_> = (0..2 * size).map(|_| (rng.usize(..size), rng.usize(..size))).collect();
        let links: String = chain
            .chain(more)
            .map(|(from, to)| format!("n{from},n{to},{}\n", rng.u8(1..20)))
            .collect();
        let old: String =
            (1..rng.usize(2..14)).map(|node| format!("n{node},n{}\n", rng.usize(..node))).collect();
        let folder = folder_with(&[("links", &links), ("old", &format!("name,parent\n{old}"))]);
        let limit =
            rng.choice(["", "--fanout 2", "--send-time 3", "--fanout 3 --send-time 1"]).unwrap();
        let options = format!("{limit} --within {}", rng.choice([0, 5, 50]).unwrap());
        run_in(&folder, &format!("plan links --keep old -o new.csv {options}"), "").ok();
        run_in(&folder, &format!("check links new.csv {options}"), "").ok();
    }
}

#[test]
fn the_kept_file_is_left_alone_if_the_new_plan_cannot_take_its_place() {
    for (old, args, code) in [
        ("[routes]\nadmin: g[1-3]\ng[1-3]: n[1-9]\n", "--hosts admin,g[1-3],n[1-9]", 2),
        ("[routes]\nadmin[1-2]: n[1-9]\n", "--hosts admin1,n[1-9]", 2),
        ("[routes]\nadmin: n[1-9]\n", "--hosts admin,n[1-9] --fanout 2 --depth 1", 1),
    ] {
        let folder = folder_with(&[("t.conf", old)]);
        run_in(&folder, &format!("plan {args} --keep t.conf -o t.conf"), "").failed(code);
        assert_eq!(std::fs::read_to_string(folder.path().join("t.conf")).unwrap(), old);
    }
}

#[test]
fn check_fails_past_its_tolerance_and_on_other_hosts() {
    let folder = folder_with(&[("star.conf", "[routes]\nadmin: n[1-6]\n")]);
    // The star takes 6, and the best tree 4.
    let check = |args: &str| {
        run_in(&folder, &format!("check star.conf --send-time 1 --format json {args}"), "")
    };
    for (args, code, added, gone) in [
        ("--within 50", 0, json!([]), json!([])),
        ("--within 49.9", 1, json!([]), json!([])),
        ("--hosts admin,n[1-7]", 0, json!(["n7"]), json!([])),
        ("--hosts admin,n[1-7] --within 90", 1, json!(["n7"]), json!([])),
        ("--hosts admin,n[2-6] --within 90", 1, json!([]), json!(["n1"])),
    ] {
        let outcome = check(args);
        let report: Value = serde_json::from_str(&outcome.out).unwrap();
        assert_eq!(
            (outcome.code, &report["added"], &report["gone"]),
            (code, &added, &gone),
            "{args}"
        );
    }
    let report: Value = serde_json::from_str(check("").ok()).unwrap();
    assert_eq!((&report["round_time"], &report["best_round_time"]), (&json!(6), &json!(4)));
}

#[test]
fn our_own_plan_passes_and_a_small_call_is_slower_through_it() {
    let folder = folder_with(&[]);
    run_in(&folder, "plan --hosts - --for clush -o t.conf", RACKS).ok();
    let check = |more| {
        json_in(&folder, &format!("check t.conf --hosts - --for clush {more}"), RACKS)["clush_time"]
            .as_f64()
            .unwrap()
    };
    // With no tree, one host takes a launch and two lags: 340.
    assert!((680.0..check("--within 5")).contains(&check("--only d30")));
}

/// A full binary tree is within the limits, but the other links are quicker and lead the search astray.
fn hidden_binary_tree() -> (String, String) {
    let mut rng = Rng::with_seed(52);
    let tree = (2..128).map(|node| (node / 2, node));
    let mut links: Vec<_> = tree.clone().map(|(from, to)| format!("n{from},n{to},50\n")).collect();
    for _ in 0..200 {
        links.push(format!("n{},n{},{}\n", rng.usize(1..127), rng.usize(1..127), rng.u8(1..9)));
    }
    // The head stays first, but a tree that is filled in file order is no plan.
    rng.shuffle(&mut links[1..]);
    let rows: String = tree.map(|(parent, node)| format!("n{node},n{parent}\n")).collect();
    (links.concat(), format!("name,parent\n{rows}"))
}

#[test]
fn a_valid_plan_is_kept_where_the_search_finds_none() {
    let (links, tree) = hidden_binary_tree();
    let folder = folder_with(&[("links", &links), ("tree", &tree)]);
    let limits = "--fanout 2 --depth 6 --time-limit 0";
    assert!(run_in(&folder, &format!("links {limits}"), "").failed(1).contains("was found"));
    run_in(&folder, &format!("check links tree {limits}"), "").ok();

    let kept = run_in(&folder, &format!("plan links --keep tree {limits} --within 100"), "");
    assert!(kept.code == 0 && kept.err.contains("none moved"), "{kept}");

    // A leaf that has another name is one that went and one that came.
    let renamed = links.replace("n127,", "new,");
    let kept = run_in(&folder, &format!("plan - --keep tree {limits} --within 100"), renamed);
    assert!(kept.code == 0 && kept.err.contains("1 came (new), 1 went (n127)"), "{kept}");
}

#[test]
fn a_good_plan_gets_its_standbys_with_no_move() {
    let old = "[routes]\nadmin: g[1-6]\ng1: a[1-5]\ng2: b[1-5]\ng3: c[1-5]\n";
    let hosts = "admin,g[1-6],a[1-5],b[1-5],c[1-5]";
    let args = format!("plan --hosts {hosts} --send-time 1 --lag 2 --standby --keep old.conf");
    let outcome = run_in(folder_with(&[("old.conf", old)]), &(args + " --format clustershell"), "");
    assert!(outcome.err.contains("none moved"), "{outcome}");
    let routes = "[routes]\nadmin: g[1-6]\ng1,g4: a[1-5]\ng2,g5: b[1-5]\ng3,g6: c[1-5]";
    assert!(outcome.ok().ends_with(routes), "{outcome}");
}

#[test]
fn a_kept_plan_passes_the_check_that_searches_among_its_own_relays() {
    let racks = include_str!("../../examples/racks.csv");
    let more: String = (26..30).map(|rack| format!("r{rack}n[01-40],r{rack}\n")).collect();
    let folder = folder_with(&[("old", racks), ("new", &(racks.to_owned() + &more))]);
    run_in(&folder, "plan --hosts old -o t.conf", "").ok();
    run_in(&folder, "plan --hosts new --keep t.conf -o t.conf", "").ok();
    run_in(&folder, "check --hosts new t.conf --within 5", "").ok();

    let again = run_in(&folder, "plan --hosts new --keep t.conf -o t.conf", "");
    assert!(again.err.contains("none moved"), "{again}");
}

#[test]
fn a_host_that_is_skipped_as_out_of_reach_went_and_did_not_come() {
    let folder = folder_with(&[("old", "name,parent\nb,a\nc,a\n")]);
    let kept = run_in(&folder, "plan --keep old --skip-unreachable", "a,b,1\nc,d,1\n");
    assert!(kept.err.contains("none came, 1 went (c), none moved"), "{kept}");
}
