//! No plan is worse than an obvious one, and every phase reports and keeps to its stop.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use spamway::{Head, LinkRule, NetworkBuilder, SolveOptions, Stage, Watcher};

use crate::hosts::{options_for, random_hosts};
use crate::limits::complete;
use crate::oracle::Model;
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
    assert_eq!(
        names,
        [
            "quickest routes",
            "obvious plans",
            "single nodes",
            "fewer relays",
            "room for standbys",
            "polish"
        ]
    );

    let outcome = run("-v --fanout 1", "a,b,1\nb,c,1\na,c,1\n");
    assert!(
        outcome.ok() == "4" && outcome.err.contains("phase: subsets: best 4, bound 4, "),
        "{outcome}"
    );
}
