"""Labels, errors, warnings, files and Ctrl-C."""

import pickle
import signal
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import spamway

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = [
    1,
    "1",
    "1.0",
    "1 (str)",
    (1, 2),
    "(1, 2)",
    "",
    " a",
    "a",
    "a\nb",
    "\ud800",
    "NA",
    "#x",
    "é",
    "e\u0301",
    -1,
]


def test_labels_that_print_alike_stay_apart():
    links = [(*pair, 2) for pair in pairwise(AWKWARD)]
    graph = nx.Graph()
    graph.add_weighted_edges_from(links)
    labels = pd.Index(AWKWARD, tupleize_cols=False)
    matrix = pd.DataFrame(nx.to_numpy_array(graph, nonedge=np.nan), labels, labels)
    for network in (links, graph, matrix):
        best = spamway.solve(network, relays=AWKWARD)
        assert best.parents == {child: parent for parent, child, _ in links}
        assert best.to_pandas()["name"].tolist() == AWKWARD
        assert spamway.replay(network, best.parents).round_time == 4 * len(links)
        assert spamway.solve(network, head="1").head == "1"


def test_the_nodes_of_a_graph_have_their_own_settings_and_its_edges_a_direction():
    graph = nx.complete_graph(4, nx.DiGraph)
    graph.remove_edge(0, 3)
    graph.add_node(0, fanout=1, send_time=np.float32(0.5))
    graph.add_node(3, lag=10)
    assert spamway.solve(graph, latency=1).round_time == 0.5 + 2 + 2 + 10


@pytest.mark.parametrize(
    ("network", "options", "words"),
    [
        (np.array([[0, 1], [-2, 0]]), {}, "row 1 and column 0"),
        (np.array([[0, 1e13], [1, 0]]), {}, "row 0 and column 1"),
        (np.array([[0, "x"], [1, 0]], dtype=object), {}, "'x' in row 0 and column 1"),
        (np.ones((2, 3)), {}, "shape (2, 3)"),
        (np.ones((0, 0)), {}, "found 0"),
        (np.ones((2, 2), complex), {}, "complex"),
        (pd.DataFrame([[0, -4], [1, 0]], ["p", "q"], ["p", "q"]), {}, "from `p` to `q`"),
        (pd.DataFrame([[0, 4], [1, 0]], ["p", "p"], ["p", "q"]), {}, "`p` again"),
        (
            pd.DataFrame({"src": ["a", "b"], "dst": ["b", "c"], "ms": [1, "slow"]}, [7, 9]),
            {"weight": "ms"},
            "row 9",
        ),
        (pd.DataFrame({"src": ["a", "b"], "dst": ["b", None], "ms": [1, 2]}), {}, "row 1"),
        (pd.DataFrame(), {}, "found 0"),
        ([("a", "b", 1), ("b", "c", "slow")], {}, "link 1, ('b', 'c')"),
        ([("a", "b", -1)], {}, "link 0"),
        ([("a", "b", 1), ("a",)], {}, "triple 1"),
        ([("a", ["b"], 1)], {}, "triple 0"),
        ([[0, 1, 2], [1, 0, 3], [2, 3, 0]], {}, "triples or a matrix"),
        ([], {}, "no nodes"),
        (None, {}, "a network or hosts"),
        (nx.path_graph(3), {}, "--latency"),
        ([("a", "b", 1)], {"head": "z"}, "`z`"),
        ([("a", "b", 1)], {"head": "\ud800"}, "Unicode"),
        ([("a", "b", 1)], {"fanout": 2.5}, "--fanout"),
        ([("a", "b", 1)], {"tool": "pdsh"}, "one of clush"),
        ([("a", "b", 1)], {"standby": "yes"}, "true or false"),
        (None, {"hosts": ["a", "n[1-"]}, "item 1"),
    ],
)
def test_bad_input_names_its_place(network, options, words):
    with pytest.raises(spamway.InputError) as raised:
        spamway.solve(network, **options)
    assert words in str(raised.value) and isinstance(raised.value, ValueError)


def test_each_failure_has_its_exception():
    with pytest.raises(spamway.NoPlanError) as raised:
        spamway.solve([(0, 1, 1), ((2, 3), 4, 1)])
    assert pickle.loads(pickle.dumps(raised.value)).out_of_reach == [(2, 3), 4]
    with pytest.raises(spamway.NoPlanError, match="no plan exists"):
        spamway.solve([(0, 1, 1), (1, 2, 1)], depth=1)
    with pytest.raises(FileNotFoundError, match="nosuch"):
        spamway.solve("nosuch")
    with pytest.raises(TypeError, match="did you mean 'fanout'"):
        spamway.solve([(0, 1, 1)], fan_out=2)
    with pytest.raises(TypeError, match="found int"):
        spamway.solve(3)
    with pytest.raises(spamway.InputError, match="node 2: 0 cannot be the parent of 2"):
        spamway.replay([(0, 1, 1), (1, 2, 1)], {1: 0, 2: 0})
    with pytest.raises(spamway.InputError, match="expected a tree"):
        spamway.replay(nx.cycle_graph(3), nx.cycle_graph(3), latency=1)


def test_warnings_point_at_the_caller_and_nothing_is_printed(capfd):
    with pytest.warns(spamway.SpamwayWarning, match="`--weight` has no effect") as caught:
        best = spamway.solve(hosts=["admin", "n[1-30]"], weight="ms", tool="clush", verbose=True)
    assert caught[0].filename == __file__
    assert any(note.startswith("obvious plans") for note in best.notes)
    assert capfd.readouterr() == ("", "")


def test_no_file_is_lost_to_write():
    Path("links.csv").write_text("a b,c,1\n")
    Path("old.conf").write_text("old")
    best = spamway.solve("links.csv", send_time=1)
    for name in ["links.csv", "old.conf", "plan.png"]:
        with pytest.raises(spamway.InputError):
            best.write(name)
    assert (Path("links.csv").read_text(), Path("old.conf").read_text()) == ("a b,c,1\n", "old")
    assert sorted(path.name for path in Path().iterdir()) == ["examples", "links.csv", "old.conf"]


def test_write_treats_a_file_as_the_command_does():
    best = spamway.solve([("a", "b", 1)])
    locked, linked = Path("locked.csv"), Path("linked.csv")
    locked.write_text("old")
    locked.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only") as raised:
        best.write(locked)
    assert (locked.read_text(), raised.value.filename) == ("old", "locked.csv")
    with pytest.raises(FileNotFoundError) as raised:
        best.write("nosuch/plan.csv")
    assert raised.value.filename == "nosuch/plan.csv"

    locked.chmod(0o640)
    linked.symlink_to(locked)
    best.write(linked)
    assert linked.is_symlink() and locked.stat().st_mode & 0o777 == 0o640
    assert locked.read_text().startswith("name,parent")


def test_the_notes_have_the_remarks_of_the_command():
    best = spamway.solve(hosts=["admin", "n[1-100]"], tool="clush")
    assert best.notes[-1].startswith(f"Under clush, expect about {best.clush_time:.0f} ms")


def test_other_threads_run_during_a_search_and_ctrl_c_ends_it():
    script = """
import random, sys, threading, time, spamway
assert not {"numpy", "pandas", "networkx"} & set(sys.modules)
links = [(a, b, random.randint(1, 999)) for a in range(60) for b in range(a)]
def announce():
    while sys._current_frames()[threading.main_thread().ident].f_code.co_name != "_run":
        time.sleep(0.01)
    time.sleep(0.3)
    print("searching", flush=True)
threading.Thread(target=announce).start()
try:
    spamway.solve(links, fanout=1, time_limit=100_000)
except KeyboardInterrupt:
    print(spamway.solve([(0, 1, 2)]).round_time)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "searching\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0] == "4.0\n"
        finally:
            process.kill()


def test_a_solution_brings_its_settings_and_a_check_lists_its_problems():
    hosts = ["admin", "gw[1-2]", "n[1-400]"]
    old = spamway.solve(hosts=hosts, relays=["gw1", "gw2"], standby=True, tool="clush", time_limit=0)
    assert old.clush_time_after_a_loss > old.clush_time
    assert spamway.replay(None, old, hosts=hosts).clush_time == old.clush_time
    assert spamway.replay(None, old, hosts=hosts, ignore_settings=True).clush_time is None

    old.write("t.conf")
    assert "--relays 'gw[1-2]' --standby --for clush" in Path("t.conf").read_text()
    for earlier in (old, "t.conf"):
        kept = spamway.solve(hosts=hosts, keep=earlier, time_limit=0)
        assert (kept.parents, kept.standbys) == (old.parents, old.standbys)

    checked = spamway.check(None, old, hosts=["admin", "gw[1-2]", "n[2-400]"], within="5%", time_limit=0)
    assert [problem.kind for problem in checked.problems] == ["other_hosts"] and not checked.passed
    assert "n1" in checked.problems[0].message

    pings = spamway.solve([("a", "b", 4)], round_trips=True)
    with pytest.raises(spamway.InputError, match="--round-trips"):
        spamway.replay([("a", "b", 4)], pings)


def test_write_loses_nothing_of_the_kept_file():
    Path("t.conf").write_text("# mine\n[routes]\nadmin: n[1-3]\n")
    kept = spamway.solve(hosts=["admin", "n[1-4]"], keep="t.conf")
    with pytest.raises(spamway.InputError, match="comments"):
        kept.write("t.conf", "json")
    kept.write("t.conf")
    assert Path("t.conf").read_text().endswith("# mine\n[routes]\nadmin: n[1-4]\n")

    for earlier in (kept, spamway.check(None, "t.conf")):
        with pytest.raises(spamway.InputError, match="refusing to overwrite"):
            spamway.solve(hosts=["admin", "n[1-4]"], keep=earlier).write("t.conf")


def test_a_plan_is_kept_and_checked_as_hosts_come_and_go(tmp_path):
    old = spamway.solve(hosts=["admin", "n[1-100]"], tool="clush")
    old.write(tmp_path / "topology.conf")
    leaf = next(host for host in old.parents if host not in old.parents.values())
    today = {"hosts": ["admin", "n[1-101]"], "exclude": [leaf], "tool": "clush"}
    stale = spamway.check(None, old, within=5, **today)
    assert (stale.added, stale.gone, stale.passed) == (["n101"], [leaf], False)
    for earlier in (old, tmp_path / "topology.conf"):
        kept = spamway.solve(keep=earlier, **today)
        assert dict(kept.parents.items() - old.parents.items()).keys() == {"n101"}
    kept.write(tmp_path / "topology.conf")
    checked = spamway.check(None, tmp_path / "topology.conf", within=5, only=["n101"], **today)
    assert checked.passed
    assert checked.clush_time < kept.clush_time
