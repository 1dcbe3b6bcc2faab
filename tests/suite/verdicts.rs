//! `check` has one list of problems, and its text, its JSON and its exit code agree with that list.

use fastrand::Rng;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;

/// The JSON of a check, and the kinds of its problems.
#[track_caller]
fn verdict(folder: &TempDir, args: &str, plan: &str) -> (Value, Vec<String>) {
    let text = run_in(folder, &format!("check {args} -"), plan);
    let json = run_in(folder, &format!("check {args} - --format json"), plan);
    let report: Value = serde_json::from_str(&json.out).unwrap_or_else(|_| panic!("{json}"));
    let problems = report["problems"].as_array().unwrap();

    let code = i32::from(!problems.is_empty());
    assert_eq!((text.code, json.code, &report["passed"]), (code, code, &(code == 0).into()));
    assert!(code == 0 || !text.out.contains("best possible"), "{text}");
    for problem in problems {
        let message = problem["message"].as_str().unwrap();
        let message = message.trim_start_matches("ClusterShell would not run this file: ");
        assert!(text.to_string().contains(message), "{message}: {text}");
    }

    let kinds = problems.iter().map(|problem| problem["kind"].as_str().unwrap().to_owned());
    (report.clone(), kinds.collect())
}

#[test]
fn each_kind_of_problem_fails_the_check() {
    let folder = folder_with(&[
        ("good", "a,b,1\nb,c,1\na,c,9\na,d,1\nd,c,1\n"),
        ("no_link", "a,b,1\nb,c,N/A\na,c,9\na,d,1\nd,c,1\n"),
        ("no_b", "a,b,N/A\nb,c,N/A\na,c,9\na,d,1\nd,c,1\n"),
        ("lossy", "a: b : 1.00\nb: c : - - - - 1.00\na: c : 9.00\na: d : 1.00\n"),
        ("only_way", "a,b,1\nb,c,1\na,d,1\n"),
        ("only_way_down", "a,b,N/A\nb,c,N/A\na,d,1\n"),
    ]);
    let table = "name,parent\nb,a\nc,b\nd,a\n";
    let routes = "[routes]\na: b,d\nb: c\n";
    let with_final_comma = routes.replace("b: c", "b: c,");

    for (args, plan, kinds, is_timed) in [
        ("good --optimal", table, "", true),
        ("good", "name,parent\nb,c\nc,b\nd,a\n", "invalid", false),
        ("good --fanout 1", table, "invalid", false),
        ("good", &with_final_comma, "does_not_load", true),
        ("good --depth 1", &with_final_comma, "invalid does_not_load", false),
        ("", "[routes]\na.example.org: b\n", "does_not_load", true),
        ("--head z", routes, "does_not_load", false),
        ("", "[ROUTES]\na: b\n", "does_not_load", false),
        ("good --standby", routes, "no_standby", true),
        ("only_way --standby", table, "no_standby", true),
        ("good no_link no_link --within 0", table, "failing_link", true),
        ("lossy --within 0", table, "failing_link", true),
        ("good no_b no_b --within 0", table, "failing_relay", true),
        ("good no_b no_b --percentile 30", table, "", true),
        ("only_way only_way_down --optimal", table, "", true),
        ("--hosts a,b,c,d,e[1-2]", routes, "", true),
        ("--hosts a,b,c,d,e[1-2] --within 900", routes, "other_hosts", true),
        ("--hosts a,b,c,d,e[1-2]", table, "other_hosts", true),
        ("--hosts a,b,e[1-2] --within 900", &with_final_comma, "does_not_load other_hosts", true),
        ("good --within 5%", "name,parent\nb,a\nc,a\nd,a\n", "slower", true),
    ] {
        let (report, found) = verdict(&folder, args, plan);
        assert_eq!(found.join(" "), kinds, "{args} {plan}");
        assert_eq!(report["round_time"].is_number(), is_timed, "{args} {plan}");
    }
}

#[test]
fn keeping_a_plan_mends_what_its_check_found() {
    let folder = folder_with(&[
        ("good", "a,b,1\nb,c,1\na,c,9\na,d,2\nd,c,2\n"),
        ("no_link", "a,b,1\nb,c,N/A\na,c,9\na,d,2\nd,c,2\n"),
        ("no_b", "a,b,N/A\nb,c,N/A\na,c,9\na,d,2\nd,c,2\n"),
    ]);
    for files in ["good no_link", "good no_b"] {
        run_in(&folder, "plan good -o p.json", "").ok();
        let failed = run_in(&folder, &format!("check {files} p.json"), "");
        assert!(failed.code == 1 && failed.out.contains("failed, the best plan found takes 8."));
        run_in(&folder, &format!("plan {files} --keep p.json -o p.json"), "").ok();
        let checked = run_in(&folder, &format!("check {files} p.json --optimal"), "");
        assert!(checked.ok().starts_with("8\n"), "{checked}");
    }
}

#[test]
fn slower_goes_by_the_times_that_the_report_shows() {
    let (mut rng, folder) = (Rng::with_seed(70), folder_with(&[]));
    let mut verdicts = [0; 2];
    for _ in 0..16 {
        let split = rng.usize(2..60);
        let plan = format!("[routes]\nadmin: g[1-2]\ng1: n[1-{split}]\ng2: n[{}-90]\n", split + 1);
        let only = ["", "--only n1", "--only n[1-90]", "--only n[60-90]"][rng.usize(..4)];
        let within = rng.u32(..70);

        let (report, kinds) =
            verdict(&folder, &format!("{only} --within {within} --time-limit 0"), &plan);
        let [own, best] =
            ["clush_time", "best_clush_time"].map(|key| report[key].as_f64().unwrap());
        let is_slower = own > best * (1.0 + f64::from(within) / 100.0);
        assert_eq!(kinds == ["slower"], is_slower, "{only} {within} {report}");
        verdicts[usize::from(is_slower)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 2), "{verdicts:?}");
}

/// The time under clush of a `topology.conf`, from a check that does not search.
fn clush_time(file: &str, costs: &str) -> f64 {
    let check =
        format!("check - --ignore-settings --for clush --time-limit 0 --format json {costs}");
    serde_json::from_str::<Value>(run(&check, file).ok()).unwrap()["clush_time"].as_f64().unwrap()
}

#[test]
fn the_time_after_a_loss_is_that_of_the_file_without_the_costliest_host() {
    for (hosts, limits, costs) in [
        ("admin,gw[1-2],n[1-400]", "--relays gw[1-2]", "--lag 500 --send-time 5"),
        ("admin,n[1-60]", "--fanout 6 --depth 3", "--lag 200"),
        ("admin,n[1-90]", "", "--send-time 60"),
    ] {
        let plan = |format| {
            let args = format!(
                "plan --hosts {hosts} {limits} {costs} --for clush --standby --time-limit 0"
            );
            run(&format!("{args} --format {format}"), "")
        };
        let file = plan("clustershell").out;
        let window = limits.strip_suffix(" --depth 3").unwrap_or_default();

        // Taking a host out of the file means taking it out of its pool, and out of its parent's children.
        let pools = file.lines().filter_map(|line| line.split_once(": ")?.0.split_once(','));
        let mut worst = 0.0_f64;
        for (lost, left) in pools.flat_map(|(relay, standby)| [(relay, standby), (standby, relay)])
        {
            let route = |line: &str| match line.split_once(": ") {
                Some((pool, children)) if !line.starts_with('#') => {
                    let pool =
                        if pool.split(',').any(|member| member == lost) { left } else { pool };
                    format!("{pool}: {children}!{lost}\n")
                }
                _ => format!("{line}\n"),
            };
            let without: String = file.lines().map(route).collect();
            worst = worst.max(clush_time(&without, &format!("{costs} {window}")));
        }

        let saved: Value = serde_json::from_str(plan("json").ok()).unwrap();
        assert_eq!(saved["clush_time_after_a_loss"], worst, "{file}");
        let checked: Value =
            serde_json::from_str(run("check - --format json --time-limit 0", &file).ok()).unwrap();
        assert_eq!(checked["clush_time_after_a_loss"], worst);
        assert!(
            plan("csv").err.contains(&format!("After the worst loss, expect about {worst:.0} ms"))
        );
    }
}

#[test]
fn a_check_under_clush_searches_as_plan_does() {
    let rows = (0..600).map(|host| format!("n{host},r{}\n", host / 30));
    let hosts = format!("name,rack\nadmin,r0\n{}", rows.collect::<String>());
    let folder = folder_with(&[("hosts.csv", &hosts)]);

    for options in ["", "--standby", "--fewest-relays", "--standby --fewest-relays"] {
        let args = format!("--hosts hosts.csv --for clush {options}");
        let planned = run_in(&folder, &format!("plan {args} --format json"), "");
        let planned: Value = serde_json::from_str(planned.ok()).unwrap();

        let (report, _) = verdict(&folder, &args, "[routes]\nadmin: n[0-599]\n");
        assert_eq!(report["best_clush_time"], planned["clush_time"], "{options}");
    }
}
