//! Several measurements in which links come and go: what is left out, and what the replays say.

use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

/// A folder with the `texts` as f0, f1 and so on, and those names as arguments.
fn files(texts: &[impl AsRef<str>]) -> (TempDir, String) {
    let names: Vec<_> = (0..texts.len()).map(|index| format!("f{index}")).collect();
    let files: Vec<_> =
        names.iter().zip(texts).map(|(name, text)| (name.as_str(), text.as_ref())).collect();
    (folder_with(&files), names.join(" "))
}

fn json_of(outcome: &Outcome) -> Value {
    serde_json::from_str(outcome.ok()).unwrap()
}

#[test]
fn a_link_is_left_out_if_it_failed_more_often_than_the_percentile_allows() {
    let good = "a,b,10\na,c,50\nb,c,1\n";
    for (bad, has_failed) in [
        ("a,b,10\na,c,50\nb,c,N/A\n", true),
        ("b,a,10\nc,a,50\nc,b,\n", true),
        (",a,b,c\na,0,10,50\nb,10,0,0\nc,50,0,0\n", true),
        (",a,b,c\na,0,10,50\nb,10,0,N/A\nc,50,N/A,0\n", true),
        (
            r#"[{"from":"a","to":"b","latency":10},{"from":"a","to":"c","latency":50},{"from":"b","to":"c","latency":null}]"#,
            true,
        ),
        ("a: b : 20\na: c : 100\nb: c : - -\n", true),
        ("a,b,10\na,c,50\n", false),
        ("a,b,10\na,c,N/A\nb,c,N/A\n", false),
        ("a,b,10\na,c,50\nb,c,N/A\nc,b,1\n", false),
    ] {
        for (failures, options, is_too_many) in [
            (1, "", false),
            (2, "", true),
            (1, "--percentile 100", true),
            (5, "--percentile 50", false),
            (6, "--percentile 50", true),
        ] {
            let (folder, names) = files(&[vec![good; 10 - failures], vec![bad; failures]].concat());
            let outcome = run_in(&folder, &format!("{names} {options}"), "");
            assert_eq!(
                outcome.ok(),
                if has_failed && is_too_many { "100" } else { "22" },
                "{bad} {failures} {options}"
            );
        }
    }
}

#[test]
fn a_failing_link_is_used_and_named_where_nothing_else_will_do() {
    let (folder, names) = files(&[
        "a,b,10\na,c,50\nb,c,1\nc,d,1\nd,e,1\n",
        "a,b,10\na,c,50\nb,c,N/A\nc,d,N/A\nd,e,1\n",
    ]);
    // Only c – d is needed to reach every node.
    let outcome = run_in(&folder, &names, "");
    assert!(
        outcome.ok() == "104" && outcome.err.contains("allows: c – d (in 1 of 2 tries)\n"),
        "{outcome}"
    );
    let outcome = run_in(&folder, &format!("{names} --fanout 1"), "");
    assert!(outcome.ok() == "26" && outcome.err.contains("b – c (in 1 of 2 tries)"), "{outcome}");
    // No plan can go through a site that has no hosts.
    let (folder, names) = files(&["a,b,10\nb,c,1\na,c,50\n", "a,b,10\nb,c,1\na,c,N/A\n"]);
    for options in ["", "--skip-unreachable"] {
        let outcome = run_in(
            &folder,
            &format!("{names} --hosts - --trips 2 --lag 1 {options}"),
            "name,site\nh1,a\nh2,c\n",
        );
        assert!(outcome.ok() == "202" && outcome.err.contains("a – c (in 1 of 2"), "{outcome}");
    }
}

#[test]
fn check_times_a_plan_whose_link_was_left_out() {
    let (folder, names) = files(&[
        "a,b,10\na,c,50\nb,c,1\n",
        "a,b,10\na,c,50\nb,c,N/A\n",
        "a,b,40\na,c,50\nb,c,N/A\n",
    ]);
    let check = |format| {
        run_in(&folder, &format!("check {names} - --format {format}"), "name,parent\nb,a\nc,b\n")
    };
    let replay = |file, time: Value, missing: Value| json!({"file": file, "round_time": time, "star_time": 100, "missing_links": missing});
    assert_eq!(
        serde_json::from_str::<Value>(&check("json").out).unwrap()["measurements"],
        json!([
            replay("f0", json!(22), json!([])),
            replay("f1", Value::Null, json!([["b", "c"]])),
            replay("f2", Value::Null, json!([["b", "c"]]))
        ])
    );
    let witnesses: String =
        "pqrst".chars().map(|witness| format!("a,{witness},10\nb,{witness},90\n")).collect();
    let (doubtful, name) = files(&["a,b,1\n".to_owned() + &witnesses]);
    let star = "name,parent\nb,a\np,a\nq,a\nr,a\ns,a\nt,a\n";
    snapshot!(format!(
        "{}\n{}",
        check("text"),
        run_in(&doubtful, &format!("check {name} - --drop-doubtful"), star)
    ));
}

/// Made-up tables of 20 nodes on a plane. A quarter of the links are flaky, and fail in half the tables.
fn flaky_tables(rng: &mut Rng, count: usize) -> Vec<String> {
    let points: Vec<_> =
        (0..20).map(|_| [rng.f64(), rng.f64()].map(|share| 100.0 * share)).collect();
    let pairs = (0..20).flat_map(|from| (from + 1..20).map(move |to| (from, to)));
    let links: Vec<_> = pairs
        .map(|(from, to): (usize, usize)| {
            let distance = (points[from][0] - points[to][0]).hypot(points[from][1] - points[to][1]);
            (from, to, 1.0 + distance * (1.0 + rng.f64()), rng.u8(..4) == 0)
        })
        .collect();
    let row = |&(from, to, latency, is_flaky): &_, rng: &mut Rng| match is_flaky && rng.bool() {
        true => format!("n{from},n{to},N/A\n"),
        false => format!("n{from},n{to},{:.1}\n", latency * (1.0 + 0.1 * rng.f64())),
    };
    (0..count).map(|_| links.iter().map(|link| row(link, rng)).collect()).collect()
}

#[test]
fn a_plan_on_earlier_files_seldom_needs_a_link_that_is_down_later() {
    let (mut rng, mut broken) = (Rng::with_seed(60), 0);
    for _ in 0..10 {
        let tables = flaky_tables(&mut rng, 30);
        let ((earlier, earlier_names), (later, later_names)) =
            (files(&tables[..20]), files(&tables[20..]));
        let plan = run_in(&earlier, &format!("plan {earlier_names} --format json"), "");
        let report =
            json_of(&run_in(&later, &format!("check {later_names} - --format json"), plan.ok()));
        broken += report["measurements"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|file| file["round_time"].is_null())
            .count();
    }
    assert!(broken <= 12, "{broken} of 100");
}

#[test]
fn a_files_replay_is_the_time_from_that_file_alone() {
    let mut rng = Rng::with_seed(61);
    for _ in 0..40 {
        let table = |rng: &mut Rng| {
            let row = |rng: &mut Rng| {
                format!(
                    "s{},s{},{}\n",
                    rng.u8(..4),
                    rng.u8(..4),
                    rng.choice(["1", "7", "20", "50", "N/A"]).unwrap()
                )
            };
            "s0,s1,30\ns1,s2,30\ns2,s3,30\n".to_owned()
                + &(0..12).map(|_| row(rng)).collect::<String>()
        };
        let (folder, names) = files(&[table(&mut rng), table(&mut rng), table(&mut rng)]);
        std::fs::write(
            folder.path().join("hosts"),
            "name,site\na[1-2],s0\nb[1-3],s1\nc,s2\nd[1-2],s3\n",
        )
        .unwrap();
        let options = [
            ["", "--hosts hosts"],
            ["", "--round-trips"],
            ["", "--trips 3 --lag 2"],
            ["", "--send-time 9"],
            ["", "--latency 4"],
        ];
        let options = options.map(|choices| rng.choice(choices).unwrap()).join(" ");
        let (given, percentile) = rng.choice([("", 90), ("--percentile 50", 50)]).unwrap();
        let plan = run_in(&folder, &format!("plan {names} {options} {given} --format json"), "");
        let saved = json_of(&plan);
        let others = saved["nodes"].as_array().unwrap()[1..].iter();
        let star = "name,parent\n".to_owned()
            + &others
                .map(|node| format!("{},{}\n", node["name"], saved["head"]))
                .collect::<String>();
        for (index, replay) in saved["measurements"].as_array().unwrap().iter().enumerate() {
            for (key, tree) in [("round_time", plan.ok()), ("star_time", &star)] {
                let alone = run_in(
                    &folder,
                    &format!("check f{index} - {options} --percentile {percentile} --time-limit 0"),
                    tree,
                );
                assert_eq!(
                    replay[key].to_string(),
                    alone.out.lines().next().unwrap_or("null"),
                    "{key} {options} {alone}"
                );
            }
            assert_eq!(saved["replays"][index], replay["round_time"]);
        }
    }
}

#[test]
fn a_host_has_one_name_in_all_the_files() {
    let (one, both) =
        ("a: b.example.org : 4 4 4\n", "a: b.example.org : 6 6 6\nb: a.example.org : 6 6 6\n");
    for (texts, names, replays) in [
        (vec![one, both], json!(["a", "b"]), json!([4, 6])),
        (vec![both, one], json!(["a", "b"]), json!([6, 4])),
        (
            vec![one, both, "a: b.example.net : 4\n"],
            json!(["a", "b.example.org", "b", "b.example.net"]),
            json!([null, null, null]),
        ),
    ] {
        let (folder, files) = files(&texts);
        let plan = json_of(&run_in(&folder, &format!("plan {files} --format json"), ""));
        let found: Value =
            plan["nodes"].as_array().unwrap().iter().map(|node| node["name"].clone()).collect();
        assert_eq!((found, &plan["replays"]), (names, &replays));
    }
}

#[test]
fn the_picture_has_the_costs_the_star_and_a_long_standby() {
    let names = ["EU (London) eu-west-2", "EU (Ireland) eu-west-1"];
    let links: String =
        names.iter().map(|name| format!("head,{name},1 ms\n{name},far,1 ms\n")).collect();
    let svg = run("plan --standby --send-time 2 --format svg", links + "head,far,90 ms\n").out;
    assert!(svg.contains(&format!("{} (standby {})<title>", names[1], names[0])), "{svg}");
    assert!(
        svg.contains("Times in ms: lag 0, send time 2, 1 round trip over each link.")
            && svg.contains("A plain star takes 186 ms."),
        "{svg}"
    );
}
