//! The lists of hosts that running tools print.

use serde_json::Value;

use crate::support::*;

fn nodes(args: &str, hosts: &str) -> (Vec<(String, String)>, String) {
    let outcome = run(&format!("plan --format json {args}"), hosts);
    let plan: Value = serde_json::from_str(outcome.ok()).unwrap();
    let text = |value: &Value| value.as_str().unwrap_or("").to_owned();
    let nodes = plan["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|node| (text(&node["name"]), text(&node["parent"])));
    (nodes.collect(), outcome.err)
}

#[test]
fn each_list_gives_its_hosts_and_no_other_word() {
    for hosts in [
        "rank 0=n1 slot=0\nrank 1=n2 slot=1:0-2\nrank 2=n3 slot=0\nrank 3=n1 slot=1\n",
        "@racks:r1 n[1-2]\n@racks:r2 n3\n",
        "@r1 n[1-2] 2\n@r2 n3 1\n",
        "SwitchName = r1 Nodes = \"n[1-2]\"\nSwitchName=r2 Nodes=n3\nSwitchName=top Switches=r[1-2]\n",
        "SwitchName=top Level=1 LinkSpeed=1 Nodes=n[1-3] Switches=r[1-2]\nSwitchName=r1 Level=0 Nodes=n[1-2]\nSwitchName=r2 Level=0 Nodes=n3\n",
        "SwitchName=r1\u{a0}Nodes=n[1-2]\nSwitchName=r2 Nodes=n3\n",
        "RingName=ring Nodes=n[1-3]\n",
        "NODELIST NODES PARTITION STATE\nn[1-2] 2 batch* idle\nn3 1 batch* down*\n",
    ] {
        let mut names: Vec<_> =
            nodes("--hosts - --head admin", hosts).0.into_iter().map(|node| node.0).collect();
        names.sort();
        assert_eq!(names, ["admin", "n1", "n2", "n3"], "{hosts}");
    }
}

#[test]
fn a_switch_with_no_name_is_refused_and_does_not_lose_its_hosts() {
    let outcome = run("plan --hosts -", "SwitchName= Nodes=n[1-2]\nSwitchName=r2 Nodes=n3\n");
    assert!(outcome.failed(2).contains("line 1, column 13: expected a name"), "{outcome}");
}

#[test]
fn a_node_set_is_hosts_and_exclude_leaves_some_out() {
    let names: Vec<_> = nodes("--hosts admin,n[1-5] --exclude n[2-4],other --relays n[1-2]", "")
        .0
        .into_iter()
        .map(|node| node.0)
        .collect();
    assert_eq!(names, ["admin", "n1", "n5"]);
    assert!(
        run("plan --hosts admin,n[1-5] --exclude admin", "")
            .failed(2)
            .contains("other than the head")
    );
}

#[test]
fn each_excluded_name_that_the_hosts_lack_gets_a_warning() {
    let (_, notes) = nodes("--hosts admin,n[1-5] --exclude n2,n[33-34]", "");
    assert!(notes.contains("`--exclude` names `n[33-34]`"), "{notes}");
    assert!(!nodes("--hosts admin,n[1-5] --exclude n2", "").1.contains("--exclude"));
}

#[test]
fn a_host_that_is_down_never_relays() {
    for state in ["down*", "drain", "drng", "DOWN+DRAIN", "idle*"] {
        let (nodes, notes) = nodes(
            "--hosts - --head admin --for clush",
            &format!("NODELIST STATE\nn[1-200] {state}\nup[1-9] idle\n"),
        );
        assert!(
            nodes.iter().all(|(_, parent)| !parent.starts_with('n'))
                && nodes.iter().any(|(_, parent)| parent.starts_with("up")),
            "{state}"
        );
        assert!(notes.contains("200 hosts are not known to be up"), "{notes}");
    }
}

#[test]
fn links_between_racks_keep_to_their_pods() {
    let racks = (0..24).map(|rack| format!("SwitchName=r{rack} Nodes=r{rack:02}n[01-40]\n"));
    let pods = (0..4).map(|pod| {
        format!(
            "SwitchName=p{pod} Switches={}\n",
            [0, 4, 8, 12, 16, 20].map(|first| format!("r{}", first + pod)).join(",")
        )
    });
    let file = racks.chain(pods).collect::<String>() + "SwitchName=top Switches=p[0-3]\n";
    let pod = |host: &str| {
        host.get(1..3).and_then(|rack| rack.parse::<usize>().ok()).map(|rack| rack % 4)
    };
    let (nodes, _) = nodes("--hosts - --head admin --for clush", &file);
    let crossings = nodes
        .iter()
        .filter(|(host, parent)| pod(parent).is_some() && pod(host) != pod(parent))
        .count();
    assert!(crossings <= 12, "{crossings}");
}

#[test]
fn pools_that_overlap_get_a_warning() {
    let outcome =
        run("check - --for clush", "[routes]\nadmin: g[1-2]\ng1: m[1-2]\ng[1-2]: n[1-40]\n");
    assert!(outcome.err.contains("warning:") && outcome.err.contains("pool"), "{outcome}");
}
