//! The one recipe for a run: its outcome, its kinds of failure, and the settings that have no effect.

use std::sync::Arc;

use fastrand::Rng;
use spamway::{
    FailureKind, Input, NoteKind, PlanFormat, Request, Settings, Source, Stage, WarningKind,
    Watcher,
};

use crate::support::*;

fn text(text: &str) -> Source {
    Input::from_bytes("text", text).into()
}

fn request(network: Source, options: &[(&str, &str)]) -> Request {
    let mut request = with(|request: &mut Request| request.networks.push(network));
    for (option, value) in options {
        let setting = Settings::ALL.iter().find(|setting| setting.option == *option).unwrap();
        setting.set(&mut request.settings, value).unwrap();
    }
    request
}

#[test]
fn an_outcome_leaves_its_thread_and_equals_the_command() {
    let request = request(text(SAMPLE_2), &[("for", "clush"), ("head", "3")]);
    let outcome = std::thread::spawn(|| request.solve()).join().unwrap().unwrap();
    let command = run("plan --for clush --head 3 --format json", SAMPLE_2);
    assert_eq!(written(outcome.solution(), PlanFormat::Json), command.out.as_bytes());
    let assumed = outcome.notes().iter().find(|note| note.kind() == NoteKind::Assumption).unwrap();
    assert_eq!(assumed.to_string(), "assumed `--send-time 20 --trips 12` for clush");
}

#[test]
fn a_replayed_plan_makes_no_claim_in_any_format() {
    let plan = "name,parent\nZ1,Z0\nZ3,Z0\nZ2,Z3\n";
    let outcome = request(text(SAMPLE_1), &[("send-time", "1")]).replay(text(plan)).unwrap();
    let own = outcome.solution();
    assert_eq!(
        (whole(own.round_time()), own.is_optimal(), whole(own.lower_bound())),
        (72, false, 0)
    );
    let mut said = [PlanFormat::Tree, PlanFormat::Svg, PlanFormat::Dot, PlanFormat::Flux]
        .map(|format| written(own, format))
        .concat();
    own.write_explanation(&mut said).unwrap();
    let said = String::from_utf8(said).unwrap();
    assert!(
        said.contains("Round time 72.") && !said.contains("best") && !said.contains("quicker"),
        "{said}"
    );
    let checked = request(text(SAMPLE_1), &[]).check(text(plan)).unwrap();
    assert!(checked.best().unwrap().is_optimal() && outcome.best().is_none());
}

struct Stop;

impl Watcher for Stop {
    fn progress(&self, _: Stage, _: f64) {}

    fn should_stop(&self) -> bool {
        true
    }
}

#[test]
fn a_failure_tells_its_causes_apart_and_keeps_the_notes() {
    let fail = |network, options| request(network, options).solve().unwrap_err();
    assert_eq!(fail("no such file".into(), &[]).kind(), FailureKind::MissingFile);
    assert_eq!(fail(text("a,b,-5"), &[]).kind(), FailureKind::Data);
    for options in [
        &[("head", "x")][..],
        &[("relays", "x")],
        &[("head", "a"), ("best-head", "true")],
        &[("site", "rack")],
    ] {
        assert_eq!(
            request(text("a,b,1"), options).solve().unwrap_err().kind(),
            FailureKind::Setting
        );
    }
    assert_eq!(fail(text("a,b,1\nb,c,1"), &[("depth", "1")]).kind(), FailureKind::NoPlan);
    let apart = fail(text("a,b,0\nc,d,1"), &[]);
    assert_eq!(
        (apart.kind(), apart.out_of_reach()),
        (FailureKind::OutOfReach, &["c", "d"].map(String::from)[..])
    );
    assert_eq!(apart.notes()[0].kind(), NoteKind::Warning(WarningKind::MissingMeasurement));
    let cycle = request(text("a,b,1"), &[]).replay(text("name,parent\na,b\nb,a\n"));
    assert_eq!(cycle.unwrap_err().kind(), FailureKind::InvalidPlan);

    let mut stopped = request(text("a,b,1"), &[]);
    stopped.networks.push(text("a,b,2"));
    stopped.watcher = Some(Arc::new(Stop));
    assert_eq!(stopped.solve().unwrap_err().kind(), FailureKind::Stopped);
}

#[test]
fn an_array_is_the_network_that_its_text_is() {
    let mut rng = Rng::with_seed(50);
    for case in 0..300 {
        let size = rng.usize(2..12);
        let odd = [0.0, f64::NAN, f64::INFINITY, 1e-12, 123456789.1, 9e11];
        let mut figure = || {
            if rng.u8(..12) == 0 {
                odd[rng.usize(..=case % 6)]
            } else {
                f64::from(rng.u32(1..99_999)) / 1000.0
            }
        };
        let rows: Vec<Vec<f64>> = (0..size)
            .map(|from| (0..size).map(|to| if from == to { 0.0 } else { figure() }).collect())
            .collect();
        let names: Vec<_> = (0..size).map(|node| format!("n{node}")).collect();
        let line = |(row, name): (&Vec<f64>, _)| {
            row.iter().fold(format!("\n{name}"), |line, figure| format!("{line},{figure}"))
        };
        let table = format!(
            ",{}{}",
            names.join(","),
            rows.iter().zip(&names).map(line).collect::<String>()
        );
        let options = [
            ("zero-links", ["true", "false"][case / 6 % 2]),
            ("links", ["either", "mutual"][case / 12 % 2]),
            ("lag", "2"),
        ];
        let array =
            Source::array(names, |row, figures| figures.copy_from_slice(&rows[row])).unwrap();
        let [from_array, from_text] = [array, text(&table)].map(|source| {
            request(source, &options)
                .solve()
                .map(|found| written(found.solution(), PlanFormat::Csv))
                .ok()
        });
        assert_eq!(from_array, from_text, "{table}");
    }
}

/// For each setting, a value that changes the outcome wherever the input gives it the chance.
const VALUES: &[(&str, &str)] = &[
    ("round-trips", ""),
    ("head", "b"),
    ("best-head", ""),
    ("fanout", "1"),
    ("depth", "0"),
    ("relays", "nosuch"),
    ("fewest-relays", ""),
    ("standby", ""),
    ("exclude", "c,Z2"),
    ("within", "0"),
    ("ignore-settings", ""),
    ("for", "clush"),
    ("lag", "3"),
    ("send-time", "3"),
    ("trips", "2"),
    ("percentile", "100"),
    ("drop-doubtful", ""),
    ("skip-unreachable", ""),
    ("from", "gml"),
    ("source", "9"),
    ("target", "9"),
    ("weight", "9"),
    ("site", "9"),
    ("latency", "7"),
    ("links", "mutual"),
    ("zero-links", ""),
    ("time-limit", "0"),
    ("seed", "1"),
    ("verbose", ""),
    ("optimal", ""),
    ("only", "nosuch"),
];

/// These are in force on every network, though the result changes only if it has what they are about.
const AS_NEEDED: [&str; 10] = [
    "best-head",
    "exclude",
    "fanout",
    "head",
    "ignore-settings",
    "links",
    "optimal",
    "skip-unreachable",
    "within",
    "zero-links",
];

#[test]
fn each_option_has_an_effect_or_a_warning_says_that_it_has_none() {
    assert!(
        VALUES.iter().map(|value| value.0).eq(Settings::ALL.iter().map(|setting| setting.option))
    );
    let folder = folder_with(&[
        ("contest", "2\n0 2 1 2\n1 2 0 2\n2 2 0 1\n"),
        ("links", "from,to,ms\na,b,4\na,c,6\nb,c,5\n"),
        ("matrix", ",a,b,c\na,1,4,6\nb,4,1,5\nc,6,5,1\n"),
        ("json", r#"[{"from": "a", "to": "b", "ms": 4}, {"from": "a", "to": "c", "ms": 6}]"#),
        (
            "gml",
            r#"graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ] edge [ source 0 target 1 weight 4 ] edge [ source 0 target 2 weight 6 ] ]"#,
        ),
        ("fping", "a: b : 4 4\na: c : 6 6\n"),
        ("list", "a\nb\nc\n"),
        ("own", "name,lag,send_time,fanout\na,1,0,2\nb,1,0,2\nc,1,0,2\n"),
        ("sites", "name,site\na,a\nb,b\nc,b\n"),
        ("slurm", "SwitchName=s Nodes=a,b,c\n"),
        ("plan", "name,parent\nb,a\nc,a\n"),
        ("star", "name,parent\n1,0\n2,0\n"),
    ]);
    let inputs = [
        "contest",
        "links",
        "matrix",
        "json",
        "gml",
        "fping",
        "links links",
        "fping fping",
        "links --nodes own",
        "--hosts list",
        "--hosts own",
        "--hosts slurm",
        "links --hosts sites",
        "matrix --hosts sites",
    ];
    let mut table = String::new();
    for (input, command) in inputs
        .iter()
        .flat_map(|input| ["solve", "plan", "explain", "check"].map(|command| (input, command)))
    {
        let plan = if command != "check" {
            ""
        } else if *input == "contest" {
            "star"
        } else {
            "plan"
        };
        let plain = run_in(&folder, &format!("{command} {input} {plan}"), "");
        let mut unused = Vec::new();
        for (option, value) in VALUES {
            let outcome =
                run_in(&folder, &format!("{command} {input} {plan} --{option} {value}"), "");
            if outcome.err.contains(&format!("`--{option}` has no effect")) {
                assert_eq!(
                    outcome.ok().lines().next().map(|line| line.split(',').next()),
                    plain.ok().lines().next().map(|line| line.split(',').next()),
                    "{input} {option}"
                );
                unused.push(*option);
            } else {
                let is_silent = outcome.to_string() == plain.to_string();
                // A star has no relays to reduce or to stand by for, and GML is read as GML anyway.
                let is_moot = ["fewest-relays", "standby"].contains(option)
                    || (*option, *input) == ("from", "gml");
                assert!(
                    !is_silent || is_moot || AS_NEEDED.contains(option),
                    "{command} {input} --{option}"
                );
            }
        }
        table += &format!("{command} {input}: {}\n", unused.join(" "));
    }
    snapshot!(table);
}

#[test]
fn another_tree_is_timed_under_the_outcomes_costs_and_limits() {
    let mut request = Request::default();
    request.networks = vec![Input::from_bytes("links", "a,b,1\nb,c,2\na,c,9\nc,d,1\n").into()];
    request.settings.lag = Some(1.into());
    request.settings.depth = Some(2);
    let outcome = request.solve().unwrap();

    let timed = |parents: &[usize]| {
        let parents: Vec<_> = parents.iter().copied().map(Some).collect();
        outcome
            .with_parents(&parents)
            .map(|own| own.round_time().to_string())
            .map_err(|error| error.kind())
    };
    assert_eq!(timed(&[0, 2, 0, 2]), Ok("26".to_owned()));
    // These are too deep, lack a link, have a cycle, are too short, and name no node.
    for parents in [&[0, 0, 1, 2][..], &[0, 0, 0, 0], &[0, 2, 1, 2], &[0, 0], &[0, 0, 0, 9]] {
        assert_eq!(timed(parents), Err(spamway::ErrorKind::InvalidPlan), "{parents:?}");
    }
}
