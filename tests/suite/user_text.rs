//! `--keep F -o F` loses nothing that the user wrote.

use std::fs;
use std::process::Command;

use crate::support::*;

const HOSTS: &str = "admin,gw[1-2],n[1-6]";

/// The outcome of keeping the `file` in place, and the file afterwards.
fn keep(name: &str, file: &str, more: &str) -> (Outcome, String) {
    let folder = folder_with(&[(name, file)]);
    let outcome = run_in(&folder, &format!("plan --keep {name} -o {name} --within 500 {more}"), "");
    (outcome, fs::read_to_string(folder.path().join(name)).unwrap())
}

#[test]
fn comments_and_other_sections_stay_where_they_were() {
    let file = "\
# Managed by the storage team.
# Round time 99 ms in the model.
# Round time 5 s is our limit.

[notes]
owner: storage
[routes] # by hand
admin: gw[1-2]

; first rack
gw1: n[1-3]
# second rack
gw2: n[4-6]
# the end
[more]
phone = 1234
";
    let (_, kept) = keep("t.conf", file, &format!("--hosts {HOSTS} --send-time 1"));
    let own = |line: &&str| {
        line.contains("the best") || line.contains("Run clush") || line.contains("spamway")
    };
    let without_header: Vec<_> = kept.lines().filter(|line| !own(line)).collect();
    let expected = file.replace("# Round time 99 ms in the model.\n", "");
    assert_eq!(without_header, Vec::from_iter(expected.lines()), "{kept}");
    assert!(kept.lines().nth(1).is_some_and(|line| own(&line)), "{kept}");
    assert_eq!(keep("t.conf", &kept, &format!("--hosts {HOSTS}")).1, kept);

    let (_, without_gateway) = keep("t.conf", &kept, "--hosts admin,gw2,n[1-6] --relays gw2");
    assert!(without_gateway.contains("\n; first rack\n# the end\n"), "{without_gateway}");
}

#[test]
fn the_header_of_each_release_is_replaced() {
    for old in ["plan-2.conf", "plan-2-clush.conf", "plan-4.conf"] {
        let file = fs::read_to_string(format!("{PROJECT}/tests/saved/{old}")).unwrap();
        let (outcome, kept) =
            keep("t.conf", &file, &format!("--hosts {PROJECT}/tests/saved/hosts.txt"));
        outcome.ok();
        for start in ["# Round time", "# Under clush", "# Run clush", "# spamway settings"] {
            assert_eq!(kept.matches(start).count(), 1, "{kept}");
        }
    }
}

#[test]
fn what_cannot_be_carried_over_is_named_and_the_file_is_left_alone() {
    let rows = "gw1,admin\nn1,gw1\n";
    let nodes = r#""nodes": [{"name": "gw1", "parent": "admin"}]"#;
    for (name, file, more, lost) in [
        ("p.csv", "name,parent,owner\ngw1,admin,kim\n".to_owned(), "", "the column `owner`"),
        ("p.csv", format!("name,parent\n# ask first\n{rows}"), "", "`# ask first`"),
        ("p.csv", format!("Our plan for May\nname,parent\n{rows}"), "", "`Our plan for May`"),
        ("p.json", format!(r#"{{"ticket": 7, {nodes}}}"#), "", "the key `ticket`"),
        (
            "p.json",
            format!("{{{}}}", nodes.replace("\"}", "\", \"owner\": 1}")),
            "",
            "the key `owner`",
        ),
        ("t.conf", "# mine\n[routes]\nadmin: gw1\n".to_owned(), "--format json", "comments"),
        ("t.conf", "mine\n[routes]\nadmin: gw1\n".to_owned(), "", "text outside `[routes]`"),
    ] {
        let (outcome, after) = keep(name, &file, &format!("--hosts {HOSTS} {more}"));
        let error = outcome.failed(2).lines().last().unwrap();
        assert!(error.contains("refusing to overwrite") && error.contains(lost), "{error}");
        assert_eq!(after, file);
    }
}

#[test]
fn nothing_of_spamways_own_is_taken_for_the_users() {
    let folder = folder_with(&[("one", "a,b,1\n"), ("hosts", "name,site\nadmin,a\nn[1-20],b\n")]);
    for file in ["p.json", "p.csv"] {
        let plan = format!("plan one one --hosts hosts --for clush --standby -o {file}");
        run_in(&folder, &plan, "").ok();
        run_in(&folder, &format!("{plan} --keep {file}"), "").ok();
    }
}

#[test]
fn the_command_to_run_takes_no_host_from_the_users_text() {
    let names: Vec<_> = ('a'..='z').map(|letter| format!("host-{letter}")).collect();
    let hosts = names.join(",");
    let file =
        format!("[one]\nx: y\n[routes] note: z\n; old: n1\nadmin: {hosts}\n[two: w]\nu: v\n");
    let folder = folder_with(&[("t.conf", &file)]);
    let keep = "plan --hosts - --keep t.conf -o t.conf";
    let said = run_in(&folder, keep, format!("admin,{hosts}")).err;

    let (_, listing) = said.split_once("\"$(").unwrap();
    let (sed, _) = listing.split_once(" | nodeset").unwrap();
    let listed = run_program(Command::new("sh").args(["-c", sed]).current_dir(&folder), b"");
    assert_eq!(listed.ok(), hosts);
}
