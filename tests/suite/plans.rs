//! Replaying plans, and judging a user's own.

use fastrand::Rng;
use spamway::{
    ErrorKind, Input, NetworkBuilder, Plan, PlanFormat, Round, Shape, SolveOptions, Time,
};

use crate::contest_solving::generated;
use crate::oracle::{Model, RULES};
use crate::support::*;

#[test]
fn the_replay_matches_the_solver_and_slack_is_exact() {
    let mut rng = Rng::with_seed(2);
    let mut played = 0;
    for case in 0..600 {
        let model = Model::random(
            &mut rng,
            1 + case % 12,
            RULES[case % 3],
            if case % 2 == 0 { 0..=9 } else { 10..=10 },
        );
        let network = model.network();
        let Ok(solution) = spamway::solve(&network, &SolveOptions::default()) else { continue };
        let round = Round::play(solution.plan());
        assert_eq!(round.round_time(), solution.round_time());

        let (parents, end) = (parents_of(&round), whole(round.round_time()));
        for (index, node) in round.nodes().enumerate() {
            let slack = whole(node.slack());
            assert_eq!(model.play(&parents, 0, (index, slack)), Some(end), "{model:?}");
            assert_eq!(model.play(&parents, 0, (index, slack + 1)), Some(end + 1), "{model:?}");
        }
        assert!(round.critical_path().all(|node| node.slack() == Time::ZERO));
        assert_eq!(round.critical_path().last().unwrap().children().len(), 0);
        played += 1;
    }
    assert!(played > 400);
}

/// No link would get any node the request-and-reply sooner than its place in the plan does.
#[test]
fn no_link_improves_any_node_of_a_large_plan() {
    let mut rng = Rng::with_seed(3);
    for (shape, longest) in
        [(Shape::Sparse, 10), (Shape::Grid, 10), (Shape::Hubs, 3000), (Shape::Grid, 3000)]
    {
        let mut model = Model::from_contest(&generated(shape, 40_000, 4));
        for latency in model.listed.iter_mut().flat_map(|contacts| contacts.values_mut()) {
            *latency = rng.u64(10..=longest);
        }
        let network = model.network();
        let solution = spamway::solve(&network, &SolveOptions::default()).unwrap();
        let round = Round::play(solution.plan());
        let trip = |from, to| model.link(from, to).map(|(there, back)| there + back).unwrap();

        let mut costs = vec![0; model.size()];
        let mut waiting = vec![round.head()];
        while let Some(node) = waiting.pop() {
            for child in node.children() {
                let (from, to) = (index_of(node), index_of(child));
                costs[to] = costs[from] + 2 * model.lags[from] + trip(from, to);
                waiting.push(child);
            }
        }
        for (from, contacts) in model.listed.iter().enumerate() {
            assert!(
                contacts
                    .keys()
                    .all(|&to| costs[to] <= costs[from] + 2 * model.lags[from] + trip(from, to))
            );
        }
        assert_eq!(round.round_time(), solution.round_time());
    }
}

#[test]
fn a_network_and_a_plan_built_in_code() {
    let mut builder = NetworkBuilder::new();
    builder
        .link("a", "b", 1.into())
        .link("b", "c", 2.into())
        .link("a", "c", 9.into())
        .link("c", "a", 7.into())
        .node("b", 3.into());
    let network = builder.build().unwrap();
    let star = Plan::new(&network, "a", [("b", "a"), ("c", "a")]).unwrap();
    let comparison = spamway::check(&star, &SolveOptions::default()).unwrap();
    assert_eq!((comparison.round_time(), comparison.is_slower()), (16.into(), true));
    assert_eq!(spamway::solve(&network, &SolveOptions::default()).unwrap().round_time(), 12.into());
    assert_eq!(Plan::new(&network, "a", [("b", "a")]).unwrap_err().kind(), ErrorKind::InvalidPlan);

    let greatest: Time = "1e12".parse().unwrap();
    assert!(builder.link("a", "d", greatest + 1.into()).build().is_err());
    assert!(NetworkBuilder::new().build().is_err());
}

/// These files stand for plans that users have saved. Never regenerate them.
#[test]
fn saved_plans_still_open() {
    for plan in ["plan-1.json", "plan-1.csv"] {
        let outcome =
            run(&format!("check tests/saved/network.json tests/saved/{plan} --optimal"), "");
        assert_eq!(outcome.ok().lines().next(), Some("19.75"), "{plan}");
    }
}

#[test]
fn saved_plans_with_standbys_still_open() {
    for plan in ["plan-2.json", "plan-2.csv", "plan-2.conf"] {
        let options = "--hosts tests/saved/hosts.txt --lag 1 --send-time 9 --fanout 4 --standby";
        let outcome = run(&format!("check tests/saved/{plan} {options}"), "");
        let lines: Vec<_> = outcome.ok().lines().take(2).collect();
        assert_eq!(
            lines,
            ["96", "Every relay has a standby. After the worst loss, the round takes 96."],
            "{plan}"
        );
        assert!(!outcome.err.contains("warning"), "{outcome}");
    }
}

#[test]
fn saved_plans_for_clush_still_open() {
    for plan in ["plan-2-clush.json", "plan-2-clush.conf"] {
        let options = "--hosts tests/saved/hosts.txt --for clush --send-time 200 --standby";
        let outcome = run(&format!("check tests/saved/{plan} {options}"), "");
        assert_eq!(outcome.ok().lines().next(), Some("4240"), "{plan}");
        assert!(!outcome.err.contains("warning"), "{outcome}");
    }
}

#[test]
fn saved_plans_with_settings_still_open_and_bring_them() {
    for plan in ["plan-3.json", "plan-4.json", "plan-4.conf"] {
        let outcome = run(&format!("check tests/saved/{plan} --hosts tests/saved/hosts.txt"), "");
        assert_eq!(outcome.ok().lines().next(), Some("2840"), "{plan}");
        assert!(outcome.out.contains("Under clush, expect about 3041 ms"), "{outcome}");
        let taken = "--fanout 8 --relays 'h[01-08]' --standby --for clush";
        assert!(outcome.err.contains(taken) && !outcome.err.contains("warning"), "{outcome}");
    }
}

#[test]
fn whatever_plan_writes_check_reads_back() {
    let names = [
        "plain",
        "two words",
        "a,b",
        "a;b",
        "tab\there",
        "say \"hi\"",
        "line\nend",
        "=1+1",
        "'=1+1",
        "-5",
        "+x",
        "@x",
        "'",
        "#1",
        " padded ",
        "padded",
        "null",
        "-",
        "N/A",
        "007",
        "7",
        "name",
        "parent",
        "東京",
        "back\\slash",
        "\x1b[31m",
        "{\"a\"",
        "[",
        "nul\0",
        "{}",
        "\"",
        "\u{feff}x",
    ];
    for first in 0..names.len() {
        let mut builder = NetworkBuilder::new();
        let order: Vec<_> = names.iter().cycle().skip(first).take(names.len()).collect();
        for pair in order.windows(2) {
            builder.link(pair[0], pair[1], "0.1".parse().unwrap());
        }
        let network = builder.build().unwrap();
        let solution = spamway::solve(&network, &SolveOptions::default()).unwrap();
        for format in [PlanFormat::Json, PlanFormat::Csv] {
            let plan = Plan::read(&network, Input::from_bytes("plan", written(&solution, format)))
                .unwrap();
            assert_eq!(Round::play(&plan).round_time().to_string(), "6.2");
        }
    }
}

#[test]
fn a_plan_table_as_people_save_it() {
    let clean = "name,parent\nZ0,\nZ1,Z0\nZ2,Z3\nZ3,Z0\n";
    let mut tables = as_saved(clean);
    let retyped = [
        "My plan, by name\nParent ; note ; NAME\nZ0;x;Z1\nZ3;;Z2\nZ0;;Z3\n",
        "name parent\n0 -\n1 0\n2 3\n3 0\n",
        r#"[{"name": 1, "parent": 0}, {"name": 2, "parent": 3}, {"name": 3, "parent": 0}]"#,
    ];
    tables.extend(retyped.map(|table| (table, table.into())));
    for (name, table) in tables {
        assert!(
            run("check examples/sample1.in - --optimal", table).ok().starts_with("70\n"),
            "{name}"
        );
    }
}

#[test]
fn verdicts_and_defects() {
    let check = "check examples/sample2.in -";
    let plan = |rows: &str| format!("name,parent\n{}\n", rows.replace(' ', "\n"));
    let slow = plan("Z0, Z1,Z0 Z2,Z6 Z3,Z0 Z4,Z0 Z5,Z2 Z6,Z3");
    snapshot!(transcript(&[
        ("the best", check, &plan("Z0, Z1,Z4 Z2,Z0 Z3,Z0 Z4,Z0 Z5,Z2 Z6,Z2")),
        ("slower", check, &slow),
        ("slower under --optimal", &format!("{check} --optimal"), &slow),
        ("another head", check, &plan("Z0,Z2 Z1,Z0 Z2, Z3,Z0 Z4,Z0 Z5,Z2 Z6,Z2")),
        ("not the named head", &format!("{check} --head Z2"), &slow),
        ("missing", check, &plan("Z0, Z1,Z0 Z2,Z0 Z3,Z0 Z4,Z0")),
        ("a missing parent", check, &plan("Z0, Z1,Z0 Z3,Z0 Z4,Z0 Z5,Z2 Z6,Z2")),
        ("unknown", check, &plan("Z0, Z7,Z0")),
        ("repeated", check, &plan("Z0, Z1,Z0 Z1,Z4")),
        ("no link", check, &plan("Z0, Z1,Z0 Z2,Z0 Z3,Z0 Z4,Z0 Z5,Z0 Z6,Z2")),
        ("a cycle", check, &plan("Z0, Z1,Z0 Z2,Z6 Z3,Z2 Z4,Z0 Z5,Z2 Z6,Z3")),
        ("its own parent", check, &plan("Z0,Z0")),
        ("two heads", check, &plan("Z0, Z1,")),
        ("no rows", check, "name,parent\n"),
        ("no parent column", check, "name,boss\nZ0,\n"),
        ("not a plan", check, SAMPLE_1),
        ("both from standard input", "check - -", SAMPLE_1),
    ]));
}

#[test]
fn a_plan_may_leave_out_only_what_is_skipped() {
    let folder = folder_with(&[("net.csv", "a,b,1\nc,d,2\n")]);
    run_in(&folder, "plan net.csv --skip-unreachable -o plan.csv", "").ok();
    assert!(
        run_in(&folder, "check net.csv plan.csv", "")
            .failed(1)
            .contains("missing 2 nodes: c and d")
    );
    let skipped = run_in(&folder, "check net.csv plan.csv --skip-unreachable", "");
    assert!(skipped.ok().starts_with("2\n") && skipped.err.contains("c and d"));
    let other_part = run_in(
        &folder,
        "check net.csv - --skip-unreachable --best-head --optimal",
        "name,parent\nd,c\n",
    );
    assert!(other_part.ok().starts_with("4\nThat is the best"));
}
