//! The files for ClusterShell and Flux. `real_tools` has the tests that run ClusterShell itself.

use std::collections::BTreeMap;

use fastrand::Rng;
use spamway::{
    Head, Input, Network, NetworkBuilder, NetworkNode, Plan, PlanFormat, ReadOptions, Round,
    SolveOptions,
};

use crate::support::*;

/// A plan over a random tree, written in some format.
pub struct Written {
    pub text: String,
    /// The head, and then the rest in input order.
    pub hosts: Vec<String>,
    pub parents: BTreeMap<String, String>,
}

/// The names are made of `pieces`, so that many differ only in padding, case or the place of a digit.
pub fn random_plan(rng: &mut Rng, pieces: &[&str], format: PlanFormat) -> Written {
    let (mut names, size) = (Vec::new(), rng.usize(2..40));
    while names.len() < size {
        let middle: String =
            (0..rng.usize(..3)).map(|_| rng.choice(pieces).copied().unwrap()).collect();
        let name =
            format!("{}{middle}{}", rng.choice(["n", "N", "7", "r1n"]).unwrap(), rng.usize(..12));
        names.extend((!names.contains(&name)).then_some(name));
    }
    let mut builder = NetworkBuilder::new();
    for node in 1..size {
        builder.link(&names[rng.usize(..node)], &names[node], rng.u32(1..9).into());
    }
    let network: Network = builder.build().unwrap();
    let head = names.remove(rng.usize(..size));
    let solution = spamway::solve(
        &network,
        &with(|options: &mut SolveOptions| options.head = Head::Named(head.clone())),
    )
    .unwrap();
    let round = Round::play(solution.plan());
    let parents = round
        .nodes()
        .filter_map(|node| Some((node.name().into_owned(), node.parent()?.name().into_owned())));
    let text = String::from_utf8(written(&solution, format)).unwrap();
    Written { text, hosts: [head].into_iter().chain(names).collect(), parents: parents.collect() }
}

/// The rules are those of flux-config-bootstrap(5): rank 0 has no parent, and each other host names
/// one that is listed.
#[test]
fn flux_gets_the_plan_with_the_head_as_rank_0() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..100 {
        let plan = random_plan(&mut rng, &["0", "-x", ".y", "a"], PlanFormat::Flux);
        let file: toml::Table = plan.text.parse().unwrap();
        let entries = file["bootstrap"]["hosts"].as_array().unwrap();
        let text = |entry: &toml::Value, key| Some(entry.get(key)?.as_str().unwrap().to_owned());
        let hosts: Vec<_> = entries.iter().map(|entry| text(entry, "host").unwrap()).collect();
        let parents =
            entries.iter().filter_map(|entry| text(entry, "host").zip(text(entry, "parent")));
        assert_eq!((hosts, parents.collect()), (plan.hosts, plan.parents));
    }
}

#[test]
fn each_file_and_each_refusal() {
    let network = "gw,n01,1 ms\nhead,gw,2 ms\nhead,n1.lab,1 ms\ngw,n2,1 ms\n";
    snapshot!(transcript(&[
        ("ClusterShell", "plan --head head --format clustershell", network),
        ("a head with a dot", "plan --head n1.lab --format clustershell", network),
        ("a head that was not measured", "plan --head admin --format clustershell", network),
        ("Flux", "plan --head head --format flux", network),
        ("a range", "plan --format clustershell", "a,n[1-2],1\n"),
        ("an underscore", "plan --format flux", "a,n_1,1\n"),
        ("one node", "plan --format clustershell", "0\n0 0\n"),
    ]));
}

#[test]
fn a_name_that_the_tool_would_alter_leaves_the_file_as_it_was() {
    let folder = folder_with(&[("t.conf", "old"), ("t.toml", "old")]);
    let (digits, label, whole) = ("1".repeat(101), "x".repeat(64), "x.".repeat(127) + "x");
    let for_both =
        ["a!b", "a^b", "a=b", "a#b", "a:b", "a b", "a%b", "a*", "@a", "-a", "é", "a\"b", &digits];
    let for_flux = ["a_b", "a-", "a..b", "a.", &label, &whole, "n18446744073709551616"];
    let cases = for_both
        .iter()
        .flat_map(|name| [("t.conf", name), ("t.toml", name)])
        .chain(for_flux.iter().map(|name| ("t.toml", name)));
    for (file, name) in cases {
        let input = format!(r#"{{"head": {{{name:?}: 1}}}}"#);
        assert!(
            run_in(&folder, &format!("plan -o {file}"), input).failed(2).contains("takes as it is"),
            "{name}"
        );
        assert_eq!(std::fs::read_to_string(folder.path().join(file)).unwrap(), "old");
    }
    run("plan --format flux", "head,n18446744073709551615,1\nhead,n18446744073709551616a,1\n").ok();
    for (file, table) in [("t.conf", "[routes]"), ("t.toml", "[bootstrap]")] {
        run_in(&folder, &format!("plan -o {file}"), "a,b,1\n").ok();
        assert!(std::fs::read_to_string(folder.path().join(file)).unwrap().contains(table));
    }
}

#[test]
fn check_reads_a_topology_as_clustershell_does() {
    let folder = folder_with(&[("hosts", "admin\ngw[1-2]\nn[01-20]\n")]);
    let check =
        |file: &[u8]| run_in(&folder, "check - --hosts hosts --lag 160 --send-time 20", file);
    let plain = "[routes]\nadmin: gw[1-2]\ngw[1-2]: n[01-20]\n";
    let spelled = [
        "# ours\n[other]\nx: y\n[routes]\n; gateways\nadmin,spare = gw1, gw2\ngw2,gw1: n[01-10],\n  n[11-30]!n[21-30]\n",
        "[Main]\ngw[1-2]: n[01-40]&n[01-20]\nadmin: gw[1-3]^gw3\n",
    ];
    for (title, file) in as_saved(plain).into_iter().chain(spelled.map(|file| (file, file.into())))
    {
        // ClusterShell loads only plain UTF-8, but the file is timed all the same.
        let outcome = check(&file);
        assert!(outcome.out.starts_with("880\n"), "{title}: {outcome}");
        assert_eq!(outcome.code == 1, outcome.out.contains("does_not_load"), "{title}");
    }
    let faults = [
        "gw[1-2]: @compute",
        "gw[1-2] n[01-20]",
        "gw[1-2]: n[01-21]",
        "gw[1-2]: n[01-19]",
        "gw1: n[01-20]\ngw2: n20",
        "gw1: n[1-999999999]",
    ];
    snapshot!(
        faults
            .map(|line| check(format!("[routes]\nadmin: gw[1-2]\n{line}\n").as_bytes()).to_string())
            .concat()
    );
}

#[test]
fn a_topology_that_was_written_is_read_back() {
    let mut rng = Rng::with_seed(19);
    for _ in 0..100 {
        let plan =
            random_plan(&mut rng, &["0", "00", "-", ".", "_", "a"], PlanFormat::ClusterShell);
        assert_eq!(parents_in(&plan.text, &plan.hosts), plan.parents, "{}", plan.text);
    }
}

/// Each host's parent, as a topology over these `hosts` is read.
pub fn parents_in(topology: &str, hosts: &[String]) -> BTreeMap<String, String> {
    let hosts = Input::from_bytes("hosts", hosts.join("\n"));
    let network = Network::read_hosts(hosts, None, &ReadOptions::default()).unwrap();
    let plan = Plan::read(&network, Input::from_bytes("topology", topology)).unwrap();
    let with_parent = |host: NetworkNode| {
        Some((host.name().into_owned(), plan.parent(&host.name())?.name().into_owned()))
    };
    network.nodes().filter_map(with_parent).collect()
}
