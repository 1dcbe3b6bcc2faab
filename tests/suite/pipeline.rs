//! No plan is worse than an obvious one, and every phase reports and keeps to its stop.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use spamway::{ErrorKind, Head, LinkRule, NetworkBuilder, SolveOptions, Stage, Watcher};

use crate::hosts::{options_for, random_hosts};
use crate::limits::complete;
use crate::oracle::{Model, RULES};
use crate::support::*;

/// Asks every phase to stop at once, and keeps what the phases report.
#[derive(Default)]
struct Impatient(Mutex<Vec<String>>);

impl Watcher for Impatient {
    fn progress(&self, _: Stage, _: f64) {}

    fn phase_ended(&self, summary: &str) {
        self.0.lock().unwrap().push(summary.to_owned());
    }

    fn should_stop(&self) -> bool {
        true
    }
}

#[test]
fn even_a_stopped_search_is_no_worse_than_any_tree_in_file_order() {
    let (mut rng, mut compared) = (Rng::with_seed(30), 0);
    for case in 0..40 {
        let (sites, size) = (rng.usize(1..4), [20, 90, 300][case % 3]);
        let (hosts, model) = random_hosts(&mut rng, sites, size, 5);
        let network = if case % 2 == 0 { hosts } else { model.network() };
        let mut options = options_for(&model, if case % 5 == 0 { Head::Best } else { Head::First });
        options.watcher = Some(Arc::new(Impatient::default()));
        let rows =
            |fanout| (0..size).map(|node| node.saturating_sub(1) / fanout).collect::<Vec<_>>();
        if let Some(obvious) =
            (2..size).filter_map(|fanout| model.play(&rows(fanout), 0, (0, 0))).min()
        {
            let found = whole(spamway::solve(&network, &options).unwrap().round_time());
            assert!(found <= obvious, "case {case}: {found} and {obvious}");
            compared += 1;
        }
    }
    assert!(compared > 10, "{compared}");
}

#[test]
fn hosts_with_their_own_costs_get_about_the_plan_of_their_matrix() {
    let (mut rng, size) = (Rng::with_seed(31), 300);
    let everyone: BTreeMap<_, _> = (0..size).map(|node| (node, 0)).collect();
    let mut model = Model::new(
        (0..size).map(|_| rng.u64(..=300)).collect(),
        vec![everyone; size],
        LinkRule::Either,
    );
    model.send_times = (0..size).map(|_| rng.choice([1, 7, 30, 90]).unwrap()).collect();
    let rows =
        (0..size).map(|host| format!("h{host},{},{}\n", model.lags[host], model.send_times[host]));
    let as_hosts: u64 =
        run("--hosts -", "name,lag,send_time\n".to_owned() + &rows.collect::<String>())
            .ok()
            .parse()
            .unwrap();
    let as_matrix =
        whole(spamway::solve(&model.network(), &SolveOptions::default()).unwrap().round_time());
    assert!(100 * as_hosts <= 105 * as_matrix, "{as_hosts} and {as_matrix}");
}

#[test]
fn the_best_head_is_no_worse_than_the_default() {
    let hosts = "name,fanout,lag\nadmin,,160\nn[1-3000],,160\nspare,0,100\n";
    let time =
        |head| run(&format!("--hosts - --send-time 20 {head}"), hosts).ok().parse::<u64>().unwrap();
    assert!(time("--best-head") <= time(""));
}

#[test]
fn a_default_head_that_may_not_relay_can_still_be_the_best() {
    let pings = "q: user@q: Permission denied (publickey).\np: q : 2.00\nr: q : 3.00\n";
    let folder = folder_with(&[("hosts", "q\np\nr\n")]);
    assert_eq!(run_in(&folder, "- --hosts hosts --best-head --send-time 1", pings).ok(), "5");
}

#[test]
fn a_stopped_choice_of_head_gives_a_plan_and_a_true_bound() {
    // On a ring no search rules out many other heads.
    let (mut builder, size) = (NetworkBuilder::new(), 4000u32);
    for node in 0..size {
        builder.link(
            &node.to_string(),
            &((node + 1) % size).to_string(),
            (9 + node % 7 / 6).into(),
        );
    }
    let (network, mut options) = (builder.build().unwrap(), SolveOptions::default());
    options.head = Head::Best;
    let best = spamway::solve(&network, &options).unwrap();
    options.watcher = Some(Arc::new(Impatient::default()));
    let stopped = spamway::solve(&network, &options).unwrap();
    assert!(best.is_optimal() && !stopped.is_optimal());
    assert!((stopped.lower_bound()..=stopped.round_time()).contains(&best.round_time()));
    let mut explained = Vec::new();
    stopped.write_explanation(&mut explained).unwrap();
    assert!(!String::from_utf8(explained).unwrap().contains("No plan is quicker"));
}

#[test]
fn each_phase_reports_once_and_in_order() {
    let (watcher, mut options) = (Arc::new(Impatient::default()), SolveOptions::default());
    options.watcher = Some(watcher.clone());
    options.standby = true;
    spamway::solve(&complete(30, 4, 1..=9).network(), &options).unwrap();
    let lines = watcher.0.lock().unwrap();
    let names: Vec<_> = lines.iter().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(names, ["quickest routes", "obvious plans", "single nodes", "pools"]);

    let outcome = run("-v --fanout 1", "a,b,1\nb,c,1\na,c,1\n");
    assert!(
        outcome.ok() == "4" && outcome.err.contains("phase: subsets: best 4, bound 4, "),
        "{outcome}"
    );
}

#[test]
fn with_few_relays_the_best_head_equals_brute_force_and_is_proved() {
    let (mut rng, mut counts) = (Rng::with_seed(32), [0; 3]);
    for case in 0..600 {
        let model = Model::random(&mut rng, 4 + case % 3, RULES[case % 3], 1..=20);
        if model.reach(0).len() < model.size() {
            continue;
        }
        let relays: Vec<_> = (0..1 + case % 2).map(|_| rng.usize(1..model.size())).collect();
        let standby = case % 5 == 0;
        let from_head = |head: usize| {
            let limit =
                |node| if node == head || relays.contains(&node) { model.size() } else { 0 };
            let model = Model { limits: (0..model.size()).map(limit).collect(), ..model.clone() };
            Some((
                if standby { model.best_with_standbys(head) } else { model.brute_force(head) }?,
                head,
            ))
        };
        let expected = [0].iter().chain(&relays).filter_map(|&head| from_head(head)).min();
        let names: Vec<_> = relays.iter().map(usize::to_string).collect();
        let network = model.network().with_relays(&names.join(",")).unwrap();
        let options = with(|options: &mut SolveOptions| {
            (options.head, options.standby) = (Head::Best, standby)
        });
        match spamway::solve(&network, &options) {
            Ok(found) => {
                let time =
                    found.round_time().max(found.round_time_after_a_loss().unwrap_or_default());
                assert_eq!(
                    (Some(whole(time)), found.describe_gap()),
                    (expected.map(|best| best.0), None),
                    "{model:?} {relays:?}"
                );
            }
            Err(error) => assert_eq!((error.kind(), expected), (ErrorKind::NoPlanExists, None)),
        }
        counts[expected.map_or(2, |(_, head)| head.min(1))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn the_best_head_is_never_slower_than_naming_the_head_that_it_picks() {
    let mut rng = Rng::with_seed(33);
    for _ in 0..30 {
        let (network, model) = random_hosts(&mut rng, 3, 300, 5);
        let mut options = options_for(&model, Head::Best);
        options.watcher = Some(Arc::new(Impatient::default()));
        let Ok(best) = spamway::solve(&network, &options) else { continue };
        options.head = Head::Named(best.plan().head().name().into_owned());
        let named = spamway::solve(&network, &options).map(|named| named.round_time());
        assert!(named.ok().is_none_or(|named| best.round_time() <= named));
    }
}
