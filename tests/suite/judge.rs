//! `spamway judge` on real processes, and the other things that students and coaches do.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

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
        "$0; exit 3",
        "yes",
        "printf 'Enter n: '; $0",
        "printf '\\357\\273\\277'; $0",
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
fn the_program_ends_even_if_the_judge_is_killed() {
    let folder = folder_with(&[]);
    let pid_file = folder.path().join("pid");
    let mut judge = Command::new(SPAMWAY)
        .args([
            "judge",
            "--time-limit",
            "600",
            "--",
            "sh",
            "-c",
            "echo $$ > new; mv new pid; exec sleep 600",
        ])
        .current_dir(&folder)
        .spawn()
        .unwrap();
    let comes_true = |is_true: &dyn Fn() -> bool| {
        (0..3000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            is_true()
        })
    };

    assert!(comes_true(&|| pid_file.exists()));
    judge.kill().unwrap();
    judge.wait().unwrap();
    assert!(comes_true(&|| has_ended(&pid_file)));
}

#[test]
fn a_slow_first_start_is_tried_again() {
    let folder = folder_with(&[]);
    let outcome =
        judge(folder.path(), "--time-limit 3", "[ -e warm ] || { : > warm; sleep 600; }; $0");
    assert!(outcome.ok().starts_with("Passed all"), "{outcome}");
}

#[test]
fn memory_is_the_programs_own_and_fails_only_past_a_limit() {
    let folder = folder_with(&[]);
    let hungry =
        r#"[ -e fed ] || { : > fed; held=$(head -c 30000000 /dev/zero | tr '\0' x); }; $0"#;
    let limited = judge(folder.path(), "--time-limit 60 --memory-limit 25", hungry);
    assert!(limited.code == 1 && limited.out.starts_with("Memory limit exceeded"), "{limited}");

    fs::remove_file(folder.path().join("fed")).unwrap();
    let free = judge(folder.path(), "--time-limit 60", hungry);
    assert!(free.ok().contains("over the 16 MB"), "{free}");

    // The shell alone takes less than 2 MB, and the judge far more.
    let small = judge(folder.path(), "--time-limit 60 --memory-limit 2", "echo 70");
    assert!(small.out.contains("It passed 1 of 59 tests, and then failed sample/2."), "{small}");
}

fn add_script(folder: &Path, name: &str, body: &str) {
    // Another test's child could inherit a file that this process has open, and the file would not run.
    let save = r#"mkdir -p "$(dirname "$0")"; cat > "$0"; chmod +x "$0""#;
    let text = format!("#!/bin/sh\n{body}\n");
    run_program(Command::new("sh").args(["-c", save]).arg(folder.join(name)), text.as_bytes()).ok();
}

#[test]
fn a_call_that_cannot_work_shows_the_call_that_would() {
    let folder = folder_with(&[("sol.cpp", ""), ("my sol.py", ""), ("sol.js", ""), ("plain", "")]);
    add_script(folder.path(), "sol", "echo 70");
    fs::create_dir(folder.path().join("empty")).unwrap();

    let calls = [
        "",
        "sh sol.js",
        "sh -e sol.js",
        "sol.c",
        "sol.js",
        "sol.cpp plain",
        "-o other.py sol.cpp",
        "sol --memory-limit 16MB",
        "empty",
        "sol.cpp -- sh",
        "-- sol",
        "-- sol.cpp",
        "-- ./plain",
        "-- ./slo",
        "-- g++ sol.cpp",
        "-- sh typo.sh",
    ];
    let with_errors = calls.map(|call| {
        format!(
            "## {call}\n{}\n",
            run_in(&folder, &format!("judge {call}"), "").failed(2).trim_end()
        )
    });
    snapshot!(with_errors.concat());
    let unread = run_in(folder_with(&[("a.c", "int main() {}")]), "a.c", "");
    assert!(unread.failed(2).contains("to test a program, run `spamway judge a.c`"), "{unread}");

    let mut without_tools = Command::new(SPAMWAY);
    without_tools.args(["judge", "sol.cpp"]).current_dir(&folder).env("PATH", "");
    assert!(run_program(&mut without_tools, b"").failed(2).contains("cannot find `g++`"));
}

#[test]
fn a_class_gets_a_row_for_each_program_whatever_the_others_do() {
    let folder = folder_with(&[]);
    for (name, body) in [
        ("class/=1+1", "echo 70"),
        ("class/a,\"b\"\x1b", "exit 3"),
        ("class/floods", "yes"),
        ("class/hangs", "echo run >> runs; sleep 600"),
        ("class/late/right", &format!("exec {SPAMWAY}")),
        ("class/.hidden", "exit 3"),
    ] {
        add_script(folder.path(), name, body);
    }
    fs::write(folder.path().join("class/notes.txt"), "").unwrap();

    let outcome = run_in(&folder, "judge class --time-limit 1 -o grades.csv", "");
    assert!(
        outcome.failed(1).contains("`notes.txt`") && outcome.err.contains("1 of 5 passed"),
        "{outcome}"
    );
    let mut table = csv::Reader::from_path(folder.path().join("grades.csv")).unwrap();
    let headings =
        ["program", "verdict", "passed", "tests", "first_failure", "seconds", "megabytes"];
    assert_eq!(table.headers().unwrap(), &headings[..]);
    let rows: Vec<_> =
        table.records().map(|row| Vec::from_iter(row.unwrap().iter().take(5)).join("|")).collect();
    let expected = [
        "'=1+1|wrong_answer|1|59|sample/2",
        "a,\"b\"\x1b|crash|0|59|sample/1",
        "floods|too_much_output|0|59|sample/1",
        "hangs|time_limit|0|59|sample/1",
        "late/right|passed|59|59|",
    ];
    assert_eq!(rows, expected);
    // Three tests are each tried twice.
    assert!(fs::read_to_string(folder.path().join("runs")).unwrap().lines().count() <= 6);

    assert!(
        run_in(&folder, "judge class/late --time-limit 60", "").ok().contains("right    passed")
    );
    assert!(
        run_in(&folder, "judge class -o class/floods", "")
            .failed(2)
            .contains("refusing to overwrite")
    );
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
