//! Contest files as people save them, and as they break them.

use spamway::Shape;

use crate::contest_solving::generated;
use crate::oracle::Model;
use crate::support::*;

fn wrapped(text: &str, width: usize) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.chunks(width).map(|line| line.join(" ") + "\n").collect()
}

#[test]
fn every_spelling_gives_the_clean_answer() {
    let large = generated(Shape::Sparse, 3000, 1);
    for (clean, answer) in
        [(SAMPLE_2, 164), (&large, Model::from_contest(&large).by_relaxation(0, 2))]
    {
        let mut spellings = as_saved(clean);
        let retyped = [
            ("tabs", clean.replace(' ', "\t")),
            ("non-breaking spaces", clean.replace(' ', "\u{a0}")),
            ("comments", format!("# made up\n{}", clean.replace('\n', " # 1 2 3\n"))),
            ("a title", format!("Sample Input 1\n{clean}")),
            ("a title that starts with a number", format!("2005 Stage 2\n\n{clean}")),
            ("one line", clean.replace('\n', " ")),
            ("a number a line", wrapped(clean, 1)),
            ("wrapped", wrapped(clean, 13)),
            ("wrapped below a title", format!("Sample Input 1\n{}", wrapped(clean, 13))),
            ("leading zeros", clean.replace(' ', " 000000000000000000000000")),
        ];
        spellings.extend(retyped.map(|(name, text)| (name, text.into_bytes())));
        spellings.push((
            "Windows-1252 spaces",
            clean.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect(),
        ));
        for (name, bytes) in spellings {
            assert_eq!(run("", bytes).to_string(), format!("{answer}\n[exit 0]\n"), "{name}");
        }
    }
}

#[test]
fn a_large_file_reads_the_same_by_name_and_by_pipe() {
    let text = generated(Shape::Hubs, 30_000, 1);
    let answer = Model::from_contest(&text).by_relaxation(0, 2).to_string();
    let mut broken = text.clone();
    broken.insert_str(text.match_indices('\n').nth(19_999).unwrap().0 + 1, "x ");
    let folder = folder_with(&[("good.in", &text), ("bad.in", &broken)]);
    assert_eq!(run_in(&folder, "good.in", "").ok(), answer);
    assert_eq!(run("", &text).ok(), answer);
    assert!(run_in(&folder, "bad.in", "").failed(2).contains("bad.in: line 20001, column 1"));
}

#[cfg(unix)]
#[test]
fn an_endless_stream_of_the_wrong_thing_is_refused() {
    for source in ["yes", "yes 1", "yes 4000000000", "cat /dev/zero"] {
        let script = format!("{source} 2>/dev/null | '{SPAMWAY}'");
        run_program(std::process::Command::new("sh").args(["-c", &script]), b"").failed(2);
    }
}

#[test]
fn no_cut_off_file_gets_an_answer() {
    for end in 0..SAMPLE_2.trim_end().len() {
        run("", &SAMPLE_2[..end]).failed(2);
    }
}

#[test]
fn no_damaged_number_gets_an_answer() {
    for clean in [SAMPLE_1, SAMPLE_2, "2\n0 1 1\n5 2 0 2\n7 1 1\n", "1\n0 1 1\n5 1 0\n"] {
        let numbers = clean.split_inclusive([' ', '\n']).collect::<Vec<_>>();
        for (index, damage) in (0..numbers.len())
            .flat_map(|index| ["-1", "1.5", "1e3", "3x", "x", "1,5"].map(|damage| (index, damage)))
        {
            let (before, after) = (numbers[..index].concat(), numbers[index + 1..].concat());
            let text = format!(
                "{before}{damage}{}{after}",
                numbers[index].trim_start_matches(char::is_numeric)
            );
            // Two rows of three numbers below a title are a list of links.
            if index == 0 && clean.len() < 16 && damage == "x" {
                continue;
            }
            let error = read(&*text, &Default::default()).expect_err(&text);
            assert!(
                index == 0 || error.place().unwrap().line() == 1 + before.matches('\n').count(),
                "{text}{error}"
            );
        }
    }
}

#[test]
fn a_wrong_count_is_blamed_on_its_own_line() {
    for (n, step) in [(40, 1), (3000, 197)] {
        let model = Model::from_contest(&generated(Shape::Sparse, n, 5));
        let lines: Vec<String> = model.to_contest().lines().map(String::from).collect();
        for (node, change) in
            (0..model.size()).step_by(step).flat_map(|node| [(node, -1), (node, 1), (node, 500)])
        {
            let mut words: Vec<String> = lines[node + 1].split(' ').map(String::from).collect();
            words[1] = (model.listed[node].len() as i32 + change).to_string();
            let mut broken = lines.clone();
            broken[node + 1] = words.join(" ");
            let error = read(broken.join("\n"), &Default::default()).unwrap_err();
            assert_eq!(error.place().unwrap().line(), node + 2, "{error}");
        }
    }
}

#[test]
fn error_messages() {
    let long_line = format!("1\n0 200 {}x {}\n5 1 0\n", "1 ".repeat(99), "1 ".repeat(100));
    snapshot!(transcript(&[
        ("empty", "", ""),
        ("only comments", "", "# nothing\n\n"),
        ("cut off", "", "3\n0 2 1 3\n50 1 0\n"),
        ("no such contact", "", "1\n0 1 2\n5 1 0\n"),
        ("negative", "", "1\r0 1 1\r-5 1 0\r"),
        ("fractional", "", "1\r\n0 1 1\r\n2.5 1 0\r\n"),
        ("oversized", "", "1\n0 1 1\n1000000000001 1 0\n"),
        ("past 64 bits", "", "1\n0 1 18446744073709551617\n5 1 0\n"),
        ("stray text", "", "1\n0 1 1 oops\n5 1 0\n"),
        ("control codes", "", "1\n0 1 \x1b[2J\n5 1 0\n"),
        ("data after the end", "", "1\n0 1 1\n5 1 0\n6 1 0\n"),
        ("count too high", "", "3\n0 3 1 3\n50 1 0\n7 1 3\n3 2 0 2\n"),
        ("count too low", "", "3\n0 1 1 3\n50 1 0\n7 1 3\n3 2 0 2\n"),
        ("counts that cancel out", "", "1\n0 2 1\n1 1 1 0\n"),
        ("a negative n", "", "-1\n0 2 1 1\n5 1 0\n"),
        ("a fractional n", "", "1.5\n0 1 1\n5 1 0\n"),
        ("text after n", "", "1 zombie\n0 1 1\n5 1 0\n"),
        ("a word for n", "", "two\n0 2 1 2\n5 1 0\n5 1 0\n"),
        ("four billion nodes", "", "4000000000\n0 1 1\n"),
        ("more nodes than data", "", "200000000\n0 1 1\n"),
        ("a long line", "", &long_line),
        ("binary", "", "\0\0\0\x01\0\0\0\0"),
        ("a negative option", "--latency -1", SAMPLE_1),
    ]));
    assert!(run("nowhere.in", "").failed(2).starts_with("error: nowhere.in: cannot read the file"));
}
