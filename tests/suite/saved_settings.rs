//! A saved plan keeps its settings, for `check`, `replay` and `--keep`. The hosts are made up.

use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

const GATEWAYS: &str = "admin\ngw[1-4]\nn[1-600]\n";
const REGIONS: &str = "east,west,80\neast,east,1\nwest,west,1\n";
const AT_REGIONS: &str = "name,site\nadmin,east\ne[1-3],east\nw[1-3],west\n";

fn text_of(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

fn report(folder: &TempDir, args: &str) -> Value {
    serde_json::from_str(&run_in(folder, &format!("{args} --format json"), "").out).unwrap()
}

#[test]
fn the_weekly_job_needs_no_option_and_gives_the_same_bytes() {
    let options = [
        "--relays r[1-3]n[01-02]",
        "--standby",
        "--fanout 5",
        "--depth 3",
        "--for clush",
        "--lag 40",
        "--send-time 0",
        "--trips 3",
        "--latency 0.5",
        "--head login.example.org",
        "--site pod",
        "--seed 7",
        "--fewest-relays",
    ];
    let hosts =
        "name,rack,pod\nadmin,r1,p1\nr1n[01-03],r1,p1\nr2n[01-03],r2,p1\nr3n[01-03],r3,p2\n";
    let mut rng = Rng::with_seed(60);
    for case in 0..16 {
        let chosen: Vec<_> = options.into_iter().filter(|_| rng.u8(..5) < 2).collect();
        let chosen = chosen.join(" ");
        let file = ["t.conf", "t.json"][case % 2];
        let folder = folder_with(&[("hosts", hosts)]);
        run_in(&folder, &format!("plan --hosts hosts {chosen} -o {file}"), "").ok();

        let first = text_of(&folder, file);
        run_in(&folder, &format!("plan --hosts hosts --keep {file} -o {file}"), "").ok();
        assert_eq!(text_of(&folder, file), first, "{chosen}");

        let alone = report(&folder, &format!("check {file} --hosts hosts --within 5%"));
        let told = format!("check {file} --hosts hosts --within 5 --ignore-settings {chosen}");
        assert_eq!(alone, report(&folder, &told), "{chosen}");
    }
}

#[test]
fn the_job_goes_on_after_a_gateway_has_gone_and_after_it_is_back() {
    let folder = folder_with(&[]);
    run_in(&folder, "plan --hosts - --relays gw[1-4] --for clush -o t.conf", GATEWAYS).ok();
    let weekly = |hosts: &str| run_in(&folder, "plan --hosts - --keep t.conf -o t.conf", hosts);

    let without = GATEWAYS.replace("gw[1-4]", "gw[1-3]");
    weekly(&without).ok();
    let after_a_week = text_of(&folder, "t.conf");
    let again = weekly(&without);
    assert!(again.code == 0 && again.err.contains("`--relays` names `gw4`"), "{again}");
    assert_eq!(text_of(&folder, "t.conf"), after_a_week);
    run_in(&folder, "check t.conf --hosts - --within 5", &without).ok();

    weekly(GATEWAYS).ok();
    let file = text_of(&folder, "t.conf");
    assert!(file.contains("\ngw4: ") && !file.contains("\nn"), "{file}");
    // With no plan at hand, a name that is no host is a mistake.
    run_in(&folder, "plan --hosts - --relays gw[1-4]", &without).failed(2);
}

#[test]
fn an_option_replaces_the_recorded_one_and_one_note_says_so() {
    let folder = folder_with(&[("hosts", GATEWAYS)]);
    let first =
        "plan --hosts hosts --for clush --standby --fanout 30 --time-limit 0 --exclude n600";
    run_in(&folder, &format!("{first} -o t.json"), "").ok();

    let kept = run_in(&folder, "plan --hosts hosts --keep t.json --fanout 40 --format json", "");
    let note = "note: took `--standby --for clush` from the plan; `--fanout 40` replaces the plan's `--fanout 30`\n";
    assert!(kept.err.contains(note) && kept.err.contains("1 came (n600)"), "{kept}");
    let settings = &serde_json::from_str::<Value>(kept.ok()).unwrap()["settings"];
    let costs = json!({"fanout": 40, "standby": true, "tool": "clush", "lag": 160, "send_time": 20, "trips": 12});
    assert_eq!(settings, &costs);

    let bare = report(&folder, "plan --hosts hosts --keep t.json --ignore-settings");
    assert_eq!(bare["settings"], json!({}));
}

#[test]
fn costs_that_a_tool_filled_in_are_filled_in_afresh() {
    let older =
        r#"{"settings": {"tool": "clush", COSTS}, "nodes": [{"name": "b", "parent": "a"}]}"#;
    let folder = folder_with(&[
        ("ms", "a,b,1 ms\n"),
        ("s", "a,b,0.001 s\n"),
        ("filled", &older.replace("COSTS", r#""lag": 160, "send_time": 20, "trips": 12"#)),
        ("zeros", &older.replace("COSTS", r#""send_time": 20"#)),
    ]);
    let time = |args: &str| run_in(&folder, args, "").ok().lines().next().unwrap().to_owned();

    // A round is two lags, a send time and 12 trips of 2 ms.
    for file in ["t.json", "t.conf"] {
        run_in(&folder, &format!("plan ms --for clush -o {file}"), "").ok();
        assert_eq!(time(&format!("check s {file}")), "0.364");
        run_in(&folder, &format!("plan ms --for clush --lag 0 --trips 1 -o {file}"), "").ok();
        assert_eq!(time(&format!("check ms {file}")), "22");
    }
    assert_eq!([time("check s filled"), time("check ms zeros")], ["0.364", "22"]);

    run_in(&folder, "plan ms --for clush -o t.json", "").ok();
    let edited = text_of(&folder, "t.json").replacen("\"lag\": 160", "\"lag\": 100", 1);
    fs::write(folder.path().join("t.json"), edited).unwrap();
    assert_eq!(time("check ms t.json"), "244");
}

#[test]
fn a_call_that_would_time_the_plan_on_something_else_is_refused() {
    let folder = folder_with(&[
        ("regions", REGIONS),
        ("hosts", AT_REGIONS),
        ("own", "name,lag\ne1,900\n"),
        ("slow", "name,lag\nadmin,1\ne[1-3],900\nw[1-3],1\n"),
    ]);
    for file in ["t.conf", "t.json"] {
        for (made_with, later, missing) in [
            ("regions --hosts hosts", "--hosts hosts", "the network of sites"),
            ("--hosts hosts --nodes own", "--hosts hosts", "`--nodes`"),
            (
                "regions --hosts hosts --round-trips",
                "regions --hosts hosts",
                "give `--round-trips`",
            ),
            ("regions --hosts hosts", "regions --hosts hosts --round-trips", "taken as one way"),
        ] {
            run_in(&folder, &format!("plan {made_with} --for clush -o {file}"), "").ok();
            let before = text_of(&folder, file);
            for call in
                [format!("check {later} {file}"), format!("plan {later} --keep {file} -o {file}")]
            {
                let refused = run_in(&folder, &call, "");
                let error = refused.failed(2);
                assert!(
                    error.contains(missing) && error.contains("--ignore-settings"),
                    "{call}: {error}"
                );
                assert_eq!(text_of(&folder, file), before);
                run_in(&folder, &format!("{call} --ignore-settings"), "").ok();
            }
        }
    }

    run_in(&folder, "plan --hosts slow --for clush -o t.conf", "").ok();
    assert!(run_in(&folder, "check t.conf", "").failed(2).contains("`--hosts`"));
}

#[test]
fn a_file_that_breaks_its_own_limits_is_refused_at_its_comment() {
    let routes = "[routes]\nadmin: gw[1-2]\ngw1: n[1-3]\nn1: n4\n";
    let hosts = "--hosts admin,gw[1-2],n[1-4]";
    for (recorded, fault, replacement) in [
        ("--fanout 2", "gw1 has 3 children", "--fanout 3"),
        ("--depth=2", "n4 is 3 links from the head", "--depth 3"),
        ("--relays 'gw[1-2]'", "n1 relays", "--relays gw1,n1"),
        ("--head gw2", "its head is admin", "--head admin"),
    ] {
        let file = format!("# mine\n# spamway settings: {recorded}\n{routes}");
        let folder = folder_with(&[("t.conf", &file)]);
        for call in ["check t.conf", "plan --keep t.conf -o new.conf"] {
            let refused = run_in(&folder, &format!("{call} {hosts}"), "");
            let error = refused.failed(1);
            assert!(error.contains(fault) && error.contains("2 | # spamway settings"), "{error}");
            run_in(&folder, &format!("{call} {hosts} {replacement}"), "").ok();
        }
    }

    for comment in
        ["--fanuot 2", "--fanout two", "--fanout", "--relays 'gw", "--exclude n1", "--depth 3 # ok"]
    {
        let file = format!("# spamway settings: {comment}\n{routes}");
        assert!(run("check -", &file).failed(2).contains("line 1"), "{comment}");
        run("check - --ignore-settings", &file).ok();
    }
}

#[test]
fn the_comment_is_known_however_a_hand_spelled_it() {
    for label in ["# Spamway Settings:", "#spamway  settings :", "  ; spamway settings:"] {
        let file = format!("{label} --lag 7\r\n[routes]\r\nadmin: n[1-2]\r\n");
        let kept = run("plan --hosts admin,n[1-2] --keep - --format clustershell", file);
        let end = "\r\n# spamway settings: --lag 7\r\n[routes]\r\nadmin: n[1-2]\r\n";
        assert!(kept.out.ends_with(end) && kept.out.matches("--lag").count() == 1, "{kept}");
    }
}

#[test]
fn hosts_that_came_or_are_down_are_no_edit_of_the_file() {
    let file =
        "# spamway settings: --fanout 2 --send-time 1\n[routes]\nadmin: gw[1-2]\ngw1: n[1-2]\n";
    let folder = folder_with(&[("t.conf", file)]);
    run_in(&folder, "check t.conf --hosts admin,gw[1-2],n[1-4]", "").ok();

    let gone = report(&folder, "check t.conf --hosts admin,gw2,n[1-2]");
    assert_eq!(gone["problems"][0]["kind"], "other_hosts");

    let states = "name,state\nadmin,idle\ngw1,drain\ngw2,idle\nn[1-2],idle\n";
    let down = run_in(&folder, "check t.conf --hosts -", states);
    assert!(down.failed(1).contains("gw1, which is not known to be up"), "{down}");
    let kept = run_in(&folder, "plan --keep t.conf --hosts - --format clustershell", states);
    assert!(!kept.ok().contains("gw1:"), "{kept}");
}

#[test]
fn a_head_that_is_gone_is_added_back_only_if_it_was_named() {
    let renamed = GATEWAYS.replace("admin", "boss");
    let folder = folder_with(&[("old", GATEWAYS), ("new", &renamed)]);
    let weekly = |more: &str| {
        run_in(&folder, &format!("plan --hosts new --keep t.conf --format clustershell {more}"), "")
    };

    run_in(&folder, "plan --hosts old -o t.conf", "").ok();
    let refused = weekly("");
    assert!(["`--head admin`", "`--head boss`"].iter().all(|way| refused.failed(2).contains(way)));
    assert!(weekly("--head admin").ok().contains("\nadmin: "));
    assert!(!weekly("--head boss").ok().contains("admin"));

    run_in(&folder, "plan --hosts old --head admin -o t.conf", "").ok();
    assert!(weekly("").ok().contains("\nadmin: "));
    run_in(&folder, "check t.conf --hosts new --best-head", "").failed(1);
}

#[test]
fn pools_imply_standbys_when_a_plan_is_kept_and_not_when_it_is_checked() {
    let file = "[routes]\nadmin: gw[1-2]\ngw[1-2]: n[1-60]\n";
    let folder = folder_with(&[("t.conf", file)]);
    let keep =
        "plan --hosts admin,gw[1-2],n[1-60] --keep t.conf --within 100 --format clustershell";

    assert!(
        run_in(&folder, keep, "")
            .ok()
            .contains("--standby --for clush\n[routes]\nadmin: gw[1-2]\ngw1,gw2: n")
    );
    assert!(!run_in(&folder, &format!("{keep} --ignore-settings"), "").ok().contains("gw1,gw2"));
    assert!(!run_in(&folder, "check t.conf", "").ok().contains("standby"));
}

#[test]
fn a_topology_implies_clush_where_nothing_else_gives_a_time() {
    let star = "[routes]\nadmin: n[1-300]\n";
    assert!(run("check - --within 5", star).out.contains("Fails (slower)"));
    assert!(run("check - --within 5 --latency 1", star).ok().contains("the best possible"));

    let write =
        |more| run(&format!("plan --hosts admin,n[1-300] --format clustershell {more}"), "").out;
    assert_eq!(write(""), write("--for clush"));
    assert!(!write("--lag 1").contains("Under clush"));
    assert_eq!(run("--hosts admin,n[1-300]", "").ok(), "0");
}
