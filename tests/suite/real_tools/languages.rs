//! The judge with the real compilers of each language that it builds.

use std::fs;
use std::process::Command;

use crate::support::*;

const SHORT_ARRAY: &str = include_str!("../../../examples/short_array.cpp");
const JAVA: &str = include_str!("../../../examples/Relaxation.java");
const RUST: &str = include_str!("../../../examples/submission.rs");

const C: &str = r#"#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int lag[100], cost[100], linked[100][100];
int main(void) {
    int n, count, to, answer = 0;
    char *volatile leaked = malloc(10);
    scanf("%d", &n);
    for (int i = 0; i <= n; i++) {
        for (scanf("%d %d", &lag[i], &count); count--; linked[i][to] = 1) scanf("%d", &to);
        cost[i] = i ? 1000000 : 0;
    }
    for (int pass = 0; pass < n; pass++)
        for (int i = 0; i <= n; i++)
            for (int j = 0; j <= n; j++)
                if (linked[i][j] && cost[i] + 20 + 2 * lag[i] < cost[j]) cost[j] = cost[i] + 20 + 2 * lag[i];
    for (int i = 0; i <= n; i++) if (cost[i] + lag[i] > answer) answer = cost[i] + lag[i];
    printf("%d\n", answer);
}
"#;

const PYTHON: &str = "import heapq
rows = [list(map(int, input().split())) for _ in range(int(input()) + 1)]
costs, queue = {0: 0}, [(0, 0)]
while queue:
    node = heapq.heappop(queue)[1]
    for to in rows[node][2:]:
        if to not in costs:
            costs[to] = costs[node] + 20 + 2 * rows[node][0]
            heapq.heappush(queue, (costs[to] + 2 * rows[to][0], to))
open('scratch.txt', 'w').close()
print(max(cost + rows[node][0] for node, cost in costs.items()))
";

fn judge(files: &[(&str, &str)], args: &str) -> Outcome {
    let folder = folder_with(files);
    let temporary = folder_with(&[]);
    let mut command = Command::new(SPAMWAY);
    command.args(["judge", "--time-limit", "30"]).args(args.split(' '));
    let outcome = run_program(command.current_dir(&folder).env("TMPDIR", temporary.path()), b"");

    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len(), "a file was left behind");
    assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0, "a temporary file was left behind");
    outcome
}

#[test]
#[ignore = "needs the compilers"]
fn a_right_program_passes_in_each_language_whatever_its_name() {
    let cpp = SHORT_ARRAY.replace("[99]", "[100]");
    let packaged = format!("package school.contest;\n{JAVA}");
    let files = [
        ("-a.c", C),
        ("@b b.cpp", &cpp),
        ("c.java", JAVA),
        ("d.java", &packaged),
        ("e.py", PYTHON),
        ("f f.rs", RUST),
        ("heapq.py", "print(70)"),
    ];
    let outcome = judge(&files, ". --format csv");
    let rows: Vec<Vec<_>> =
        outcome.out.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let verdicts: Vec<_> = rows.iter().map(|row| row[1]).collect();
    assert_eq!(verdicts, [&["passed"; 6][..], &["wrong_answer"]].concat(), "{outcome}");
    assert!(!outcome.err.contains("sanitizers"), "{outcome}");
    assert!(rows[0][6].parse::<f64>().unwrap() < 2.5, "{outcome}");
}

#[test]
#[ignore = "needs the compilers"]
fn a_program_that_does_not_compile_gets_its_first_errors() {
    for (name, text, place) in [
        ("a.c", "int main() {\nreturn x;\n}", "a.c:2"),
        ("a.cpp", "int main() {\nreturn x;\n}", "a.cpp:2"),
        ("a.java", "public class Main {\nint y = x;\n}", "a.java:2"),
        ("a.java", "class A {}", "No class has a method `main`"),
        ("a.py", "x = 1\nprint(x", "\"a.py\", line 2"),
        ("a.rs", "fn main() {\nx\n}", "a.rs:2"),
    ] {
        let outcome = judge(&[(name, text)], name);
        assert!(
            outcome.code == 1 && outcome.out.starts_with(&format!("{name} does not compile")),
            "{outcome}"
        );
        assert!(outcome.out.contains(place), "{outcome}");
    }
}

#[test]
#[ignore = "needs the compilers"]
fn a_sanitizer_names_the_students_own_line() {
    let on_heap = C
        .replace("int lag[100],", "int *lag,")
        .replace("char *volatile leaked = malloc(10);", "lag = malloc(99 * sizeof(int));");
    let outcome = judge(&[("a.c", &on_heap)], "a.c");
    assert!(
        outcome.code == 1 && outcome.out.contains("a.c:10: AddressSanitizer: heap-buffer-overflow"),
        "{outcome}"
    );
    assert!(!outcome.out.contains("Shadow") && !outcome.out.contains("Round time"), "{outcome}");
}

#[test]
#[ignore = "needs the compilers"]
fn sanitizers_that_cannot_start_are_only_a_note() {
    // AddressSanitizer sets aside terabytes of address space.
    let folder = folder_with(&[("a.c", C)]);
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 4000000; exec $0 judge --time-limit 30 a.c", SPAMWAY]);
    let outcome = run_program(command.current_dir(&folder), b"");
    assert!(
        outcome.ok().starts_with("Passed") && outcome.err.contains("note: the sanitizers"),
        "{outcome}"
    );
}

#[test]
#[ignore = "needs the compilers"]
fn native_code_may_take_sixteen_megabytes() {
    let hungry = C.replace("malloc(10);", "malloc(20 << 20); memset(leaked, 1, 20 << 20);");
    let outcome = judge(&[("a.c", &hungry)], "a.c");
    assert!(outcome.code == 1 && outcome.out.contains("the limit is 16 MB"), "{outcome}");
    judge(&[("a.c", &hungry)], "a.c --memory-limit 32").ok();
}

#[test]
#[ignore = "needs the compilers"]
fn a_missing_script_is_a_wrong_call_and_no_crash() {
    let outcome = judge(&[("sol.py", PYTHON)], "-- python3 slo.py");
    assert!(outcome.failed(2).contains("did you mean `spamway judge sol.py`?"), "{outcome}");
    let outcome = judge(&[("sol.py", "open('data.txt')")], "-- python3 sol.py");
    assert!(outcome.code == 1 && outcome.out.starts_with("Crash"), "{outcome}");
}

#[test]
#[ignore = "needs the compilers"]
fn a_source_may_be_saved_as_windows_saves_it() {
    let folder = folder_with(&[]);
    let in_code_page = [b"# Jos\xe9\x92s\r\n", PYTHON.as_bytes()].concat();
    fs::write(folder.path().join("a.py"), in_code_page).unwrap();
    fs::write(folder.path().join("b.c"), utf16(&format!("\u{feff}{C}"), u16::to_le_bytes)).unwrap();
    fs::write(folder.path().join("c.java"), format!("\u{feff}{JAVA}")).unwrap();
    let outcome = run_in(&folder, "judge --time-limit 30 .", "");
    assert!(outcome.code == 0 && outcome.err.contains("3 of 3 passed"), "{outcome}");
}
