//! The commands in the docs are run, and must print what the docs show.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::*;

/// Each `$ command` of the page's `console` blocks, with the lines shown below it.
fn examples(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .map(|example| example.split_once('\n').unwrap_or((example, "")))
}

pub fn needs_tools(command: &str) -> bool {
    command.contains("jq ") || command.contains("spamway judge ")
}

/// Runs the examples that `is_wanted`, and says how many there were.
pub fn run_examples(is_wanted: fn(&str) -> bool) -> usize {
    let project = Path::new(PROJECT);
    let pages = fs::read_dir(project.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.filter(|path| path.extension().unwrap() == "md").chain([project.join("README.md")]);
    let programs = format!(
        "{}:{}",
        Path::new(SPAMWAY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut count = 0;
    for page in pages {
        let folder = folder_with(&[]);
        std::os::unix::fs::symlink(project.join("examples"), folder.path().join("examples"))
            .unwrap();
        for (command, shown) in
            examples(&fs::read_to_string(&page).unwrap()).filter(|(command, _)| is_wanted(command))
        {
            let script =
                format!("exec 2>&1; {}", command.replace("cargo run -q --release --", "spamway"));
            let outcome = run_program(
                Command::new("sh")
                    .args(["-c", &script])
                    .current_dir(&folder)
                    .env("PATH", &programs),
                b"",
            );
            assert_eq!(outcome.out.trim_end(), shown.trim_end(), "{}: {command}", page.display());
            count += 1;
        }
    }
    count
}

#[test]
fn every_example_prints_what_is_shown() {
    // Those that need jq or a compiler are among the tests with real tools.
    let count = run_examples(|command| !needs_tools(command));
    assert!(count >= 15, "{count}");
}

#[test]
fn the_pictures_are_current() {
    assert_eq!(run("plan --format svg", SAMPLE_2).out, include_str!("../../docs/sample2.svg"));
    let cluster = run("plan --hosts examples/hosts.txt --for clush --format svg", "").out;
    assert_eq!(cluster, include_str!("../../docs/cluster.svg"));
}
