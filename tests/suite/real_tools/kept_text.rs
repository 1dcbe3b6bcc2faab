//! `--keep` over a `topology.conf` in which the user has written, held to ClusterShell's parser.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use fastrand::Rng;

use super::hosts_in_trees;
use crate::support::*;

/// A file as a user might have it.
#[derive(Default)]
struct Annotated {
    lines: Vec<String>,
    /// The comments, and the lines of other sections. No two are alike.
    users_own: Vec<String>,
}

impl Annotated {
    fn random(rng: &mut Rng) -> Annotated {
        let mut file = Annotated::default();
        file.add_sections(rng);
        if rng.bool() {
            file.add(rng, "# Round time 740 ms.");
            file.add(rng, "# Run clush on the head: `hostname -s` there must print admin.");
            file.add(rng, "# spamway settings: --for clush");
            file.add_sections(rng);
        }

        let mut routes =
            vec!["admin: gw[1-3]", "gw1 = n[1-4],\n    n[5-6]", "gw2: n[7-12]", "gw3: n[13-18]"];
        rng.shuffle(&mut routes);
        let heading = rng.choice(["[routes]", "[routes]", "[Main]"]).unwrap();
        let beside = rng.choice(["", "", " # main: tree", " ; tree"]).unwrap();
        file.add(rng, &format!("{heading}{beside}"));
        file.users_own.push(beside.to_owned());

        let first_default = rng.usize(..12);
        for (index, route) in routes.into_iter().enumerate() {
            if index == first_default {
                file.add_sections(rng);
                file.add(rng, "[DEFAULT]");
            }
            for line in route.lines() {
                file.add(rng, line);
            }
        }
        file.add_sections(rng);
        file.add(rng, "");
        file
    }

    /// Adds the `line`, perhaps below some comments and blank lines.
    fn add(&mut self, rng: &mut Rng, line: &str) {
        while rng.u8(..3) == 0 {
            let comments =
                ["# note N", "; gwN: spare", "  # n[1-N]: 5%", "\t;N", "#[old N]", "#N é"];
            match rng.u8(..3) {
                0 => self.lines.push(rng.choice(["", "  "]).unwrap().to_owned()),
                _ => self.add_own(rng.choice(comments).unwrap()),
            }
        }
        self.lines.push(line.to_owned());
    }

    fn add_own(&mut self, pattern: &str) {
        let line = pattern.replace('N', &format!("{:03}", self.lines.len()));
        self.users_own.push(line.clone());
        self.lines.push(line);
    }

    fn add_sections(&mut self, rng: &mut Rng) {
        while rng.u8(..3) == 0 {
            self.add_own(rng.choice(["[siteN]", "[routes N] # old: tree"]).unwrap());
            for _ in 0..rng.u8(..3) {
                self.add(rng, "");
                self.add_own(rng.choice(["keyN: value", "gwN = 5% of n[1-"]).unwrap());
                if rng.bool() {
                    self.add_own(rng.choice(["  more N", "  [routes] N"]).unwrap());
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn keeping_a_file_keeps_what_its_user_wrote() {
    let mut rng = Rng::with_seed(42);
    let folder = folder_with(&[]);
    let path = folder.path().join("topology.conf");
    let keep = "plan --hosts - --keep topology.conf -o topology.conf";

    let mut before = Vec::new();
    let mut after = Vec::new();
    let mut wanted = Vec::new();
    for _ in 0..80 {
        let file = Annotated::random(&mut rng);
        let mut text = file.lines.join(rng.choice(["\n", "\r\n"]).unwrap());
        let is_misread = rng.u8(..8) == 0;
        if is_misread {
            text = text.replace("n[7-12]", rng.choice(["n[7-12] # a", "n[7-12]!n9 ; a"]).unwrap());
        }
        fs::write(&path, &text).unwrap();
        before.push(text.clone());

        let relays = ["gw1", "gw2", "gw3"].into_iter().filter(|_| rng.u8(..4) > 0);
        let mut hosts: BTreeSet<_> = relays.map(str::to_owned).collect();
        hosts.extend((1..rng.usize(10..24)).map(|number| format!("n{number}")));
        let list = hosts.iter().fold("admin\n".to_owned(), |list, host| list + host + "\n");

        let outcome = run_in(&folder, keep, &list);
        let written = fs::read_to_string(&path).unwrap();
        if is_misread {
            assert!(outcome.code != 0 && outcome.err.contains("comment"), "{text}\n{outcome}");
            assert_eq!(written, text);
            continue;
        }

        assert_eq!(outcome.code, 0, "{text}\n{outcome}");
        for line in file.users_own.iter().filter(|line| !line.is_empty()) {
            let count = written.lines().filter(|written| written.ends_with(line)).count();
            assert_eq!(count, 1, "`{line}` of\n{text}\nin\n{written}");
        }
        for own in ["# Run clush on the head", "# spamway settings: "] {
            assert_eq!(written.matches(own).count(), 1, "{text}\nbecame\n{written}");
        }

        run_in(&folder, keep, &list).ok();
        assert_eq!(fs::read_to_string(&path).unwrap(), written, "{text}");
        after.push(written);
        wanted.push(hosts);
    }

    for (text, hosts) in before.iter().zip(hosts_in_trees(&before)) {
        assert!(hosts.is_some(), "{text}");
    }
    for ((text, hosts), wanted) in after.iter().zip(hosts_in_trees(&after)).zip(wanted) {
        assert_eq!(hosts, Some(wanted), "{text}");
    }
}

#[test]
#[ignore = "needs ClusterShell"]
fn the_long_command_names_just_the_hosts_of_a_file_with_comments() {
    let mut rng = Rng::with_seed(43);
    let mut hosts: BTreeSet<_> =
        (0..60).map(|_| (0..12).map(|_| rng.lowercase()).collect::<String>()).collect();
    hosts.extend(["gw1", "gw2", "gw3"].map(str::to_owned));
    let list = hosts.iter().fold("admin\n".to_owned(), |list, host| list + host + "\n");

    let mut files = vec!["[routes]\nadmin: gw[1-3]\n".to_owned()];
    files.extend((0..10).map(|_| Annotated::random(&mut rng).lines.join("\n")));
    for text in files {
        let folder = folder_with(&[("t.conf", &text)]);
        let said = run_in(&folder, "plan --hosts - --keep t.conf -o t.conf", &list).err;
        let (_, listing) = said.split_once("$(").expect(&said);
        let (sed, _) = listing.split_once(" | nodeset -f)").unwrap();

        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{sed} | nodeset -e")]).current_dir(&folder);
        let outcome = run_program(&mut shell, b"");
        let named: BTreeSet<_> = outcome.ok().split_whitespace().map(str::to_owned).collect();
        assert_eq!(named, hosts, "{text}");
    }
}
