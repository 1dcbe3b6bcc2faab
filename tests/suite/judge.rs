//! `spamway judge` on real processes, and the other things that students and coaches do.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::*;

/// Judges a shell script, in which `$0` is spamway itself.
fn judge(folder: &Path, options: &str, script: &str) -> Outcome {
    let mut command = Command::new(SPAMWAY);
    command
        .current_dir(folder)
        .arg("judge")
        .args(options.split_whitespace())
        .args(["--", "sh", "-c", script, SPAMWAY]);
    run_program(&mut command, b"")
}

fn has_ended(pid_file: &Path) -> bool {
    !Path::new("/proc").join(fs::read_to_string(pid_file).unwrap().trim()).exists()
}

#[test]
fn each_verdict_has_its_report_and_its_exit_code() {
    let folder = folder_with(&[]);
    let patient = |script| judge(folder.path(), "--time-limit 60 -o failing.in", script);
    assert!(
        patient("echo; $0 2>&1; echo traces >&2")
            .ok()
            .starts_with("Passed all 59 tests.\nThe slowest run took")
    );
    assert!(!folder.path().join("failing.in").exists());
    let reports = [
        "true",
        "printf 'a\\033[2J\\377\\n' >&2; exit 3",
        "kill -SEGV $$",
        "yes",
        "$0 --latency 5",
    ]
    .map(|script| format!("## {script}\n{}\n", patient(script)));
    snapshot!(reports.concat().replace(" (core dumped)", ""));
    assert_eq!(fs::read_to_string(folder.path().join("failing.in")).unwrap(), "1\n0 1 1\n0 1 0\n");
    assert!(run("judge -- ./no-such-program", "").failed(2).contains("cannot start"));
}

#[test]
fn no_process_is_left_by_a_hang_or_by_ctrl_c() {
    let script = "setsid sh -c 'echo $$ > away; exec sleep 600' & sleep 600 & echo $! > near; until [ -s away ]; do :; done";
    for (limit, ending, code) in [("2", "wait", 1), ("600", "kill -INT $PPID; wait", 130)] {
        let folder = folder_with(&[]);
        let outcome =
            judge(folder.path(), &format!("--time-limit {limit}"), &format!("{script}; {ending}"));
        assert_eq!(
            (outcome.code, outcome.out.starts_with("Time limit exceeded")),
            (code, code == 1),
            "{outcome}"
        );
        assert!(["away", "near"].iter().all(|name| has_ended(&folder.path().join(name))));
    }
}

#[test]
fn write_gives_a_package_and_overwrites_nothing() {
    let folder = folder_with(&[("judge", SAMPLE_1)]);
    let data = folder.path().join("data");
    run_in(&folder, "judge --write data", "").ok();
    assert_eq!(fs::read_to_string(data.join("sample/2.ans")).unwrap(), "164\n");
    assert_eq!(fs::read_dir(data.join("secret")).unwrap().count(), 2 * 57);
    fs::remove_dir_all(data.join("sample")).unwrap();
    assert!(
        run_in(&folder, "judge --write data --seed 1", "")
            .failed(2)
            .contains("refusing to overwrite")
    );
    assert!(!data.join("sample").exists());
    assert!(
        run_in(&folder, "judge -o judge -- cat judge", "")
            .failed(2)
            .contains("refusing to overwrite")
    );
    assert_eq!(run_in(&folder, "./judge", "").ok(), "70");
    run_in(&folder, "judge", "").failed(2);
}

#[test]
fn check_draws_and_tells_the_users_own_tree() {
    let folder = folder_with(&[
        ("net", SAMPLE_2),
        ("mine", "name,parent\nZ1,Z0\nZ3,Z0\nZ4,Z0\nZ6,Z3\nZ2,Z6\nZ5,Z2\n"),
    ]);
    assert!(run_in(&folder, "check net mine -o mine.svg", "").ok().starts_with("230\n"));
    let picture = fs::read_to_string(folder.path().join("mine.svg")).unwrap();
    assert!(picture.contains("Round time 230.") && picture.contains("Request from Z6 to Z2"));
    assert!(run_in(&folder, "check net mine --format dot", "").ok().contains(r#""Z6" -> "Z2""#));
    let told = run_in(&folder, "check net mine --explain", "");
    assert!(
        told.ok().contains("Z6 passes the request on to Z2") && told.ok().ends_with("= 230"),
        "{told}"
    );
    for args in ["explain net mine", "explain mine"] {
        assert!(run_in(&folder, args, "").failed(2).contains("check NETWORK PLAN --explain"));
    }
    assert!(
        run_in(&folder, "check net mine -o mine", "").failed(2).contains("refusing to overwrite")
    );
}

#[test]
fn validate_and_generate_say_what_would_mislead() {
    for (before, note) in [
        ("\u{feff}", "byte-order mark"),
        ("Sample\n", "a title"),
        ("n=", "words before n"),
        ("# one\n", "a comment"),
    ] {
        let outcome = run("validate", format!("{before}{SAMPLE_1}"));
        assert!(
            outcome.ok().contains(note) && outcome.ok().matches("note:").count() == 1,
            "{outcome}"
        );
    }
    assert!(run("generate trap-lag-once 3", "").err.contains("too small"));
    assert_eq!(run("generate trap-lag-once 4", "").err, "");
}
