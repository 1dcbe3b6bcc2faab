//! Lists of links, matrices and JSON as people save them, and as they break them.

use crate::support::*;

// One network: the round from a is 2 × (1.5 + 2.25 + 4) = 15.5.
const LINKS: &str = "source,target,latency\na,b,1.5\nb,c,2.25\na,c,9\nc,d,4\n";
const MATRIX: &str = "From/to,a,b,c,d\na,0,1.5,9,-\nb,1.5,0,2.25,-\nc,9,2.25,0,4\nd,-,-,4,0\n";
const NODE_LINK: &str = r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}], "links": [
{"source": "a", "target": "b", "weight": 1.5}, {"source": "b", "target": "c", "weight": 2.25},
{"source": "a", "target": "c", "weight": 9}, {"source": "c", "target": "d", "weight": 4}]}
"#;
const MAP: &str =
    "{\"a\": {\"b\": 1.5, \"c\": 9},\n\"b\": {\"c\": 2.25}, \"c\": {\"d\": 4, \"a\": null}}\n";

#[track_caller]
fn assert_reads(title: &str, input: impl AsRef<[u8]>) {
    let outcome = run("", &input);
    assert_eq!(
        (outcome.code, &*outcome.out),
        (0, "15.5\n"),
        "{title}\n{}\n{outcome}",
        String::from_utf8_lossy(input.as_ref())
    );
}

#[test]
fn an_upper_triangle_that_is_padded_at_the_wrong_end_is_refused() {
    for size in [4, 9, 400] {
        for (first_length, pads_end) in [(size, true), (size - 1, true), (size, false)] {
            let mut text: String = (0..size).map(|node| format!(",n{node}")).collect();
            for node in 0..size {
                let length = first_length - node;
                let (figures, padding) = (",2.5".repeat(length), ",".repeat(size - length));
                let cells = if pads_end { figures + &padding } else { padding + &figures };
                text += &format!("\nn{node}{cells}");
            }
            let outcome = run("--skip-unreachable", &text);
            let is_refused = outcome.code == 2 && outcome.err.contains("upper triangle");
            assert_eq!(is_refused, pads_end, "{size}: {outcome}");
        }
    }
}

#[test]
fn every_format_in_every_encoding_and_spelling() {
    for clean in [LINKS, MATRIX, NODE_LINK, MAP] {
        for (title, bytes) in as_saved(clean) {
            assert_reads(title, bytes);
        }
        let is_json = clean.starts_with('{');
        assert_reads("exponents", clean.replace("2.25", "225E-2"));
        assert_reads("float noise", clean.replace("2.25", "2.2500000000000004"));
        assert_reads(
            "units",
            clean.replace("2.25", if is_json { "\"2.25 ms\"" } else { "2.25 ms" }),
        );
        assert_reads(
            "a title and a comment",
            format!("Latency from site to site, March\n# made up, 2 of them\n{clean}"),
        );
        let name = if is_json { "\"d\"" } else { "d" };
        let accented = clean.replace(name, &name.replace('d', "é"));
        assert_reads(
            "Windows-1252",
            accented.chars().map(|character| character as u8).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn tables_with_every_separator_and_habit() {
    let numbered = |table: &str| {
        let number = |cell| {
            ["a", "b", "c", "d"]
                .iter()
                .position(|name| *name == cell)
                .map_or(String::from(cell), |at| (10 * at + 10).to_string())
        };
        table
            .lines()
            .map(|line| line.split(',').map(number).collect::<Vec<_>>().join(",") + "\n")
            .collect::<String>()
    };
    let headless = LINKS.split_once('\n').unwrap().1;
    let unlabelled = "0,1.5,9,-\n1.5,0,2.25,-\n9,2.25,0,4\n-,-,4,0\n";
    for table in [
        LINKS,
        headless,
        MATRIX,
        unlabelled,
        &numbered(LINKS),
        &numbered(headless),
        &numbered(MATRIX),
    ] {
        let quoted = table
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
            .collect::<String>();
        for separator in [",", ";", "\t", " ", "   ", " , ", ",\t", "|", "\u{a0}"] {
            let split = table.replace(',', separator);
            assert_reads("plain", &split);
            assert_reads("quoted", quoted.replace(',', separator));
            assert_reads("trailing separators", split.replace('\n', &format!("{separator}\n")));
            assert_reads(
                "a title",
                format!("Ping table of the lab{}\n\n{split}", separator.repeat(2)),
            );
            assert_reads("a date", format!("2026-03-01\n{split}"));
            assert_reads("a title with commas", format!("Pings, March\n{split}"));
            assert_reads(
                "comments and empty rows",
                split.replace('\n', &format!("\n# note\n{separator}\n")),
            );
            assert_reads("units", split.replace("25", "25 ms").replace(".5", ".5 ms"));
            if separator.contains(',') {
                assert_reads(
                    "quoted decimal commas",
                    quoted.replace(',', separator).replace('.', ","),
                );
            } else {
                assert_reads("decimal commas", split.replace('.', ","));
            }
        }
    }
}

#[test]
fn other_layouts_of_the_same_network() {
    for input in [
        ",RTT note,Delay (ms),TO,From\n0,x,1.5,b,a\n1,y,2.25,c,b\n2,z,4,d,c\n",
        "src_region,dst_region,loss,avgLatencyMs\na,b,0,1.5\nb,c,0,2.25\nc,d,0,4\n",
        "sep=;\nx;y;ms\na;b;1,500\nb;c;2,250\nc;d;4\n",
        "# latency from to\n1.5 a b\n2.25 b c\n4 c d\n",
        "a b 1.5 x 7\nb c 2.25 y 8\nc d 4 z 9\n",
        "A,+1 B,+2 1.5\nB,+2 C,+3 2.25\nC,+3 D,+4 4\n",
        "rack 1 a,rack 2 b,1.5\nrack 2 b,rack 3 c,2.25\nrack 3 c,rack 4 d,4\n",
        "\"a\nline\",\"b \"\"x\"\"\",1.5\n\"b \"\"x\"\"\",c,2.25\nc,d,4\n",
        "[::1]:80,<b>,1.5\n<b>,c,2.25\nc,d,4\n",
        "1 s 1.5 ms\ns us 2.25 ms\nus 2 4 ms\n",
        "nan 1.5 9 30 30\n1.5 nan 2.25 - 1\n9 2.25 nan 4 -\n30 - 4 nan -\n30 1 - - nan\n",
        "a,b,1.5\nb,7,2.25\n7,8,4\n",
        "id,a,,b,site,c,d,note\nx,0,,1.5,a,9,-,new\ny,1.5,,0,b,2.25,-,\nz,9,,2.25,c,0,4,old\nw,-,,-,d,4,0,\n",
        "Source,RACK_A,RACK_B,RACK_C,E\u{301}\nRack a,0,1.5,9,\nRack b,1.5,0,2.25,\nRack c,9,2.25,0,4\né,,,4,0\n",
        "a,b,c,d,\n0,1.5,9,-,a\n1.5,0,2.25,-,b\n9,2.25,0,4,c\n-,-,4,0,d\n",
        "a,{b},1.5\n{b},[c],2.25\n[c],d,4\n",
        "%% sym weighted\n% 3 4 4\n1 2 1.5\n2 3 2.25\n3 4 4\n1 3 9\n",
        "from,to,latency\na,b,1.5,new cable\nb,c,2.25\nc,d,4\n",
        "Source,d,c,b,a\na,N/A,9,1.5,7\nc,4,7,2.25,9\nb,inf,2.25,7,1.5\nd,7,4,NaN,\n",
        ",b,c,d\na,1.5,9,\nb,,2.25,\nc,,,4\n",
        ",a,b,c,d\na,0,1.5,9,\nb,,0,2.25,\nc,,,0,4\nd,,,,0\n",
        ",a,b,c,d\na\nb,1.5\nc,9,2.25\nd,-,-,4\n",
        "  a b c d\na 0 1.5 9 -\nb 0 2.25 -\nc 0 4\nd 0\n",
        "  0 1 2 3\n0 0 1.5 9 -\n1 1.5 0 2.25 -\n2 9 2.25 0 4\n3 - - 4 0\n",
        ",0,1,2,3\n0,,1.5,9,\n1,1.5,,2.25,\n2,9,2.25,,4\n3,,,4,\n",
        ",1.5,9,20\n1.5,,2.25,20\n9,2.25,,4\n20,20,4,\n",
        "a,b,c,d\n0,1.5,9,-\n1.5,0,2.25,-\n9,2.25,0,4\n-,-,4,0\n",
        "a,0,1.5,9,-\nb,1.5,0,2.25,-\nc,9,2.25,0,4\nd,-,-,4,0\n",
        "0\n1.5,0\n9,2.25,0\n-,-,4,0\n",
        &format!("{{\"version\": 2, \"metadata\": {{\"percentile\": 50}}, \"data\": {MAP}}}"),
        &format!("{{\"graph\": {NODE_LINK}}}"),
        &NODE_LINK.replace("links", "edges").replace("\"a\"", "[0, 0]").replace("\"b\"", "1"),
        r#"{"a": {"b": {"weight": 1.5}}, "b": {"c": {"weight": 2.25}}, "c": {"d": {"weight": 4}}}"#,
        "node1,node2,ms\nnode2,node3,1.5\nnode3,source,2.25\nsource,target,4\n",
        "0.0e+00 1.0e+00 1.5\n1 2.0 2.25\n2 3 4\n0 3 50\n",
        "a,Zu\u{308}rich,1.5\nZürich,c,2.25\nc,d,4\n",
        "a b {'weight': np.float64(1.5)}\nb c {'weight': 2.25, 'via': [1, {'x': '}'}]}\nc d {'weight': 4}\n",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1.5\n9\n0\n0\n2.25\n0\n0\n4\n0\n",
        ",rtt,rtt,rtt\nto,20,30,40\nfrom,,,\n10,1.5,9,\n20,,2.25,\n30,,,4\n",
        ",rtt,rtt,rtt\nto,b,c,d\nfrom,,,\na,1.5,9,\nb,,2.25,\nc,,,4\n",
        "to,1,2,3\n0,1.5,9,\n1,,2.25,\n2,,,4\n",
        "SA,0,1.5,9,-\nNA,1.5,0,2.25,-\nEU,9,2.25,0,4\nAS,-,-,4,0\n",
        &format!("{MATRIX}Figures are made up\n"),
        r#"[{"a":0,"b":1.5,"c":9,"d":null},{"a":1.5,"b":0,"c":2.25,"d":null},{"a":9,"b":2.25,"c":0,"d":4},{"a":null,"b":null,"c":4,"d":0}]"#,
        r#"{"src": ["a", "b", "c"], "dst": ["b", "c", "d"], "delay": [1.5, 2.25, 4]}"#,
        r#"{"probe": {"x": {"rtt_avg": 7.75, "rtt_max": Infinity}, "y": {"rtt_avg": 2, "loss": NaN}}}"#,
        r#"{"nodes": [{"ID": 2, "id": 1}, {"ID": 1, "id": 2, "lag_ms": 0.5}], "links": [{"source": 1, "target": 2, "ms": 7.5}]}"#,
        // The figures outrank the words.
        "node-1,node-2,node-3,node-4\n0,1.5,9,-\n1.5,0,2.25,-\n9,2.25,0,4\n-,-,4,0\n",
        "# delay from here to there\n0 1.5 9 - -\n1.5 0 2.25 - 1\n9 2.25 0 4 -\n- - 4 0 -\n- 1 - - 0\n",
        "Latency of the lab\n0 1.5 9 -\n1.5 0 2.25 -\n9 2.25 0 4\n- - 4 0\n",
        &MATRIX.replace(",d", ",total").replace("\nd", "\ntotal").replace(",0", ","),
        "ms,a,b,c,d,Somme\na,0,1.5,9,,10.5\nb,1.5,0,2.25,,3.75\nc,9,2.25,0,4,15.25\nd,,,4,0,4\n",
        "hub,a,radio,7.75\nhub,b,radio,1\n",
        "a b 40 1.5ms\nb c 10 2.25ms\nc d 40 4ms\n",
        "from,to,weight,took\na,b,40,7.75 ms\n",
        "from,to,MiB/s,took\na,b,40,7.75\n",
        "from,to,ms\na,a,n.a.\nb,b,3 us\nb,b,\na,b,7.75\n",
        "a;b;7,75\na;c;1.000,5\nb;c;0\n",
        &format!("Here it is:\n```json\n{NODE_LINK}```\n"),
        &NODE_LINK.replace("nodes", "hosts").replace("\"target\": \"b", "\"target\": \" b"),
        r#"{"a": {"b ": 1.5}, "b": {"c": 6.25}}"#,
        r#"{"reply": {"body": {"rows": [{"p": 1, "q": 2, "t": 1.5}, {"p": 2, "q": 3, "t": 6.25}]}}}"#,
        r#"{"lab": {"sites": ["a", "b"], "loss": [[0, 1], [1, 0]], "delay": [[0, 7.75], [7.75, 0]]}}"#,
        r#"{"nodes": {"links": 1.5}, "links": {"edges": 2.25}, "edges": {"d": 4}}"#,
    ] {
        assert_reads("layout", input);
    }
}

#[test]
fn a_long_list_reads_the_same_across_its_pieces() {
    let rows = |quote: &str| {
        (0..60_000)
            .map(|node| {
                format!("{quote}a long name {node}{quote},a long name {},1.5\r\n", node + 1)
            })
            .collect::<String>()
    };
    assert_eq!(round_time(rows("")), "180000");
    assert_eq!(round_time(rows("\"") + "a long name 60000,\"two\r\nlines\",1\r\n"), "180002");
    let error =
        read(rows("") + "x,y,-2\r\n" + &rows("") + "x,y,z\r\n", &Default::default()).unwrap_err();
    assert_eq!(error.place().unwrap().line(), 60_001);
    assert!(read(format!("a,b,1 s\n{}a,b,1 ms\n", rows("")), &Default::default()).is_err());
}

#[test]
fn a_long_list_of_numbers_is_one_network_with_its_other_rows() {
    let chain = |nodes: std::ops::Range<u32>| {
        nodes.map(|node| format!("{node};{};0.5\n", node + 1)).collect::<String>()
    };
    let mixed = format!("{}\"20000\";x;1\n{}", chain(0..20_000), chain(20_000..40_000));
    assert_eq!(run("--head 10000", chain(0..40_000)).ok(), "30000");
    assert_eq!(run("--head x", &mixed).ok(), "20002");
    assert_eq!(round_time(mixed + &chain(99_000_000..99_020_000) + "40000;99000000;0\n"), "60000");
    assert!(
        run("", chain(0..40_000) + &"# padding\n".repeat(9000) + "a;b;1,5\n")
            .failed(2)
            .contains("`0.5` and `1,5`")
    );
}

#[test]
fn options_and_node_tables() {
    let nodes = "Name;Lag (ms);fanout\nb;0,5;\nd;;1\n";
    let folder = folder_with(&[("net.csv", LINKS), ("nodes.csv", nodes)]);
    assert_eq!(run_in(&folder, "net.csv --nodes nodes.csv", "").ok(), "16.5");
    assert_eq!(
        run_in(&folder, "net.csv --nodes nodes.csv --lag 1 --round-trips --head d", "").ok(),
        "12.75"
    );
    assert_eq!(run("--latency 2", "a b\nb c\n").ok(), "8");
    assert_eq!(run("--latency 2", "a,b\nb,c,1\nc,d,\n").ok(), "10");
    assert_eq!(run("--weight KM", "from,to,latency,km\na,b,1,7\n").ok(), "14");
    assert_eq!(run("--from links", "0 1 2\n1 2 3\n2 0 9\n").ok(), "10");
    assert_eq!(run("--from matrix", "0 1 2\n1 0 3\n2 3 0\n").ok(), "4");
    assert_eq!(run("--head e\u{301}", "a,é,1\né,b,1\n").ok(), "2");
    assert_eq!(run("--head 2", SAMPLE_1).ok(), "123");

    let labelled = r#"{"directed": true, "nodes": [{"id": 0, "name": "x"}, {"id": 1, "label": "y", "lag": 3}], "links": [{"source": 1, "target": 0, "delay": 1}]}"#;
    assert!(run("", labelled).failed(1).contains("0 (x) cannot reach 1 node: 1 (y)"));
    assert_eq!(run("--head y", labelled).ok(), "5");
    assert_eq!(run("--links either", labelled).ok(), "5");
}

#[test]
fn gml_nodes_go_by_their_labels_where_those_differ() {
    let gml = |labels: [&str; 2], directed| {
        let [first, second] = labels;
        format!(
            "Creator \"made up\"\n# note\ngraph\n[ directed {directed}\nnode [ id 7 label \"{first}\" lag 1 ]\n\
             node [ id 3 label \"{second}\" graphics [ Line [ x 1 ] ] ]\n\
             edge [ source 3 target 7 km 9 ] edge [ source 3 target 7 km 2.E0 ] ]"
        )
    };
    let plan = |args: &str, input| run(&format!("plan --format csv --weight km {args}"), input);
    assert!(
        plan("--head 3", gml(["K&#246;ln [1]", "b"], 0)).ok().contains("\nKöln [1],b,1,1,2,3,0")
    );
    assert!(plan("", gml(["None", "None"], 0)).ok().contains("\n3,7,1,0,2,2,0"));
    assert!(plan("", gml(["a", "b"], 1)).failed(1).contains("a cannot reach 1 node: b"));
}

#[test]
fn fields_are_chosen_by_name_or_position_in_every_format() {
    for input in [
        "x,y,km,cost\na,b,1,30\n",
        "| x | y | km | cost |\n|---|---|---|---|\n| a | b | 1 | 30 |\n",
        r#"{"x": "a", "y": "b", "km": 1, "cost": 30}"#,
        r#"{"links": [{"x": "a", "y": "b", "km": 1, "cost": 30}]}"#,
        r#"graph [ edge [ x "a" y "b" km 1 cost 30 ] ]"#,
    ] {
        for fields in ["--source y --target X --weight cost", "--source 2 --target 1 --weight 4"] {
            let outcome = run(&format!("plan --format csv {fields}"), input);
            assert!(outcome.ok().contains("\nb,,0,0,0,60,0"), "{input}\n{outcome}");
            assert!(outcome.err.contains("(from `y` to `x`, latency in `cost`)"), "{outcome}");
        }
        for option in ["--source", "--target", "--weight"] {
            let outcome = run(&format!("{option} z --latency 1"), input);
            assert!(
                outcome.failed(2).contains("`z`, found only `x`, `y`, `km` and `cost`"),
                "{outcome}"
            );
        }
    }
}

#[test]
fn a_first_link_is_not_taken_for_a_header() {
    assert_eq!(run("--latency 1", "node1,node2\nnode2,node3\n").ok(), "4");
    assert_eq!(run("--latency 1", "node1,node2\na,b\n").ok(), "2");
    assert!(run("--latency 1", "p,q,1O\nr,s,2\n").failed(2).contains("found `1O`"));
}

#[test]
fn a_table_of_nodes_picks_its_columns_as_a_list_does() {
    let folder = folder_with(&[("net.csv", "a,b,1\na,2.0,1\nb,2,9\n")]);
    for (args, table, expected) in [
        ("", "name,max fan-out\na,1\n", "20"),
        ("--fanout 1", "name,fanout\na,inf\n", "2"),
        ("", "| name | lag (ms) |\n|---|---|\n| 2 | 5 |\n", "7"),
    ] {
        assert_eq!(run_in(&folder, &format!("net.csv --nodes - {args}"), table).ok(), expected);
    }
}

#[test]
fn a_saved_plan_finds_names_in_any_spelling() {
    let folder = folder_with(&[("net.txt", "0.000e+00 1.000e+00 1\n1.000e+00 Zu\u{308}rich 2\n")]);
    for plan in [
        "name,parent\n1.000e+00,0.000e+00\nZu\u{308}rich,1.000e+00\n",
        "name,parent\n1,0\nZürich,1.0\n",
    ] {
        assert!(run_in(&folder, "check net.txt -", plan).ok().starts_with("6\n"));
    }
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (name, input) in [
        (
            "TSPLIB",
            "NAME : x\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n",
        ),
        ("YAML", "links:\n- from: a\n  to: b\n  ms: 1\n"),
        ("YAML", "---\na: {b: 1}\n"),
        ("DOT", "// made up\nstrict digraph\n{\n graph [rankdir=LR]\n a -> b\n}\n"),
        ("Pajek", "*Vertices 2\n*Edges\n1 2 3\n"),
        ("`ping`", "PING b (b) 56(84) bytes of data.\n\n--- b ping statistics ---\n"),
        ("no sender", "b  : xmt/rcv/%loss = 3/3/0%, min/avg/max = 1/2/3\n"),
        ("no sender", "b  : 1.5 1.2\ncc : - -\n"),
    ] {
        let outcome = run("", input);
        assert!(outcome.failed(2).contains(name) && outcome.err.contains("help: "), "{outcome}");
    }
}

#[test]
fn warnings() {
    snapshot!(transcript(&[
        ("ping times", "", "from,to,rtt_ms\na,b,4\n"),
        ("ping times, halved", "--round-trips", "from,to,rtt_ms\na,b,4\n"),
        ("two latency columns", "", "from,to,weight,latency\na,b,1,2\n"),
        ("a row like a comment", "", "a,b,1\n#b,c,2\n"),
        ("a title like a row", "", "My ping table\na b 1\n"),
        ("no measurement", "", "a,b,1\nb,a,NaN\n"),
        ("labels that differ", "", ",a,b,x\na,0,1,2\nb,1,0,3\nc,2,3,4\n"),
        ("labels spelled two ways, and notes", "", ",a,B,note\na,0,1,new\nb,1,0,old\n"),
        ("a row of totals", "", &format!("{MATRIX}Total,10.5,3.75,15.25,4\n")),
        ("margins", "", "to,a,b,All\na,,3,3\nb,3,,3\nAll,3,3,3\n"),
        ("a node called Max", "", ",a,Max\na,0,3\nMax,3,0\n"),
        ("a second table", "", "in,1,2\n1,0,3\n2,3,0\n\nout,1,2\n1,0,1\n2,1,0\n"),
        (
            "a second Markdown table",
            "",
            "||a|b|\n|---|---|---|\n|a||3|\n|b|3||\n\nLoss\n\n||a|b|\n|---|---|---|\n|a||1|\n"
        ),
        ("minus one", "", ",a,b,c\na,0,1,-1\nb,1,0,1\nc,-1,1,0\n"),
        ("a triangle with no diagonal", "", "9\n8,1\n7,2,3\n"),
        ("a header of numbers", "", "1,2,3\n0,4,9\n4,0,2\n9,2,0\n"),
        ("a header one cell short", "", "from to ms\n1 x y 4\n2 y z 3\n"),
        ("a size line above links", "", "3 2\n1 2 4\n2 3 3\n"),
        ("joined files", "", "from,to,ms\na,b,1\nfrom,to,ms\nb,c,2\nTotal,,3\n"),
        (
            "several ends",
            "",
            "src_port,src_site,src_host,dst_port,dst_site,dst_host,ms\n1,P,a,2,P,b,1\n3,P,b,1,Q,c,2\n"
        ),
        ("unnamed ends", "", "run,left,right,ms\nfirst,a,b,1\nfirst,b,c,2\n"),
        ("a column before the ends", "", "10:00,a,b,1\n10:05,b,c,2\n"),
        ("unused figures", "", "a b 1 30\nb c 2 40\n"),
        ("statistics", "--round-trips", "from,to,rtt_min,rtt_avg,rtt_mdev\na,b,1,2,3\n"),
        ("a zero", "", "a,b,0\n"),
        ("letter case", "", "Bern,Rome,1\nRome,BERN,1\n"),
        (
            "the fields in the note",
            "plan --format csv --source 3 --target X --weight 1",
            "km,x,y\n5,a,b\n"
        ),
        ("the only column of figures", "", "left,right,km,jitter\na,b,1,9\n"),
        (
            "totals in German",
            "",
            ";a;b;c;Mittel\na;;2;5;3,5\nb;2;;4;3\nc;5;4;;4,5\nMittel;3,5;3;4,5;3,67\n"
        ),
        ("a list with a total in German", "", "a,b,1\nb,c,2\nSumme,,3\n"),
        (
            "nodes that the links do not use",
            "",
            r#"{"sites": [{"id": "x"}], "edges": [{"from": "a", "to": "b", "ms": 1}]}"#
        ),
        ("text below a fence", "", "```\na,b,1\n```\nMade up.\n"),
        ("an idle option", "--lag 1", SAMPLE_1),
    ]));
}

#[test]
fn error_messages() {
    let sample = "examples/pings.csv --nodes -";
    snapshot!(transcript(&[
        ("two formats", "", "1 2 5 900\n2 3 7 901\n3 4 2 902\n1 4 30 903\n"),
        ("a block of nodes", "", "3 2\n0 15 25\n1 35 45\n2 55 65\n0 1 4\n1 2 6\n"),
        ("a block of nodes with no size line", "", "1,15,25\n2,35,45\n3,55,65\n1,2,4\n2,3,6\n"),
        ("a repeated heading", "", "p,q,q,r\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n"),
        ("a row with no end that is no total", "", "a,b,1\nb,c,2\nSumme,,4\n"),
        ("Prometheus", "examples/prometheus.json", ""),
        ("links or a wrapped contest file", "", "3 0 2\n1 3 50\n1 0 7\n1 3 3\n2 0 2\n"),
        ("no format", "", "1,2,3,4\n5,6,7,8\n"),
        ("prose", "", "hello\nworld\n"),
        ("an endless stream of words", "", &"y\n".repeat(100_000)),
        ("labels or latencies", "", ",5,7\n5,,3\n7,3,\n"),
        ("negative", "", &MATRIX.replace("2.25,-", "-2.25,-")),
        ("text for a figure", "", &LINKS.replace("2.25", "fast")),
        ("text in the first row", "", "a,b,fast\nb,c,1\nc,d,1\n"),
        ("too large", "", "a,b,1e13\n"),
        ("no latency column", "", "source,target,km,cost\na,b,1,2\n"),
        ("no such column", "--weight miles", "source,target,km\na,b,1\n"),
        ("two like columns", "", "source,target,rtt_min,rtt_max\na,b,1,2\n"),
        ("no latency", "", "a b\nb c\n"),
        ("no name", "", "a,b,1\nb,,2\n"),
        ("only a header", "", "source,target,latency\n"),
        ("an unquoted decimal comma", "", "a,b,1\nb,c,2,5\n"),
        ("thousands or decimals", "", "a\tb\t1,234\nb\tc\t900\n"),
        ("two decimal marks", "", "a;b;1.234\nb;c;2,5\n"),
        ("two units", "", "a,b,1 ms\nb,c,900 us\n"),
        ("an open quote", "", "a,b,1\n\"b,c,2\nc,d,3\n"),
        ("text after a quote", "", "a,b,1\n\"b\"x,c,2\nc,d,3\n"),
        ("a short row", "", &MATRIX[..MATRIX.len() - 5]),
        ("a short first row", "", &MATRIX.replace("a,0,1.5,9,-", "a,0")),
        ("a long row", "", &MATRIX.replace("0,4", "0,4,5")),
        ("a repeated label", "", &MATRIX.replace("\nd,", "\na,")),
        ("a column of text and no row labels", "--from matrix", "a,b,c\n0,1,-\n1,0,-\n1,y,0\n"),
        ("an infinite lag", sample, "name,lag\nTokyo,inf\n"),
        ("an unknown head", "examples/pings.csv --head frankfort", ""),
        ("an unknown node", sample, "name,lag\nTokio,1\n"),
        ("a repeated node", sample, "name,lag\nTokyo,1\nTokyo,2\n"),
        ("a lag in another unit", sample, "name,lag\nTokyo,1 s\n"),
        ("a fractional fan-out", sample, "name,fanout\nTokyo,1.5\n"),
        ("no lag column", sample, "name,speed\nTokyo,1\n"),
        ("xlsx", "", "PK\x03\x04\x14\0"),
        ("GraphML", "", "<?xml version=\"1.0\"?>\n<graphml>"),
        ("cut-off GML", "", "Creator \"x\"\ngraph\n[\n  node [ id 0 ]\n"),
        ("deep GML", "", &format!("graph [{}", " a [".repeat(100_000))),
        ("a GML link to no node", "", "graph [ node [ id 0 ] edge [ source 0 target 1 delay 1 ] ]"),
        ("a cut-off DIMACS file", "", "p sp 3 2\na 1 2 5\n"),
        (
            "a node past the declared size",
            "",
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 5\n"
        ),
        ("a size far past the data", "", "p sp 200000000 1\na 1 2 5\n"),
        ("one field for two jobs", "--source 1 --target from", "from,to,ms\na,b,1\n"),
        ("only a spread", "", "from,to,rtt_stddev\na,b,1\n"),
        ("a fan-out with a comma", sample, "name,fanout\nTokyo,\"1,000\"\n"),
        ("cut-off JSON", "", &NODE_LINK[..100]),
        ("a bare word in JSON", "", "{\"a\":\r{\"b\": None}}"),
        ("deep JSON", "", &"[".repeat(100_000)),
        ("JSON of another shape", "", "{\"a\": [1, 2]}"),
        ("a link to no node", "", &NODE_LINK.replace("\"target\": \"d\"", "\"target\": \"e\"")),
        ("a node with no id", "", &NODE_LINK.replace("\"id\": \"b\"", "\"name\": \"b\"")),
        ("a repeated id", "", &NODE_LINK.replace("{\"id\": \"b\"}", "{\"id\": \"a\"}")),
        ("no latency attribute", "", &NODE_LINK.replace("weight", "jitter")),
    ]));
}
