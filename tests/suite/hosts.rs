//! Hosts at sites, held to the same network written out host by host, and to brute force.

use std::collections::BTreeMap;

use fastrand::Rng;
use spamway::{Costs, ErrorKind, Head, Input, Network, ReadOptions, Round, SolveOptions, Time};

use crate::oracle::{Model, RULES};
use crate::support::*;

fn read_hosts(hosts: &str, sites: Option<&str>, options: &ReadOptions) -> Network {
    let sites = sites.map(|sites| read(sites, options).unwrap());
    Network::read_hosts(Input::from_bytes("hosts", hosts), sites, options).unwrap()
}

/// Random hosts at `sites` random sites, and the same as a model with a link for each pair.
pub fn random_hosts(rng: &mut Rng, sites: usize, size: usize, kinds: u64) -> (Network, Model) {
    let rule = rng.choice(RULES).unwrap();
    let mut table = Model::random(rng, sites, rule, 1..=30);
    for (site, listed) in table.listed.iter_mut().enumerate() {
        listed.insert(site, rng.u64(1..=9));
    }
    let site_of: Vec<_> = (0..size).map(|_| rng.usize(..sites)).collect();
    let listed_by = |&from: &usize| -> BTreeMap<_, _> {
        site_of
            .iter()
            .enumerate()
            .filter_map(|(host, to)| Some((host, *table.listed[from].get(to)?)))
            .collect()
    };
    let lags = (0..size).map(|_| 3 * rng.u64(..kinds)).collect();
    let mut model = Model::new(lags, site_of.iter().map(listed_by).collect(), rule);
    let least_send = rng.u64(..3);
    model.send_times = (0..size).map(|_| least_send * rng.u64(1..=kinds)).collect();
    let fanouts = rng.choice([[size; 3], [size; 3], [0, 3, 9], [2, 2, 2]]).unwrap();
    model.limits = (0..size)
        .map(|host| if host == 0 { fanouts[2] } else { fanouts[rng.usize(..3)] })
        .collect();
    (model.trips, model.depth) = (rng.u64(1..3), rng.bool().then(|| rng.usize(2..12)));

    let row = |host| {
        format!(
            "{host},s{},{},{},{}\n",
            site_of[host], model.lags[host], model.send_times[host], model.limits[host]
        )
    };
    let hosts =
        "host,site,lag,send_time,fanout\n".to_owned() + &(0..size).map(row).collect::<String>();
    let links = table
        .to_links()
        .lines()
        .map(|link| format!("s{}\n", link.replacen(',', ",s", 1)))
        .collect::<String>();
    let options = with(|options: &mut ReadOptions| options.links = Some(rule));
    let network = read_hosts(&hosts, Some(&format!("from,to,latency\n{links}")), &options);
    (
        network
            .with_costs(&with(|costs: &mut Costs| costs.trips = Some(model.trips as u32)))
            .unwrap(),
        model,
    )
}

pub fn options_for(model: &Model, head: Head) -> SolveOptions {
    with(|options: &mut SolveOptions| {
        (options.head, options.depth) = (head, model.depth.map(|depth| depth as u32))
    })
}

fn links_of(network: &Network) -> Vec<(usize, usize, Time, Time, bool)> {
    let links = network.links().map(|link| {
        (
            link.from().index(),
            link.to().index(),
            link.latency_there(),
            link.latency_back(),
            link.is_one_way(),
        )
    });
    links.collect()
}

#[test]
fn a_few_hosts_get_the_plan_of_brute_force() {
    let (mut rng, mut solved) = (Rng::with_seed(20), 0);
    for case in 0..400 {
        let (sites, size, kinds) = (rng.usize(1..4), rng.usize(2..7), rng.u64(1..4));
        let (network, model) = random_hosts(&mut rng, sites, size, kinds);
        assert_eq!(links_of(&network), links_of(&model.network()));
        let (head, heads) = if case % 3 == 0 { (Head::Best, 0..size) } else { (Head::First, 0..1) };
        let found = spamway::solve(&network, &options_for(&model, head)).ok();
        let found =
            found.map(|solution| [solution.round_time(), solution.lower_bound()].map(whole));
        let best = heads.filter_map(|head| model.brute_force(head)).min();
        assert_eq!(found, best.map(|time| [time; 2]), "{model:?}");
        solved += usize::from(best.is_some());
    }
    assert!(solved > 250, "{solved}");
}

#[test]
fn many_hosts_get_a_valid_plan_and_a_true_bound() {
    let (mut rng, mut solved) = (Rng::with_seed(21), 0);
    for case in 0..12 {
        let (network, model) = random_hosts(&mut rng, 1 + case % 3, 400, [1, 2, 9][case / 4]);
        let mut options = options_for(&model, if case % 4 == 3 { Head::Best } else { Head::First });
        (options.fewest_relays, options.time_limit) =
            (case % 2 == 0, Some(std::time::Duration::from_millis(150)));
        let written_out = model.network();
        match (spamway::solve(&network, &options), spamway::solve(&written_out, &options)) {
            (Ok(counted), Ok(searched)) => {
                let (parents, head) =
                    (parents_of(&Round::play(counted.plan())), counted.plan().head().index());
                assert_eq!(
                    model.play(&parents, head, (head, 0)),
                    Some(whole(counted.round_time())),
                    "case {case}"
                );
                assert!(counted.lower_bound() <= searched.round_time(), "case {case}");
                assert!(searched.lower_bound() <= counted.round_time(), "case {case}");
                solved += 1;
            }
            (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::NoPlanFound, "case {case}"),
            (Ok(_), Err(error)) => assert_eq!(error.kind(), ErrorKind::NoPlanFound, "case {case}"),
            (Err(_), Err(_)) => {}
        }
    }
    assert!(solved > 6, "{solved}");
}

#[test]
fn one_site_gets_the_known_optimum_with_its_proof() {
    for (hosts, expected) in [("h[0-1000]", "1540"), ("admin\nr[1-100]n[0001-1000]", "2580")] {
        let outcome = run("--hosts - --lag 160 --send-time 20", hosts);
        assert_eq!(outcome.ok(), expected);
        assert!(!outcome.err.contains("not proved"), "{outcome}");
    }
}

#[test]
fn sites_of_unequal_sizes_are_planned_no_worse_than_by_hand() {
    let sizes = [3, 9000, 1, 250];
    let costs = with(|costs: &mut Costs| {
        (costs.lag, costs.send_time) = (Some(160.into()), Some(20.into()))
    });
    let time_of = |hosts: &str, sites| {
        let network = read_hosts(hosts, sites, &ReadOptions::default()).with_costs(&costs).unwrap();
        whole(spamway::solve(&network, &SolveOptions::default()).unwrap().round_time())
    };
    let latencies = [0, 400, 900, 50];
    let by_hand = (0..4).map(|site| {
        4 * 20 + 320 + 2 * latencies[site] + time_of(&format!("h[1-{}]", sizes[site]), None)
    });
    let hosts: String =
        (0..4).map(|site| format!("s{site}h[1-{}],s{site}\n", sizes[site])).collect();
    let sites = "s0,s1,400\ns0,s2,900\ns0,s3,50\ns1,s2,700\n";
    assert!(
        time_of(&format!("name,site\nhead,s0\n{hosts}"), Some(sites)) <= by_hand.max().unwrap()
    );
}

#[test]
fn the_file_is_read_as_people_save_it() {
    let folder = folder_with(&[("sites.csv", ",east,west\neast,1,30\nwest,30,2\n")]);
    let table = "Our hosts\nHost;Site;Lag (ms);note\nadmin;east;;\n\n\"w[1-2,9]\";west;0,5;new\n";
    for (sites, clean, expected) in
        [("sites.csv", table, "60.5"), ("--latency 2", "# lab\nadmin\nw[1-2,9],  # new\n", "4")]
    {
        for (title, bytes) in as_saved(clean) {
            assert_eq!(
                run_in(&folder, &format!("{sites} --hosts -"), bytes).ok(),
                expected,
                "{title}"
            );
        }
    }
    let names = |hosts| {
        read_hosts(hosts, None, &ReadOptions::default())
            .nodes()
            .map(|host| host.name().into_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(names("r[1-2]n[09-10]"), ["r1n09", "r1n10", "r2n09", "r2n10"]);
    assert_eq!(names("b\nhost\na[8-12/2,1]"), ["b", "host", "a8", "a10", "a12", "a1"]);
}

#[test]
fn the_latency_within_a_site_is_its_own_figure_at_the_percentile() {
    let folder = folder_with(&[
        ("hosts", "name,site\nh[1-2],a\n"),
        ("1", "a,b,9 ms\na,a,2000 us\n"),
        ("2", r#"{"a": {"a": 3, "b": 9}}"#),
        ("3", ",a,b\na,0,9\nb,9,0\n"),
    ]);
    for (args, expected) in [
        ("1", "4"),
        ("1 --latency 7", "4"),
        ("1 2", "6"),
        ("2 --round-trips", "3"),
        ("3 --latency 7", "14"),
        ("3", "0"),
    ] {
        assert_eq!(run_in(&folder, &format!("{args} --hosts hosts"), "").ok(), expected, "{args}");
    }
}

#[test]
fn what_is_said_of_hosts() {
    let on = "examples/regions.csv --round-trips --hosts -";
    let (plan, many) = (
        format!("plan {on} --for clush"),
        "name,site\nadmin,eu-west\nw[01-30],eu-west\na[01-32],ap-south\nu[1-3],us-east\n",
    );
    let witnesses: String = (0..6).map(|site| format!("a,w{site},10\nb,w{site},90\n")).collect();
    let folder = folder_with(&[
        ("doubtful", &format!("a,b,1\n{witnesses}")),
        ("chain", "a,b,1\nb,c,1\n"),
        ("plan", "name,parent\nh1,h0\nh2,h0\n"),
    ]);
    let beside = |args: &str, hosts: &str| {
        format!("## {args}\n{}\n", run_in(&folder, &format!("{args} --hosts -"), hosts))
    };
    snapshot!(
        [
            transcript(&[
                ("folded", &plan, many),
                ("ranges in the file", &format!("{plan} --format clustershell"), many),
                ("sites with no network", "--hosts - --latency 1", many),
                ("an unknown site", on, "name,site\na,eu-west\nb,us-esat\n"),
                ("no site", on, "a\nb\n"),
                ("too many", "--hosts -", "n[1-99999]x[1-99999]\n"),
                ("a range backwards", "--hosts -", "n[5-1]\n"),
                ("a table with no header", on, "a,eu-west\nb,us-east\n"),
                ("no hosts", "--hosts -", "name\n"),
            ]),
            beside("doubtful", "name,site\nh0,a\nh[1-9],b\n"),
            beside("chain", "name,site\nh0,a\nh1,c\n"),
            beside("chain --depth 1", "name,site\nh0,a\nh[1-500],b\nz,c\n"),
            beside("check chain plan", "name,site\nh0,a\nh1,b\nh2,c\n"),
            beside("check plan --send-time 1", "h[0-2]\n"),
        ]
        .concat()
    );
}
