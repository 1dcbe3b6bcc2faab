//! What `plan` and `explain` write, and where.

use std::fs;
use std::process::Command;

use spamway::{Event, Round, Shape};
use unicode_width::UnicodeWidthStr;

use crate::contest_solving::generated;
use crate::support::*;

const AWKWARD_NAMES: &str = r#"{"<b>&amp;</b>": {"q\"\\N": 1, "=cmd()": 2, "東京都": 3, "\u001b[2J\u0007\u202e": 4, "]]>": 5}}"#;

/// Z1 gets the reply of Z2 at 36, and that of Z3 at 75.
const TWO_REPLIES: &str = "3\n0 1 1\n5 3 0 2 3\n1 1 1\n40 1 1\n";

#[test]
fn every_reading_of_a_reply_is_an_event_and_a_bar() {
    let network = read(TWO_REPLIES, &Default::default()).unwrap();
    let solution = spamway::solve(&network, &Default::default()).unwrap();
    let round = Round::play(solution.plan());
    let relay = round.head().children().next().unwrap();
    let events: Vec<_> = relay
        .events()
        .into_iter()
        .map(|event| {
            let peers: Vec<_> = event.peers().into_iter().map(|peer| peer.name()).collect();
            format!("{:?} {}-{} {}", event.kind(), event.time(), event.end(), peers.join(" "))
        })
        .collect();
    assert_eq!(
        events,
        [
            "ReadsRequest 10-15 Z0",
            "SendsRequests 15-15 Z2 Z3",
            "ReadsReply 36-41 Z2",
            "ReadsReply 75-80 Z3",
            "Replies 80-80 Z0"
        ]
    );

    let explained = run("explain", TWO_REPLIES).out;
    let told: Vec<_> = explained.lines().filter(|line| line.starts_with("At ")).collect();
    let sentence = |event: Event| format!("At {:>2}, {}", event.time(), event.sentence());
    assert_eq!(told, Vec::from_iter(round.events().into_iter().map(sentence)));

    let svg = run("plan --format svg", TWO_REPLIES).out;
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let bars = picture.descendants().filter(|element| element.has_tag_name("rect"));
    let tooltips = bars.filter_map(|bar| bar.first_child()?.text()?.strip_prefix("Z1 "));
    assert_eq!(
        Vec::from_iter(tooltips),
        [
            "reads the request from 10 to 15",
            "waits for replies from 15 to 36",
            "reads the reply of Z2 from 36 to 41",
            "waits for replies from 41 to 75",
            "reads the reply of Z3 from 75 to 80"
        ]
    );
}

#[test]
fn each_format() {
    let cases = ["tree", "json", "csv", "dot", "svg"]
        .map(|format| (format, format!("plan --format {format}")));
    snapshot!(transcript(&cases.each_ref().map(|(format, args)| (*format, &**args, SAMPLE_1))));
}

#[test]
fn a_renderer_with_no_browser_draws_the_picture_in_its_colours() {
    use resvg::{tiny_skia, usvg};

    let svg = run("plan --format svg", SAMPLE_2).out;
    let picture = usvg::Tree::from_str(&svg, &Default::default(), &Default::default()).unwrap();
    let size = picture.size().to_int_size();
    let mut image = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
    resvg::render(&picture, Default::default(), &mut image.as_mut());
    let count = |colour: u32| {
        let opaque = (colour << 8 | 0xff).to_be_bytes();
        image.data().chunks(4).filter(|&pixel| pixel == opaque).count()
    };
    let [page, stripe, reading, waiting, critical, black] =
        [0xffffff, 0xf1f3f5, 0x1971c2, 0xc5ccd3, 0xd9480f, 0].map(count);
    assert!(2 * page > image.pixels().len() && black == 0, "{page} {black}");
    assert!([stripe, reading, waiting, critical].iter().all(|&pixels| pixels > 100));
}

#[test]
fn explanations() {
    snapshot!(transcript(&[
        ("sample 1", "explain", SAMPLE_1),
        ("a relay, a slow head and a unit", "explain --lag 0.5", "a,b,1 ms\nb,a,2 ms\nb,c,0 ms\n"),
        ("causes come first", "explain", "a,b,0\nb,c,0\n"),
        ("alone", "explain", "0\n0 0\n"),
        ("large", "explain", &generated(Shape::Star, 50, 1)),
    ]));
}

#[test]
fn large_and_deep_plans_fold() {
    snapshot!(transcript(&[
        ("wide", "plan", &generated(Shape::Hubs, 500, 1)),
        ("deep", "plan", &generated(Shape::Chain, 99, 1))
    ]));
    for shape in [Shape::Chain, Shape::Star, Shape::Grid] {
        let network = generated(shape, 50_000, 1);
        for args in ["plan", "plan --format svg", "explain"] {
            assert!(run(args, &network).ok().len() < 150_000, "{shape:?} {args}");
        }
        assert_eq!(run("plan --format csv", &network).ok().lines().count(), 50_002);
    }
}

#[test]
fn names_stay_text() {
    let cases = ["plan", "plan --format csv", "plan --format dot", "plan --format json"];
    // CSV keeps control codes, so that the names read back.
    snapshot!(
        transcript(&cases.map(|args| (args, args, AWKWARD_NAMES)))
            .replace("\x1b[2J\x07", "<raw>")
            .replace('\u{202e}', "<override>")
    );

    let tree = run("plan", AWKWARD_NAMES).out;
    let widths: Vec<_> = tree.lines().skip(3).take(7).map(|line| line.width()).collect();
    assert_eq!(widths, [widths[0]; 7]);
    for args in ["plan", "explain", "plan --format svg", "plan --format dot", "--head nobody"] {
        assert!(
            !run(args, AWKWARD_NAMES).to_string().contains(['\x1b', '\x07', '\u{202e}']),
            "{args}"
        );
    }

    let svg = run("plan --format svg", AWKWARD_NAMES).out;
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.descendants().any(|node| node.text() == Some("<b>&amp;</b>")));
    assert!(!picture.descendants().any(|node| node.has_tag_name("b")));
}

#[test]
fn colour_follows_the_environment() {
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = Command::new(SPAMWAY);
        let output = command
            .args(["plan", "examples/sample1.in"])
            .current_dir(PROJECT)
            .env_clear()
            .envs(variables.iter().copied())
            .output();
        output.unwrap().stdout.contains(&0x1b)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = folder_with(&[
        ("net.csv", "a,b,1\n"),
        ("nodes.csv", "name,lag\na,1\n"),
        ("old.json", "keep me"),
    ]);
    let contents = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    run_in(&folder, "plan -o old.json", "broken").failed(2);
    assert_eq!(contents("old.json"), "keep me");
    for args in ["plan net.csv -o ./net.csv", "plan net.csv --nodes nodes.csv -o nodes.csv"] {
        assert!(run_in(&folder, args, "").failed(2).contains("refusing to overwrite"));
    }
    let redirected = Command::new(SPAMWAY)
        .args(["plan", "-o", "net.csv"])
        .current_dir(&folder)
        .stdin(fs::File::open(folder.path().join("net.csv")).unwrap())
        .output();
    assert_eq!(
        (redirected.unwrap().status.code(), contents("net.csv")),
        (Some(2), "a,b,1\n".to_owned())
    );
    assert!(run_in(&folder, "plan net.csv -o plan.png", "").failed(2).contains("--format"));
    assert!(run_in(&folder, "plan net.csv -o nowhere/plan.csv", "").failed(2).contains("nowhere"));

    for (name, start) in [
        ("old.json", "{"),
        ("a.CSV", "name,"),
        ("a.dot", "digraph"),
        ("a.svg", "<svg"),
        ("a.txt", "Round"),
    ] {
        assert_eq!(run_in(&folder, &format!("plan net.csv -o {name}"), "").ok(), "");
        assert!(contents(name).starts_with(start), "{name}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 7);
}

#[cfg(unix)]
fn shell(folder: impl AsRef<std::path::Path>, script: &str) -> Outcome {
    let script = script.replace("spamway", &format!("'{SPAMWAY}'"));
    run_program(Command::new("sh").args(["-c", &script]).current_dir(folder), b"")
}

#[cfg(unix)]
#[test]
fn a_name_for_an_open_stream_is_written_to() {
    let folder = folder_with(&[("net.csv", "a,b,1\n")]);
    let plan = run_in(&folder, "plan net.csv --format csv", "").out;
    shell(&folder, "ln -s /dev/stdout stream").ok();
    for (name, redirect) in [("/dev/stdout", ">>"), ("stream", ">>"), ("/dev/fd/3", "3>>")] {
        let script = format!(
            "echo old > log; spamway plan net.csv --format csv -o {name} {redirect} log; cat log"
        );
        assert_eq!(shell(&folder, &script).out, format!("old\n{plan}"), "{name}");
    }
    let script =
        "{ echo 1; spamway plan net.csv --format csv -o /dev/stdout; echo 2; } > log; cat log";
    assert_eq!(shell(&folder, script).out, format!("1\n{plan}2\n"));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_stays_and_its_target_is_written() {
    let folder = folder_with(&[("net.csv", "a,b,1\n")]);
    shell(&folder, "mkdir in; ln -s in/next link.csv; ln -s made in/next; ln -s loop loop").ok();
    for _ in ["dangling", "existing"] {
        let outcome = shell(
            &folder,
            "spamway plan net.csv -o link.csv && test -L link.csv -a -L in/next && cat in/made",
        );
        assert!(outcome.ok().starts_with("name,parent"));
    }
    assert!(run_in(&folder, "plan net.csv -o loop", "").failed(2).contains("symbolic links"));
}

#[cfg(unix)]
#[test]
fn a_name_that_only_a_folder_can_have_is_refused() {
    let folder = folder_with(&[("net.csv", "a,b,1\n"), ("locked.csv", "old\n")]);
    shell(&folder, "chmod a-w locked.csv; mkfifo pipe; mkdir in; ln -s net.csv/ link").ok();
    let names = "net.csv/ net.csv/. net.csv// net.csv/../net.csv in/../net.csv link locked.csv \
                 locked.csv/ pipe/ new/ new/. new/../net.csv in .. /";
    for name in names.split_whitespace() {
        run_in(&folder, &format!("plan net.csv --format csv -o {name}"), "").failed(2);
    }
    assert_eq!(
        shell(&folder, "test -p pipe && cat net.csv locked.csv && echo $(ls -A)").ok(),
        "a,b,1\nold\nin link locked.csv net.csv pipe"
    );
}

#[cfg(unix)]
#[test]
fn a_file_with_the_longest_name_is_made_and_then_replaced_with_its_mode_kept() {
    let (folder, name) = (folder_with(&[("net.csv", "a,b,1\n")]), "n".repeat(255));
    let write = format!("spamway plan net.csv -o {name} && ls -l {name} | cut -c1-10");
    let script = format!("umask 022; {write}; chmod 640 {name}; {write}; ls -A | grep -c .");
    assert_eq!(shell(&folder, &script).ok(), "-rw-r--r--\n-rw-r-----\n2");
}

#[cfg(target_os = "linux")]
#[test]
fn every_failed_write_is_reported() {
    for args in
        ["--help", "--version", "plan -h", "help plan", "completions bash", "generate star 1"]
    {
        let outcome = shell(PROJECT, &format!("spamway {args} > /dev/full"));
        assert!(outcome.failed(2).contains("cannot write the output"), "{args}");
    }
}

/// A limit on the size of files sends a signal at a known point of the write.
#[cfg(target_os = "linux")]
#[test]
fn a_signal_during_a_write_leaves_nothing_behind() {
    let folder = folder_with(&[("net.in", &generated(Shape::Star, 5000, 1)), ("plan.csv", "old")]);
    let script = "ulimit -c 0; ulimit -f 8; spamway plan net.in -o plan.csv; kill -l $?; ls -A; cat plan.csv";
    assert_eq!(shell(&folder, script).ok(), "XFSZ\nnet.in\nplan.csv\nold");
}

#[test]
fn a_long_name_is_short_for_people_and_whole_for_programs() {
    let long = |middle| format!("start{0}{middle}{0}end", "x".repeat(35_000));
    let mut links: String = (0..30).map(|leaf| format!("{},n{leaf},1\n", long('a'))).collect();
    links += &format!("{},{},1\n", long('a'), long('b'));
    for args in ["plan", "explain", "plan --format svg", "plan --format dot"] {
        let text = run(args, &links).to_string();
        assert!(
            text.len() < 50_000 && text.contains("startxx") && text.contains("xxend"),
            "{args}"
        );
    }
    let dot = run("plan --format dot", &links).out;
    assert!(dot.contains(r#"xend\N0" -> "startx"#) && dot.contains(r#"xend\N31";"#), "{dot}");
    for args in ["plan --format json", "plan --format csv"] {
        assert!(run(args, &links).ok().contains(&long('b')), "{args}");
    }
}

#[test]
fn a_spreadsheet_that_splits_at_semicolons_or_tabs_sees_no_formula() {
    let names = ["h", "r;=1+1;", "x;=1+1", "x;'=1+1", "y\t@a"];
    let mut builder = spamway::NetworkBuilder::new();
    for (index, name) in names.iter().enumerate().skip(1) {
        builder.link(names[usize::from(index > 1)], name, 1.into());
    }
    let network = builder.build().unwrap();
    let csv =
        written(&spamway::solve(&network, &Default::default()).unwrap(), spamway::PlanFormat::Csv);
    for delimiter in *b",;\t" {
        let mut table =
            csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(&csv[..]);
        for row in table.records().map(Result::unwrap) {
            assert!(!row.iter().any(|cell| cell.starts_with(['=', '@'])), "{row:?}");
        }
    }
    let plan = spamway::Plan::read(&network, spamway::Input::from_bytes("plan", csv)).unwrap();
    assert!(names[2..].iter().all(|name| plan.parent(name).unwrap().name() == names[1]));
}

#[test]
#[cfg(target_os = "linux")]
fn no_control_code_reaches_a_terminal() {
    let folder = folder_with(&[("links", "h,a\x1b[2J\u{9b},1\n")]);
    for args in [
        "plan links --format csv",
        "plan links --format json",
        "plan links --format csv -o /dev/tty",
        "links '--a\x1b[2J'",
    ] {
        // `script` runs the command on a terminal of its own, and copies what that shows.
        let mut script = std::process::Command::new("script");
        script.args(["-qc", &format!("'{SPAMWAY}' {args}"), "/dev/null"]).current_dir(&folder);
        let shown = run_program(&mut script, b"").out;
        assert!(
            shown.contains("[2J") && !shown.contains("\x1b[2J") && !shown.contains('\u{9b}'),
            "{shown:?}"
        );
    }
}

#[test]
fn a_command_after_an_option_is_told_to_come_first() {
    for args in ["--round-trips plan m.csv", "--fanout 2 plan m.csv --format csv"] {
        assert!(
            run(args, "").failed(2).contains("the command comes first: `spamway plan"),
            "{args}"
        );
    }
    assert_eq!(run("--head plan", "plan,b,1\n").ok(), "2");
}
