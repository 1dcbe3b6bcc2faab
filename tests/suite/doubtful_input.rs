//! Input that some reading would fit, and that is refused because the answer could be wrong.

use crate::support::*;

#[test]
fn a_date_or_a_time_is_no_node() {
    let moments = [
        ["2026-05-04 08:00:00", "2026-05-04 09:00:00"],
        ["2026-05-04T08:00:00Z", "2026-05-05T08:00:00Z"],
        ["04/05/2026", "05/05/2026"],
        ["04/05/26", "05/05/26"],
        ["4.5.2026", "5.5.2026"],
        ["2026-05", "2026-06"],
        ["4 May 2026", "5 May 2026"],
        ["04-May-26", "05-May-26"],
        ["08:15", "09:15"],
        ["9am", "10am"],
        ["8:15 pm", "9:15 pm"],
        ["8:15:30.5", "9:15:30.5"],
    ];
    for [early, late] in moments {
        let series = format!("north,{early},31\nsouth,{early},52\nnorth,{late},29\n");
        let record = |site, at| format!(r#"{{"site": "{site}", "at": "{at}", "ms": 3}}"#);
        for text in [
            format!("site,at,latency\n{series}"),
            format!("from,to,latency\n{series}"),
            format!("at,north,south\n{early},31,52\n{late},29,57\n"),
            format!("[{}, {}]", record("north", early), record("north", late)),
            format!(r#"{{"{early}": {{"north": 31}}, "{late}": {{"north": 29}}}}"#),
            series.clone(),
        ] {
            assert_eq!(run("", &text).code, 2, "{text}");
        }
        assert_eq!(run("--source 1 --target 2", series).ok(), "166");
        assert_eq!(round_time(format!("at,p,q,ms\n{early},a,b,5\n{late},b,c,7\n")), "24");
    }
}

#[test]
fn a_name_that_only_resembles_one_is_a_node() {
    for name in [
        "10.0.0.1",
        "1.2.3",
        "0:12",
        "1/0/24",
        "mar-1",
        "March",
        "00:11:22:33:44:55",
        "NA",
        "[1]",
        "\"&\"",
        "r12-03",
        "::1",
    ] {
        assert_eq!(round_time(format!("from,to,ms\na,{name},5\n{name},c,7\n")), "24", "{name}");
    }
}

#[test]
fn punctuation_or_a_mark_for_nothing_is_no_node() {
    for name in ["&", "{30", "7]", "-----", "-", "NULL", "NaN", "eu-west-…"] {
        let outcome = run("", format!("from,to,ms\na,b,5\nb,{name},7\n"));
        assert!(
            outcome.failed(2).contains("line 3, column 3: expected a node's name"),
            "{outcome}"
        );
    }
}

#[test]
fn a_table_of_something_else_or_with_split_names_is_refused() {
    for text in [
        "Jan,us,5\nJan,eu,7\nFeb,us,6\n",
        "when,region,latency\nMon,us,5\nMon,eu,7\nTuesday,us,6\n",
        "quarter,region,latency\nQ1,us,5\nQ1,eu,7\nQ2,us,6\n",
        "host,status,rtt\na,up,5\nb,up,7\n",
        "host,min,avg,max\na,1,2,3\nb,1,3,4\nc,3,4,4\n",
        "item,shelf,price\nnut,top,50\nbolt,top,70\n",
        "a b: 5\na c: 20\nb c: 7\n",
        "New York  San Jose  5\nNew York  San Diego  7\nSan Jose  San Diego  9\n",
        ",b,c,d\na\nb,110\nc,156,68\nd,152,78,23\n",
        "ms 0 1 2 3 3\n0 0 2 5 6\n1 0 4 7\n2 0 3\n3 0\n",
        ",a,b,c\na,0,5,#N/A\nb,5,5,0,#N/A\nc,#N/A,7,0\n",
        "h,a,b,d,note\na,0,5,20,30,old\nb,5,0,7,30,\nc,20,7,0,2,new\nd,30,30,2,0,\n",
        "   a   b   c   d\na      13  43  19\nb  13      98  16\nc  43  98      11\nd  19  16  11\n",
        "b 5 ms\nb c 7 ms\na c 20 ms\n",
        "1,2,3\n2,3,1,7\n1,3,2,20\n3,4,6,2\n",
        "1,2,64\n1,3,58,64\n2,3,70,64\n",
        "a,0\nb,5,0\nc,9,3,0\nSouthern sites\nd,7,8,4,0\ne,7,8,4,1,0\n",
    ] {
        assert_eq!(run("", text).code, 2, "{text}");
    }
    assert_eq!(round_time("client,server,ms\na,x,5\nb,x,7\n"), "24");
    assert_eq!(round_time("a -> b 5\nb -> c 7\n"), "24");
}

#[test]
fn an_empty_label_is_not_called_punctuation() {
    let outcome = run("", ",a,b,c\na,0,5,9\n,5,0,3\nc,9,3,0\n");
    assert!(outcome.failed(2).contains("line 3, column 1: expected a label, found nothing"));
}

#[test]
fn a_link_with_an_empty_end_is_no_total() {
    // The last figure is the others' sum, and `max` is a host.
    for last in [",d,12", "c,,12", ",,12", "max,,12"] {
        let outcome = run("", format!("from,to,ms\nmax,b,5\nb,c,7\n{last}\n"));
        assert!(outcome.failed(2).contains("line 4"), "{outcome}");
    }
}

#[test]
fn each_refusal_names_the_way_on() {
    let series = "east,west,north\n31,52,40\n29,57,41\n30,50,44\n";
    let misspelt = ",a,b,Tokyo,d\na,0,1,2,3\nb,1,0,4,5\nTokio,2,4,0,6\nd,3,5,6,0\n";
    let broken_off = ",a,b,c,d\na,0,1,9,9\nb,1,0,9,9\nSouthern sites\nc,9,9,0,1\nd,9,9,1,0\n";
    let properties = "region,vendor,kind,ms\neast,x,cable,5\nwest,x,radio,7\n";
    let lags = r#"{"lags": {"b": 50}, "links": [{"from": "a", "to": "b", "ms": 1}]}"#;
    let graphs = "graph [ edge [ source 0 target 1 delay 1 ] ]\ngraph [ ]\n";
    snapshot!(transcript(&[
        ("a square with no diagonal", "", series),
        ("the same, named as a matrix", "--from matrix", series),
        ("a label in two spellings", "", misspelt),
        ("words within a matrix", "", broken_off),
        ("a triangle with no tip", "", "15,0\n9,13,0\n17,8,14,0\n"),
        ("a column of faulty figures", "", ",a,b,x\na,0,1,3.5;\nb,1,0,2.5;\n"),
        (
            "a header with a label lost",
            "",
            "host,a,c,d\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n"
        ),
        ("a header with a heading lost", "", "from,to,loss\na,b,5,0\nb,c,7,0\n"),
        ("a list that is cut off", "", "4 4\n1 2 5\n2 3 7\n3 4 9\n"),
        ("columns that may be no ends", "", properties),
        ("the same, with the ends named", "--source region --target vendor", properties),
        ("a wrapper or a node", "", r#"{"lab": {"a": {"b": 1}}}"#),
        ("lags beside the links", "", lags),
        ("the same, named as JSON", "--from json", lags),
        ("a second graph", "", graphs),
        ("a remark or a host", "--hosts -", "admin\nn1 spare\nn2\n"),
        ("a heading or a host", "--hosts -", "server\nn1\nn2\n"),
        ("the same, named as the head", "--hosts - --head server --latency 1", "server\nn1\nn2\n"),
        ("one word before every host", "--hosts -", "vm id=a\nvm id=b\n"),
        ("Slurm's Include", "--hosts -", "SwitchName=s1 Nodes=n[1-2]\nInclude racks.conf\n"),
        ("an Include on the first line", "--hosts -", "include /etc/slurm/racks.conf\n"),
    ]));
}

#[test]
fn from_settles_what_a_table_in_json_is() {
    let square = r#"{"columns": [0, 1, 2], "data": [[9, 5, 2], [1, 3, 7], [2, 4, 8]]}"#;
    assert!(run("", square).failed(2).contains("`--from"));
    assert_eq!(run("--from matrix", square).ok(), "6");
}

#[test]
fn slurms_larger_blocks_add_no_host_and_no_site() {
    let blocks: String = (1..=4)
        .map(|block| {
            format!("BlockName=b{block} BlockIndex={block} Nodes=n{block}[1-3] BlockSize=3\n")
        })
        .collect();
    let larger = "AggregatedBlock=b[1-2] BlockIndex=5 Nodes=n[1-2][1-3] BlockSize=6\n";
    let plan = |hosts: &str| run("plan --hosts - --for clush --format csv", hosts).ok().to_owned();
    assert_eq!(plan(&format!("$ scontrol show topology\n{larger}{blocks}")), plan(&blocks));
}
