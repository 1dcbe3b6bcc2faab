//! Networks that are made up around a known plan. No claim may contradict that plan, and the search
//! must come close to it.

use fastrand::Rng;
use serde_json::Value;

use crate::support::*;

struct Planted {
    sites: String,
    hosts: String,
    options: String,
    /// The known plan, as rows of a name and a parent.
    plan: String,
}

/// Sites along a line, each with one gateway. The slots are nearly full, and some sites overflow
/// into the next one's gateway.
fn gateways(rng: &mut Rng) -> Planted {
    let (count, fanout) = (rng.usize(4..8), rng.usize(70..90));
    let places: Vec<_> = (0..count).map(|site| 20 * site + rng.usize(..15)).collect();
    let (mut sites, mut hosts, mut plan) = (String::new(), "admin,s0\n".to_owned(), String::new());
    for site in 0..count {
        for other in 0..=site {
            sites += &format!("s{site},s{other},{}\n", 1 + places[site] - places[other]);
        }
        hosts += &format!("g{site},s{site}\n");
        plan += &format!("g{site},admin\n");
        let visitors = rng.usize(..30);
        for leaf in 0..fanout - rng.usize(..5) {
            let home = if leaf < visitors { site.saturating_sub(1) } else { site };
            hosts += &format!("n{site}x{leaf},s{home}\n");
            plan += &format!("n{site}x{leaf},g{site}\n");
        }
    }
    let options = format!("sites --relays g[0-{}] --fanout {fanout}", count - 1);
    Planted { sites, hosts: format!("name,site\n{hosts}"), options, plan }
}

/// Racks with a pair of gateways each. The head has no room for all the pairs.
fn racks(rng: &mut Rng) -> Planted {
    let (count, size) = (rng.usize(22..30), 2 * rng.usize(12..20));
    let (mut hosts, mut plan) = ("name,rack\nadmin,r0\n".to_owned(), String::new());
    for rack in 0..count {
        hosts += &format!("r{rack}n[1-{size}],r{rack}\n");
        let above =
            (2 * rack).checked_sub(size).map_or("admin".to_owned(), |at| format!("r{}n1", at / 2));
        plan += &format!("r{rack}n1,{above}\nr{rack}n2,{above}\n");
        plan.extend((3..=size).map(|host| format!("r{rack}n{host},r{rack}n1\n")));
    }
    let options = format!(
        "--relays r[0-{}]n[1-2] --standby --fanout {size} --lag 160 --send-time 20",
        count - 1
    );
    Planted { sites: String::new(), hosts, options, plan }
}

/// A full tree that just fits its depth. The default head may have no children.
fn another_head(rng: &mut Rng) -> Planted {
    let (fanout, depth) = rng.choice([(2, 9), (3, 6), (5usize, 4)]).unwrap();
    let size = (fanout.pow(depth + 1) - 1) / (fanout - 1);
    let relays = (size - 1) / fanout;
    let hosts = format!(
        "name,fanout\nh{},0\nh[0-{}],{fanout}\nh[{relays}-{}],0\n",
        size - 1,
        relays - 1,
        size - 2
    );
    let plan = (1..size).map(|host| format!("h{host},h{}\n", (host - 1) / fanout)).collect();
    let limit = if rng.bool() { format!("--depth {depth}") } else { "--send-time 20".to_owned() };
    Planted {
        sites: String::new(),
        hosts,
        options: format!("--latency 1 --best-head {limit}"),
        plan,
    }
}

/// Sites that are linked as a tree. Each hangs from the one above it by a pair of gateways.
fn backbone(rng: &mut Rng) -> Planted {
    let (count, size, width) = (rng.usize(7..16), rng.choice([30, 100]).unwrap(), rng.usize(2..4));
    let mut hosts = "name,site\nadmin,s0\n".to_owned();
    let (mut sites, mut plan) = (String::new(), String::new());
    for site in 0..count {
        let above = site.saturating_sub(1) / width;
        let parent = if above == 0 { "admin".to_owned() } else { format!("s{above}n1") };
        if site > 0 {
            sites += &format!("s{above},s{site},{}\n", rng.usize(10..40));
        }
        hosts += &format!("s{site}n[1-{size}],s{site}\n");
        plan += &format!("s{site}n1,{parent}\ns{site}n2,{parent}\n");
        plan.extend((3..=size).map(|host| format!("s{site}n{host},s{site}n1\n")));
    }

    let tight = format!("--lag 5 --fanout {}", size + 2 * width + rng.usize(..12));
    let costs = if rng.bool() { &tight } else { "--lag 160 --send-time 20" };
    let relays = rng.choice([2, 3, 5, size]).unwrap();
    let options = format!("sites --standby {costs} --relays s[0-{}]n[1-{relays}]", count - 1);
    Planted { sites, hosts, options, plan }
}

fn figure_after(words: &str, text: &str) -> f64 {
    let rest = text.split_once(words).unwrap().1;
    rest.split([' ', '\n']).next().unwrap().parse().unwrap()
}

/// With no time to search, the plan must come from the phases that always run.
fn hold_to(planted: &Planted, tool: &str) {
    hold_with_effort(planted, tool, "--time-limit 0");
}

fn hold_with_effort(planted: &Planted, tool: &str, effort: &str) {
    let known = format!("name,parent\n{}", planted.plan);
    let folder =
        folder_with(&[("sites", &planted.sites), ("hosts", &planted.hosts), ("known", &known)]);
    let options = format!("{} --hosts hosts {tool}", planted.options);
    let checked = run_in(&folder, &format!("check {options} --time-limit 0 known"), "");
    // The known plan has room for standbys, but names none.
    assert!(checked.code == 0 || checked.out.contains("Suppose that every relay"), "{checked}");
    let found: Value = serde_json::from_str(
        run_in(&folder, &format!("plan {options} {effort} --format json"), "").ok(),
    )
    .unwrap();
    assert!(found["lower_bound"].as_f64().unwrap() <= figure_after("", &checked.out), "{options}");
    let (key, words) =
        if tool.is_empty() { ("round_time", "") } else { ("clush_time", "expect about ") };
    let [found, known] = [found[key].as_f64().unwrap(), figure_after(words, &checked.out)];
    assert!(found <= 1.05 * known, "{options}: {found} for {known}");
}

#[test]
fn hosts_get_about_the_plan_that_they_were_made_around() {
    let mut rng = Rng::with_seed(40);
    for _ in 0..8 {
        hold_to(&gateways(&mut rng), "");
        hold_to(&racks(&mut rng), "");
        hold_to(&another_head(&mut rng), "");
        hold_to(&gateways(&mut rng), "--for clush");
    }
}

#[test]
fn sites_behind_a_backbone_get_their_pairs() {
    let mut rng = Rng::with_seed(42);
    for tool in ["", "--for clush"].repeat(5) {
        hold_with_effort(&backbone(&mut rng), tool, "");
    }
}

#[test]
fn a_tree_of_sites_gets_a_plan_where_its_gateways_just_have_room() {
    let mut rng = Rng::with_seed(43);
    for case in 0..12 {
        let (count, fanout) = (rng.usize(20..40), rng.usize(4..7));
        let above: Vec<_> = (1..count).map(|site| rng.usize(..site)).collect();
        let links =
            (1..).zip(&above).map(|(site, above)| format!("s{above},s{site},{}\n", rng.u8(1..40)));
        let sites: String = links.collect();

        let (mut hosts, mut relays) = ("name,site\nadmin,s0\n".to_owned(), Vec::new());
        for site in 0..count {
            // The pairs of a site hold each other, the first pair of each site below, and the leaves.
            let below = above.iter().filter(|&&above| above == site).count();
            let pairs = below + rng.usize(1..6);
            let leaves = pairs * fanout - 2 * (pairs - 1) - 2 * below;
            hosts += &format!("s{site}n[1-{}],s{site}\n", 2 * pairs + leaves);
            relays.push(format!("s{site}n[1-{}]", 2 * pairs));
        }

        let relays =
            if case % 3 == 0 { String::new() } else { format!("--relays {}", relays.join(",")) };
        let folder = folder_with(&[("sites", &sites), ("hosts", &hosts)]);
        let args =
            format!("sites --hosts hosts --standby --fanout {fanout} {relays} --time-limit 0");
        run_in(&folder, &args, "").ok();
    }
}

#[test]
fn a_chain_of_sites_is_planned_better_for_clush_than_for_the_model() {
    let sites: String = (1..15).map(|site| format!("s{},s{site},20\n", site - 1)).collect();
    let hosts: String = (0..15).map(|site| format!("s{site}n[1-100],s{site}\n")).collect();
    let folder =
        folder_with(&[("sites", &sites), ("hosts", &format!("name,site\nadmin,s0\n{hosts}"))]);
    let options = "sites --hosts hosts --standby --lag 160 --send-time 20 --trips 12";

    run_in(&folder, &format!("plan {options} -o model.csv"), "").ok();
    let for_model =
        run_in(&folder, &format!("check {options} model.csv --for clush --time-limit 0"), "");
    let for_clush = run_in(&folder, &format!("plan {options} --for clush -o clush.csv"), "");
    let [for_model, for_clush] = [for_model.out, for_clush.err]
        .map(|text| figure_after("Under clush, expect about ", &text));
    assert!(for_clush < for_model, "{for_clush} {for_model}");
}

#[test]
fn counting_slots_gives_a_few_gateways_a_narrow_gap() {
    let args = "plan --hosts admin,gw[1-4],n[1-1000] --relays gw[1-4] --lag 160 --send-time 20 --format json";
    let plan: Value = serde_json::from_str(run(args, "").ok()).unwrap();
    let [time, bound] = ["round_time", "lower_bound"].map(|key| plan[key].as_f64().unwrap());
    assert!(time <= 1.05 * bound, "{time} {bound}");
}

#[test]
fn gateways_serve_their_own_racks_where_that_costs_nothing() {
    let hosts: String = (0..12).map(|rack| format!("r{rack}n[1-30],r{rack}\n")).collect();
    let plan = run(
        "plan --hosts - --relays r[0-11]n1 --fanout 30 --lag 1",
        format!("name,rack\nadmin,r0\n{hosts}"),
    );
    assert!(plan.ok().contains(" 11 links leave a site."), "{plan}");
}

#[test]
fn pairs_of_relays_with_the_same_links_stand_by_for_each_other() {
    let (mut rng, mut links) = (Rng::with_seed(41), "l0x0,r0,30\n".to_owned());
    for (pair, relay) in
        (0..20).flat_map(|pair| ["r", "s"].map(|kind| (pair, format!("{kind}{pair}"))))
    {
        links += &format!("h,{relay},{}\n", rng.u32(20..40));
        links.extend((0..30).map(|leaf| format!("{relay},l{pair}x{leaf},{}\n", rng.u32(20..40))));
    }
    let time: u32 = run("--best-head --standby --depth 2 --fanout 40", links).ok().parse().unwrap();
    assert!(time < 160, "{time}");
}

#[test]
fn counting_proves_that_gateways_have_too_few_slots() {
    let outcome = run("--hosts - --relays gw[1-3] --fanout 50", "admin\ngw[1-3]\nn[1-600]\n");
    assert!(
        outcome
            .failed(1)
            .contains("no plan exists within the limits: the fan-outs have room for 201 nodes"),
        "{outcome}"
    );
}

#[test]
fn counting_knows_that_a_standby_adds_no_slots() {
    let outcome = run("--hosts admin,gw[1-3],n[1-140] --relays gw[1-3] --fanout 64 --standby", "");
    assert!(
        outcome.failed(1).contains("have room for 129 nodes if each relay has a standby"),
        "{outcome}"
    );
}
