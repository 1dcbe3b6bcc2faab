//! Tables as consoles print them, and plans in a code fence.

use crate::support::*;

/// Each has the links a–b 5, b–c 7 and a–c 20.
const PRINTED: [(&str, &str); 21] = [
    ("NumPy", "[[ 0.  5. 20.]\n [ 5.  0.  7.]\n [20.  7.  0.]]"),
    ("NumPy with gaps", "[[nan  5. 20.]\n [ 5. nan  7.]\n [20.  7. nan]]"),
    (
        "NumPy, wrapped",
        "[[0.e+00 5.e+00\n  2.e+01]\n [5.e+00 0.e+00\n  7.e+00]\n [2.e+01 7.e+00\n  0.e+00]]",
    ),
    (
        "NumPy's repr",
        "array([[ 0,  5, 20],\n       [ 5,  0,  7],\n       [20,  7,  0]], dtype=int32)",
    ),
    ("NumPy's links", "[['a' 'b b' 5]\n ['b b' 'c' 7]\n ['a' 'c' 20]]"),
    ("NumPy with a note", "[[ 0  5 20]\n [ 5  0  7]\n [20  7  0]]\nMeans of 10 runs"),
    ("MATLAB", "m = [0 5 20;\n     5 0 7;\n     20 7 0];"),
    ("C", "{0, 5, 20},\n{5, 0, 7},\n{20, 7, 0},"),
    (
        "psql",
        " src | dst | ms\n-----+-----+----\n a   | b   |  5\n b   | c   |  7\n a   | c   | 20\n(3 rows)",
    ),
    (
        "psql with nulls",
        "   | a  | b | c\n---+----+---+----\n a |    | 5 | 20\n b |  5 |   |  7\n c | 20 | 7 |\n(3 rows)",
    ),
    (
        "DuckDB",
        "┌─────────┬─────────┬──────────────┐
│   src   │   dst   │      ms      │
│ varchar │ varchar │ decimal(3,1) │
├─────────┼─────────┼──────────────┤
│ a       │ b       │          5.0 │
│ b       │ c       │          7.0 │
│ a       │ c       │         20.0 │
├─────────┴─────────┴──────────────┤
│ 3 rows                 3 columns │
└──────────────────────────────────┘",
    ),
    (
        "polars",
        "shape: (3, 4)
┌──────┬──────┬──────┬──────┐
│ host ┆ a    ┆ b    ┆ c    │
│ ---  ┆ ---  ┆ ---  ┆ ---  │
│ str  ┆ f64  ┆ f64  ┆ f64  │
╞══════╪══════╪══════╪══════╡
│ a    ┆ null ┆ 5.0  ┆ 20.0 │
│ b    ┆ 5.0  ┆ null ┆ 7.0  │
│ c    ┆ 20.0 ┆ 7.0  ┆ null │
└──────┴──────┴──────┴──────┘",
    ),
    (
        "tabulate",
        "from      to          ms\n--------  --------  ----\na         New Town     5\nNew Town  c            7\na         c           20",
    ),
    (
        "tabulate with gaps",
        "      a    b    c\n--  ---  ---  ---\na          5   20\nb     5         7\nc    20    7",
    ),
    ("tabulate with no header", "--  -  --\n 0  5  20\n 5  0   7\n20  7   0\n--  -  --"),
    (
        "a grid with no header",
        "+---+---+----+\n| a | b |  5 |\n+---+---+----+\n| b | c |  7 |\n+---+---+----+\n| a | c | 20 |\n+---+---+----+",
    ),
    ("Markdown with a link as its header", "| a | b | 5 |\n|-|-|-|\n| b | c | 7 |\n| a | c | 20 |"),
    ("bars with no rule", "|  0 | 5 | 20 |\n|  5 | 0 |  7 |\n| 20 | 7 |  0 |"),
    ("a rule in CSV", "from,to,ms\n----------\na,b,5\nb,c,7\n---,---,---\na,c,20"),
    (
        "LaTeX",
        "\\begin{tabular}{lrrr}\n\\toprule\n & a\\_1 & b & c \\\\\n\\midrule\n\\textbf{a\\_1} & 0 & 5 & 20 \\\\ \\hline\nb & 5 & 0 & $7$ \\\\\nc & 20 & 7 & 0 \\\\\n\\end{tabular}",
    ),
    ("names with an ampersand", "A & B,C & D,5\nC & D,c,7\nA & B,c,20"),
];

#[test]
fn decoration_changes_nothing() {
    for (printer, table) in PRINTED {
        for (above, below) in
            [("", ""), (">>> print(table)\n", "\n>>> \n"), ("Here it is:\n```\n", "\n```\n")]
        {
            let outcome = run("plan --format csv", format!("{above}{table}{below}"));
            let rows: Vec<_> = outcome.out.lines().collect();
            assert!(rows.len() == 4 && rows[1].ends_with(",24,0"), "{printer}\n{outcome}");
        }
    }
}

#[test]
fn an_error_in_a_printed_table_points_into_the_text_as_it_was_pasted() {
    for (printer, table) in
        PRINTED.into_iter().filter(|(_, table)| table.contains(" 7") && !table.starts_with("--"))
    {
        let at = table.rfind(" 7").unwrap();
        let damaged = format!("{}-{}", &table[..at], &table[at + 1..]);
        let error = read(&*damaged, &Default::default()).unwrap_err();
        assert_eq!(
            error.place().unwrap().line(),
            1 + table[..at].matches('\n').count(),
            "{printer}: {error}"
        );
    }
}

#[test]
fn a_table_that_its_printer_cut_short_is_refused() {
    for table in [
        "[[0. 5. ... 9. 8.]\n [5. 0. ... 7. 6.]\n ...\n [9. 7. ... 0. 2.]\n [8. 6. ... 2. 0.]]",
        "   a  b  \\\na  0  5\nb  5  0\nc  9  7\n\n   c\na  9\nb  7\nc  0",
        "[[0 1 5]\n [1 2 7]\n ...\n [2 3 7]]",
        "   src dst   ms\n0    a   b    5\n..  ..  ..  ...\n70   b   c    7\n\n[71 rows x 3 columns]",
        "┌─────┬─────┬────┐\n│ src ┆ dst ┆ ms │\n╞═════╪═════╪════╡\n│ a   ┆ b   ┆ 5  │\n│ …   ┆ …   ┆ …  │\n│ b   ┆ c   ┆ 7  │\n└─────┴─────┴────┘",
        "┌─────┬─────┬────┐\n│ src │ dst │ ms │\n├─────┼─────┼────┤\n│ a   │ b   │  5 │\n│ ·   │ ·   │  · │\n│ b   │ c   │  7 │\n└─────┴─────┴────┘",
    ] {
        assert!(run("", table).failed(2).contains("cut short"), "{table}");
    }
    assert!(run("--hosts -", "name,rack\nn1,r1\n...,...\nn9,r2\n").failed(2).contains("cut short"));
    assert!(run("", "[[0 5 20]\n [5 0 7]\n [20 7").failed(2).contains("a bracket that closes"));
}

#[test]
fn hosts_and_nodes_may_be_printed_too() {
    let hosts = " name  | rack\n-------+------\n admin | r1\n n1    | r2\n(2 rows)\n";
    assert!(run("plan --hosts - --latency 1", hosts).err.contains("2 hosts at 2 sites"));
    let nodes = "```\nname      lag\n------  -----\nSydney     15\n```\n";
    assert_eq!(run("examples/pings.csv --round-trips --nodes -", nodes).ok(), "284.6");
}

#[test]
fn a_saved_plan_may_stand_in_a_code_fence() {
    let call = "--hosts admin,n[1-40] --for clush --fanout 6";
    for format in ["json", "csv", "clustershell"] {
        let plan = run(&format!("plan {call} --format {format}"), "").ok().to_owned();
        let fenced = format!("Our plan:\n\n```{format}\n{plan}\n```\n\nIt is made up.\n");
        let folder =
            folder_with(&[("plain", &plan), ("page.md", &fenced), ("fenced.conf", &fenced)]);
        let check = |file: &str| run_in(&folder, &format!("check {file} {call}"), "");
        assert_eq!(check("page.md").ok(), check("plain").ok(), "{format}");
        // clush would load a file of that name as it is.
        assert_eq!(check("fenced.conf").code, i32::from(format == "clustershell"), "{format}");

        let overwrite = format!("plan {call} --keep page.md --format {format} -o page.md");
        assert!(run_in(&folder, &overwrite, "").failed(2).contains("a code fence"), "{format}");
    }
}
