//! The answers to contest files.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::process::Command;

use fastrand::Rng;
use spamway::{ErrorKind, LinkRule, ReadOptions, Shape, SolveOptions};

use crate::oracle::{Model, RULES};
use crate::support::*;

pub const PLAIN_SHAPES: [Shape; 6] =
    [Shape::Sparse, Shape::Dense, Shape::Grid, Shape::Chain, Shape::Star, Shape::Hubs];
pub const TRAPS: [Shape; 3] = [Shape::TrapFewestHops, Shape::TrapLagOnce, Shape::TrapQueueOrder];

pub fn generated(shape: Shape, n: u32, seed: u64) -> String {
    spamway::generate(shape, n, seed).unwrap().to_string()
}

#[test]
fn the_samples() {
    assert_eq!(run("", SAMPLE_1).to_string(), "70\n[exit 0]\n");
    assert_eq!(run("solve examples/sample2.in", "").to_string(), "164\n[exit 0]\n");
    assert_eq!(run("-", "4\n0 2 1 2\n30 2 0 4\n0 2 0 3\n15 2 2 4\n0 2 1 3\n").ok(), "90");
    assert_eq!(run("", "0\n5 0\n").ok(), "0");
    assert_eq!(run("--latency 0.1", SAMPLE_1).ok(), "50.2");
}

#[test]
fn equals_brute_force_over_every_tree() {
    let mut rng = Rng::with_seed(1);
    let mut solvable = 0;
    for case in 0..1500 {
        let latency = [10, 10, 1, 0, 5000][case % 5];
        let model = Model::random(&mut rng, 1 + case % 7, RULES[case % 3], latency..=latency);
        let options = with(|options: &mut ReadOptions| {
            options.links = Some(model.rule);
            options.latency = Some((latency as u32).into());
        });
        let network = read(model.to_contest(), &options).unwrap();
        let found = spamway::solve(&network, &SolveOptions::default());
        let found =
            found.map(|solution| solution.round_time().to_string()).map_err(|error| error.kind());
        let expected =
            model.brute_force(0).map(|time| time.to_string()).ok_or(ErrorKind::Unreachable);
        assert_eq!(found, expected, "{model:?}");
        solvable += usize::from(expected.is_ok());
    }
    assert!((1000..1450).contains(&solvable), "{solvable}");
}

#[test]
fn large_networks_meet_the_optimality_condition() {
    for shape in PLAIN_SHAPES {
        let mut model = Model::from_contest(&generated(
            shape,
            if shape == Shape::Dense { 700 } else { 20_000 },
            2,
        ));
        // Each scale of lag takes another queue or another reader.
        for scale in [1, 30, 1000, 30_000] {
            for lag in &mut model.lags {
                *lag *= scale;
            }
            assert_eq!(
                round_time(model.to_contest()),
                model.by_relaxation(0, 2).to_string(),
                "{shape:?}"
            );
        }
    }
}

/// A comment keeps a file from the quick reader, and so from being kept as bits.
#[test]
fn a_large_dense_file_gives_the_same_output_by_either_reader() {
    let mut rng = Rng::with_seed(3);
    for size in [256, 257, 319] {
        let mut model = Model::random(&mut rng, size, LinkRule::Listed, 10..=10);
        for listed in &mut model.listed {
            listed.extend((size / 2..size).map(|contact| (contact, 10)));
        }
        let tidy = model.to_contest();
        assert!(tidy.len() > size * size);
        let untidy = format!("{}\n5 2 1 0\n", tidy.trim_end().rsplit_once('\n').unwrap().0);
        for text in [tidy, untidy] {
            for args in ["plan --format json", "--best-head", "--links mutual --skip-unreachable"] {
                let (quick, careful) = (run(args, &text), run(args, format!("{text}# end")));
                quick.ok();
                assert_eq!(quick.to_string(), careful.to_string(), "{size} nodes, {args}");
            }
        }
    }
}

#[test]
fn a_deep_chain_of_the_greatest_lags_neither_overflows_nor_recurses() {
    let mut model = Model::from_contest(&generated(Shape::Chain, 300_000, 0));
    model.lags[1..].fill(1_000_000_000_000);
    assert_eq!(round_time(model.to_contest()), "599999000006000000");
}

/// Gives each node its first offer, taking relays in the order of `key(hops, cost, lag)`.
fn first_offer_solver(model: &Model, key: fn(u64, u64, u64) -> u64) -> u64 {
    let mut parents = vec![usize::MAX; model.size()];
    parents[0] = 0;
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0, 0))]);
    while let Some(Reverse((_, relay, hops, leaving))) = queue.pop() {
        for &node in model.listed[relay].keys() {
            if parents[node] == usize::MAX {
                parents[node] = relay;
                let (cost, lag) = (leaving + 20, model.lags[node]);
                queue.push(Reverse((key(hops + 1, cost, lag), node, hops + 1, cost + 2 * lag)));
            }
        }
    }
    model.play(&parents, 0, (0, 0)).unwrap()
}

#[test]
fn each_trap_catches_its_wrong_solver() {
    let wrong_solvers: [fn(&Model) -> u64; 3] = [
        |model| first_offer_solver(model, |hops, _, _| hops),
        |model| model.by_relaxation(0, 1),
        |model| first_offer_solver(model, |_, cost, lag| cost + lag),
    ];
    for (trap, wrong_solver) in TRAPS.into_iter().zip(wrong_solvers) {
        for n in 4..100 {
            let text = generated(trap, n, n.into());
            let model = Model::from_contest(&text);
            let right = first_offer_solver(&model, |_, cost, lag| cost + 2 * lag);
            assert_eq!(round_time(text), right.to_string());
            assert_ne!(wrong_solver(&model), right, "{trap:?} {n}");
        }
    }
}

#[test]
fn the_submission_compiles_alone_and_agrees() {
    let folder = folder_with(&[]);
    let program = folder.path().join("submission");
    let rustc = Command::new("rustc")
        .arg(format!("{PROJECT}/examples/submission.rs"))
        .arg("-o")
        .arg(&program)
        .status();
    assert!(rustc.unwrap().success());
    let shapes = PLAIN_SHAPES.into_iter().chain(TRAPS);
    let inputs = shapes.flat_map(|shape| [1, 5, 30, 99].map(|n| generated(shape, n, 3)));
    for input in inputs.chain([SAMPLE_1.into(), SAMPLE_2.into()]) {
        assert_eq!(
            run_program(&mut Command::new(&program), input.as_bytes()).ok(),
            round_time(input)
        );
    }
}

#[test]
fn one_sided_and_missing_links() {
    let one_sided = "2\n0 1 1\n5 2 0 2\n7 0\n";
    let isolated = format!("30\n0 1 1\n4 1 0\n{}", "1 0\n".repeat(29));
    snapshot!(transcript(&[
        ("listed", "", one_sided),
        ("mutual", "--links mutual", one_sided),
        ("either", "--links either", one_sided),
        ("many out of reach", "", &isolated),
        ("skipped", "--skip-unreachable", &isolated),
    ]));
}

#[test]
fn a_warning_says_when_another_rule_for_links_changes_the_answer() {
    let (mut rng, mut warned, mut quiet) = (Rng::with_seed(9), 0, 0);
    for _ in 0..400 {
        let size = rng.usize(2..6);
        let text = Model::random(&mut rng, size, LinkRule::Listed, 10..=10).to_contest();
        let answer_under = |rule| Model { rule, ..Model::from_contest(&text) }.brute_force(0);
        let [Some(listed), mutual, either] = RULES.map(answer_under) else { continue };

        let mut request = spamway::Request::default();
        request.networks.push(spamway::Input::from_bytes("test", &*text).into());
        let outcome = request.solve().unwrap();
        let mut notes = outcome.notes().iter().map(ToString::to_string);
        let warning = notes.find(|note| note.starts_with("the answer depends")).unwrap_or_default();

        for (rule, answer) in [("mutual", mutual), ("either", either)] {
            let said = answer.map_or("leaves a node out of reach".to_owned(), |answer| {
                format!("gives {answer}")
            });
            assert_eq!(
                warning.contains(&format!("`--links {rule}` {said}")),
                answer != Some(listed),
                "{text}"
            );
        }
        *(if warning.is_empty() { &mut quiet } else { &mut warned }) += 1;
    }
    assert!(warned > 50 && quiet > 50, "{warned} {quiet}");
}
