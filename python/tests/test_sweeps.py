"""What a sweep needs of a solution: to be pickled, copied, compared and replayed."""

import copy
import multiprocessing
import pickle
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import spamway

LINKS = [("a", "b", 2), ("b", "c", 1.5), ("a", "c", 9), ("c", "<d>", 1)]
STAR = {"b": "a", "c": "a", "<d>": "c"}


def reopened(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(
    "duplicate", [reopened, copy.copy, copy.deepcopy, lambda value: reopened(reopened(value))]
)
def test_a_duplicate_does_all_that_its_original_does(duplicate):
    Path("hosts.txt").write_text("admin\nn[1-40]\n")
    cluster = spamway.solve(hosts="hosts.txt", tool="clush", standby=True, fanout=8)
    for original in (spamway.solve(LINKS, lag=1), spamway.check(LINKS, STAR, optimal=True), cluster):
        twin = duplicate(original)
        assert twin == original and hash(twin) == hash(original)
        assert (str(twin), twin.explain(), twin.notes) == (str(original), original.explain(), original.notes)
        assert twin.to_pandas().equals(original.to_pandas())
        for name in ["plan.json", "plan.svg"]:
            twin.write(name)
            original.write("original-" + name)
            assert Path(name).read_bytes() == Path("original-" + name).read_bytes()

    assert spamway.replay(None, twin, hosts="hosts.txt").clush_time == cluster.clush_time
    with pytest.raises(spamway.InputError, match="refusing to overwrite"):
        twin.write("hosts.txt")
    with pytest.raises(spamway.InputError, match="<d>"):
        duplicate(spamway.solve([("a", "<d> e", 1)])).write("topology.conf")


def test_solutions_differ_in_their_trees_times_or_verdicts():
    best = spamway.solve(LINKS)
    assert best == spamway.solve(LINKS[:1] + LINKS[:0:-1])
    assert best not in (
        spamway.solve(LINKS, lag=1),
        spamway.replay(LINKS, best),
        spamway.check(LINKS, best),
        9,
    )
    assert spamway.check(LINKS, STAR) != spamway.check(LINKS, STAR, optimal=True)


def test_a_pickle_of_another_release_names_the_way_on():
    version = spamway.__version__.encode()
    with pytest.raises(spamway.Error, match="JSON"):
        pickle.loads(pickle.dumps(spamway.solve(LINKS)).replace(version, b"9" * len(version)))


def test_a_pool_returns_solutions():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(partial(spamway.solve, lag=1), [LINKS]) == [spamway.solve(LINKS, lag=1)]


def test_a_replay_takes_the_latency_of_a_graph_with_no_weights():
    graph = nx.path_graph(4)
    best = spamway.solve(graph, latency=2, lag=1, send_time=0.5)
    best.write("plan.json")
    for tree in (best, reopened(best), "plan.json"):
        assert spamway.replay(graph, tree).round_time == best.round_time == 19.5


def test_each_edge_has_its_latencies():
    tree = spamway.solve(np.array([[0, 3], [5, 0]]), trips=4, send_time=1).to_networkx()
    assert list(tree.edges(data=True)) == [(0, 1, {"latency": 3, "latency_back": 5})]


def test_a_notebook_shows_the_verdict_of_a_check():
    failed = spamway.check(LINKS, STAR, optimal=True)
    assert "passed=False" in repr(failed)
    assert "The tree fails" in failed._repr_html_() and "<svg" in failed._repr_html_()
    assert "<d>" not in failed._repr_html_()
    assert "The tree passes" in spamway.check(LINKS, STAR)._repr_html_()


def test_a_fanout_may_be_any_whole_number_or_infinite():
    graph = nx.complete_graph(4)
    solve = partial(spamway.solve, graph, latency=1)
    assert [solve(fanout=fanout).round_time for fanout in np.array([1, 2, np.inf])] == [6, 4, 2]
    assert spamway.check(graph, solve(fanout=1), fanout=np.inf).best.round_time == 2
