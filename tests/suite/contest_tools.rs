//! `validate`, `generate`, `completions` and `man`.

use std::process::{Command, Stdio};

use spamway::Input;

use crate::contest_solving::{PLAIN_SHAPES, TRAPS, generated};
use crate::support::*;

#[test]
fn validate_lists_every_breach_and_note() {
    snapshot!(transcript(&[
        ("clean", "validate", SAMPLE_1),
        ("breaches", "validate", "# made up\n3\n4 1 1\n1000 1 0\n999 1 3\n0 1 2\n"),
        ("notes", "validate", "2\n0 4 0 1 1 2\n5 1 0\n5 0\n"),
        ("too few", "validate", "0\n0 0\n"),
        ("too many", "validate", &generated(spamway::Shape::Chain, 100, 0)),
        ("on one line", "validate", "1 0 1 1 5 1 0\n"),
        ("two nodes on a line", "validate", "1\n0 1 1 5 1 0\n"),
        ("a node on two lines", "validate", "1\n0\n1 1\n5 1 0\n"),
        ("empty lines", "validate", "\n1\n0 1 1\n \n5 1 0\n\n\n"),
        ("a no-break space", "validate", "1\n0\u{a0}1 1\n5 1 0\n"),
        ("CR", "validate", "1\r0 1 1\r5 1 0\r"),
        ("CRLF", "validate", "1\r\n0 1 1\r\n5 1 0\r\n"),
        ("unreadable", "validate", "1\n0 1 1\n"),
    ]));
}

#[test]
fn generated_networks_are_connected_mutual_and_within_the_limits() {
    for shape in PLAIN_SHAPES.into_iter().chain(TRAPS) {
        for n in 1..100 {
            let text = generated(shape, n, n.into());
            assert!(text.starts_with(&format!("{n}\n")));
            let findings = spamway::validate(Input::from_bytes("test", text)).unwrap();
            assert!(findings.is_empty(), "{shape:?} {n}: {findings:?}");
        }
    }
}

#[test]
fn a_seed_fixes_the_bytes() {
    let shapes =
        "sparse dense grid chain star hubs trap-fewest-hops trap-lag-once trap-queue-order";
    let outputs = shapes
        .split(' ')
        .map(|shape| format!("## {shape}\n{}", run(&format!("generate {shape} 6 --seed 9"), "")));
    snapshot!(outputs.collect::<String>());
    assert_ne!(
        run("generate sparse 6 --seed 8", "").ok(),
        run("generate sparse 6 --seed 9", "").ok()
    );
}

#[test]
fn generate_refuses_sizes_past_its_limits() {
    assert!(run("generate dense 1000000", "").failed(2).contains("at most 200000000 links"));
    assert!(run("generate chain 0", "").failed(2).contains("1 or more"));
}

#[test]
fn completions_and_mistyped_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&format!("completions {shell}"), "").ok().contains("best-head"), "{shell}");
    }
    assert!(run("slove examples/sample1.in", "").failed(2).contains("'solve'"));
    assert!(run("examples/sample1.in --fanuot 2", "").failed(2).contains("'--fanout'"));
}

#[test]
fn the_manual_page_has_every_command_and_option() {
    let page = run("man", "").out.replace("\\-", "-");
    let options = spamway::Settings::ALL.iter().map(|setting| format!("--{}", setting.option));
    for word in options.chain([".TH spamway 1", "SPAMWAY JUDGE", "--keep"].map(String::from)) {
        assert!(page.contains(&word), "{word}");
    }
    let folder = folder_with(&[("man", SAMPLE_1)]);
    assert_eq!(run_in(&folder, "./man", "").ok(), "70");
    assert!(run_in(&folder, "man", "").ok().contains(".TH spamway 1"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(SPAMWAY);
    let mut child = command
        .args(["generate", "grid", "100000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
