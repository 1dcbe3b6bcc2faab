//! What an operator reads of a plan over hosts: the tree, the picture, and the lines after `-o`.

use std::collections::BTreeMap;

use spamway::{Input, Network, ReadOptions};

use crate::support::*;

const RACKS: &str = include_str!("../../examples/racks.csv");

fn names_in(node_set: &str) -> Vec<String> {
    let hosts = Input::from_bytes("set", node_set);
    let network = Network::read_hosts(hosts, None, &ReadOptions::default()).unwrap();
    network.nodes().map(|node| node.name().into_owned()).collect()
}

/// The rows of a printed tree, without the mark of the critical path.
fn rows_of(tree: &str) -> Vec<&str> {
    tree.split("\n\n").nth(1).unwrap().lines().skip(1).map(|line| &line[2..]).collect()
}

/// Each host's parent, as a reader of the printed tree would take it.
fn parents_shown(tree: &str) -> BTreeMap<String, String> {
    let (mut parents, mut above) = (BTreeMap::new(), Vec::<&str>::new());
    for row in rows_of(tree) {
        let text = row.trim_start_matches(['│', '├', '└', '─', ' ']);
        above.truncate((row.chars().count() - text.chars().count()) / 3);
        let (name, last) = (text.split(' ').next().unwrap(), text.split(' ').next_back().unwrap());
        parents.insert(name.to_owned(), above.last().copied().unwrap_or_default().to_owned());
        if last.parse::<f64>().is_err() {
            parents.extend(names_in(last).into_iter().map(|leaf| (leaf, name.to_owned())));
        }
        above.push(name);
    }
    parents
}

#[test]
fn the_tree_and_the_picture_show_every_relay_with_its_leaves() {
    for (options, hosts) in [
        ("--for clush", RACKS),
        ("--for clush --standby", RACKS),
        ("--lag 1 --fanout 3", "admin\nweb[01-60],db1,cache"),
        ("", "admin\nn[1-500]"),
    ] {
        let plan = |format| run(&format!("plan --hosts - {options} --format {format}"), hosts).out;
        let (csv, tree, svg) = (plan("csv"), plan("tree"), plan("svg"));
        let cells = csv.lines().skip(1).map(|row| row.split(',').map(String::from));
        let parents =
            cells.map(|mut cells| (cells.next().unwrap(), cells.next().unwrap())).collect();
        assert_eq!(parents_shown(&tree), parents, "{tree}");

        let picture = roxmltree::Document::parse(&svg).unwrap();
        let texts = picture.descendants().filter(|node| node.has_tag_name("text"));
        let words: Vec<_> = texts.filter_map(|text| text.text()?.split(' ').next()).collect();
        for row in rows_of(&tree) {
            let mut cells = row.split(' ').filter(|cell| cell.starts_with(char::is_alphabetic));
            let (name, last) = (cells.next().unwrap(), row.split(' ').next_back().unwrap());
            assert!(words.contains(&name), "{name}");
            assert!(last.parse::<f64>().is_ok() || svg.contains(last), "{last}");
        }
    }
}

#[test]
fn a_large_plan_folds_alike_siblings_and_counts_every_relay() {
    for count in [3_000, 10_000, 40_000] {
        let tree = run("plan --hosts - --for clush", format!("admin\nn[1-{count}]")).out;
        let said: usize = tree.lines().nth(2).unwrap().split(' ').next().unwrap().parse().unwrap();
        let relays_in = |row: &&str| match row.split_once(" relays: ") {
            Some((start, _)) => start.rsplit(' ').next().unwrap().parse().unwrap(),
            None => usize::from(!row.contains("last to reply")),
        };
        let rows = rows_of(&tree);
        assert!(said > 64 && (10..=64).contains(&rows.len()), "{tree}");
        assert_eq!(rows[1..].iter().map(relays_in).sum::<usize>(), said, "{tree}");
    }
}

#[test]
fn a_saved_plan_is_told_in_at_most_six_short_lines() {
    let unfoldable: String =
        (b'a'..=b'z').map(|letter| format!("host-{}\n", letter as char)).collect();
    let folder = folder_with(&[("regions.csv", include_str!("../../examples/regions.csv"))]);
    let mut transcript = String::new();
    for (args, hosts) in [
        ("--for clush -o topology.conf", RACKS),
        ("--for clush --standby --fanout 32 -o it's.conf", RACKS),
        ("--for clush --head admin.example.org -o t.conf", "root@n[1-300] slots=8\n"),
        ("--for clush -o t.conf", &unfoldable),
        (
            "regions.csv --round-trips --for clush -o t.conf",
            "name,zone\nadmin,eu-west\nn[1-9],US-East\n",
        ),
        ("--lag 1 --send-time 1 -o plan.json", RACKS),
    ] {
        let outcome = run_in(&folder, &format!("plan --hosts - {args}"), hosts);
        let lines: Vec<_> = outcome.err.lines().collect();
        assert!(lines.len() <= 6 && lines.iter().all(|line| line.len() <= 120), "{outcome}");
        transcript += &format!("## {args}\n{outcome}\n");
    }
    snapshot!(transcript);
}
