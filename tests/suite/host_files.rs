//! Files of hosts, as operators keep them. All are made up.

use spamway::{Error, Input, Network, ReadOptions};

use crate::support::*;

const REGIONS: &str = ",eu-west-1,us-east-1\neu-west-1,1,40\nus-east-1,40,1\n";

fn names_in(file: impl Into<Vec<u8>>) -> Result<String, Error> {
    let network =
        Network::read_hosts(Input::from_bytes("hosts", file), None, &ReadOptions::default())?;
    Ok(network.nodes().map(|host| host.name().into_owned()).collect::<Vec<_>>().join(" "))
}

#[test]
fn each_form_names_the_same_hosts_however_it_is_saved() {
    for file in [
        "login,c[1-2],c7\n",
        "login c1\tc2  c7\n",
        "login\nlogin\nc[1-7]!c[3-6]\nc2\n",
        "login # the host with the name\nc1 # new host\nc2#spare\nc7\n",
        "login slots=2\nc1 slots=8 max_slots=9\nc2:4\nroot@c7:22\n",
        "  hosts (4):\n    login\n    c1\n    c2\n    c7\n",
        "Compute nodes\n-----\nlogin c1\nc[2,7]\n",
        "NODELIST\nlogin,c[1-2,7]\n",
        "name\nlogin\nc1\nname\nc2\nc7\n",
        "Our hosts\nname,rack # by floor\nlogin,a # head\nc[1-2,7],b\nTotal,4\n",
        "name,hostname\nFront desk,login\nStore,\"c1,c2\"\nYard,c7\n",
        "Host Name  Rack\n---------  ----\nlogin      a\nc[1-2,7]   b\n",
        "NAME STATUS OS\nlogin Ready Some Linux 12\nc1 Ready x\nc2 Ready x\nc7 Ready x\n",
        "PARTITION NODES STATE NODELIST\nmain* 3 idle login,c[1-2]\nlong 2 mix c[2,7]\n",
        "```\nname;site\nlogin;a\nc[1-2,7];b\n```\n",
        "| Server | Location |\n| --- | --- |\n| login | a |\n| c[1-2,7] | b |\n",
        "switchname=a nodes=login # top\nSwitchName=b LinkSpeed=9 Nodes=c[1-2],\\\n c7\nSwitchName=t Switches=a,b\n",
    ] {
        for (title, bytes) in as_saved(file).into_iter().chain([("plain", file.into())]) {
            assert_eq!(
                names_in(bytes).map_err(|error| error.to_string()).as_deref(),
                Ok("login c1 c2 c7"),
                "{title}: {file}"
            );
        }
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    for (file, cause) in [
        ("login east\nc1 west\n", "no header"),
        ("c[1-9],east\nd[1-9],west\n", "no header"),
        ("c1\nc2\nname,site\nc3,east\n", "header"),
        ("site,name\neast,c1,c2\n", "expected 2 cells"),
        ("name,site\nlogin,east\nc1\n", "expected 2 cells"),
        ("IP Address  Host  Owner\n192.0.2.1  c1  ops\n", "expected"),
        ("name,site\nc1,east\nc1,west\n", "repeated"),
        ("c1 8\nc2\n", "`8`"),
        ("c[1-3] ! c2\n", "`!`"),
        ("name,site\nR&D,east\nc1,west\n", "leaves none"),
        ("c1\nd[1-2]!d[1-4]\n", "leaves none"),
        ("c1\n#include more\n", "#include"),
        ("c1\n@gpu\n", "nodeset -f"),
        ("c1[8-10]\n", "follows a digit"),
        ("SwitchName=a Nodes=c1 c2\n", "`c2`"),
        ("[web]\nw1\n", "--list-hosts"),
        ("w1 ansible_host=192.0.2.1\n", "--list-hosts"),
        ("all:\n  hosts:\n    w1:\n", "--list-hosts"),
        ("NodeName=c[1-4] CPUs=2\n", "sinfo"),
        ("front: login\nback: c[1-4]\n", "nodeset -f"),
        ("Host a\n  User ops\n", "awk"),
        ("192.0.2.1 login\n192.0.2.2 c1\n", "/etc/hosts"),
        ("login front,host\nc[1-2] back,big\n", "nodeattr"),
        ("[{\"name\": \"c1\"}]", "jq"),
        ("[routes]\nlogin: c1\n", "spamway check"),
    ] {
        let error = names_in(file).expect_err(file);
        assert!(format!("{error} {:?}", error.help()).contains(cause), "{file}: {error}");
    }
    assert!(run("--hosts - --relays c1&c2", "c[1-9]").err.contains("leaves none"));
}

#[test]
fn the_site_is_the_column_that_names_the_networks_sites() {
    let folder = folder_with(&[("regions", REGIONS)]);
    for (hosts, options, expected) in [
        ("name,zone,where\na,big,eu-west-1\nb,big,us-east-1\n", "", "80"),
        ("name,site\na,EU West 1\nb,us_east_1\n", "", "80"),
        ("name,zone\na,eu-west-1a\nb,us-east-1-c\n", "", "80"),
        ("name,site,backup\na,eu-west-1,eu-west-1\nb,us-east-1,eu-west-1\n", "", "80"),
        ("name,site,backup\na,eu-west-1,eu-west-1\nb,us-east-1,eu-west-1\n", "--site backup", "2"),
        ("name,location\neu-west-1,Ireland\nus-east-1,Virginia\n", "", "80"),
        ("SwitchName=eu-west-1 Nodes=a\nSwitchName=us-east-1 Nodes=b,a\n", "", "80"),
    ] {
        assert_eq!(
            run_in(&folder, &format!("regions --hosts - {options}"), hosts).ok(),
            expected,
            "{hosts}"
        );
    }
}

#[test]
fn a_table_of_nodes_finds_its_header_in_the_same_way() {
    let folder = folder_with(&[("links", "a,b,1\n")]);
    assert_eq!(
        run_in(&folder, "links --nodes -", "Lags by host\nHostname,lag # ms\nb,5\n").ok(),
        "7"
    );
}

#[test]
fn a_head_with_a_full_name_is_written_short_and_read_back() {
    let folder = folder_with(&[("hosts", "login.lab.test\nc[1-3].lab.test\n")]);
    run_in(&folder, "plan --hosts hosts --head login --for clush -o t.conf", "").ok();
    assert!(
        std::fs::read_to_string(folder.path().join("t.conf"))
            .unwrap()
            .ends_with("\nlogin: c[1-3].lab.test\n")
    );
    assert!(
        run_in(&folder, "check t.conf --hosts hosts --for clush --optimal", "")
            .ok()
            .starts_with("380\n")
    );
}

#[test]
fn what_is_said_of_files_of_hosts() {
    let to_file = "plan --hosts - --send-time 1 --format clustershell";
    snapshot!(transcript(&[
        ("the head is added", &format!("{to_file} --head login"), "c[1-3]\n"),
        ("an address as the head", to_file, "192.0.2.[1-3]\n"),
        ("a short name and a full one", to_file, "c1.lab.test\nc1\n"),
        ("users and counts", to_file, "ops@c1\nc2:4\n"),
        (
            "a host under two switches",
            to_file,
            "SwitchName=a Nodes=c[1-2]\nSwitchName=b Nodes=c[2-3]\n"
        ),
        ("two columns of sites", to_file, "name,region,rack\nc1,east,a\nc2,east,b\n"),
        ("no such column", "--hosts - --site row", "name,rack\nc1,a\n"),
    ]));
}
