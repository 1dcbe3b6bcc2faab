"""Each form of a network gives the network, and never another number."""

import io
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
import spamway
from forms import FORMS, LABELS, NUMBERED_FORMS, graph_of, listed, random_links, square

pytestmark = pytest.mark.filterwarnings("ignore::spamway.SpamwayWarning")

TRIANGLE = [(0, 1, 5), (1, 2, 5), (0, 2, 20)]
SEEDS = range(24)
# These forms have lost the names that tell a list from a matrix, so a small one may fit both. Each has the
# greatest share that may be refused. Every other form is always read.
MAY_BE_REFUSED = {
    "links with no headings": 0.3,
    "links under u and v": 0.02,
    "pivot with no names": 0.05,
    "saved pivot": 0.05,
    "polars pivot": 0.05,
}


def arrivals(solution):
    return {str(node): time for node, time in solution.to_networkx().nodes(data="request_received")}


def expected_arrivals(graph, head):
    distances = nx.single_source_dijkstra_path_length(graph, head)
    return pytest.approx({str(node): distance for node, distance in distances.items()}, rel=1e-12)


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_its_network_or_names_the_way_on(form):
    made = refused = 0
    for kind, label in LABELS.items():
        for seed in SEEDS:
            links = random_links(seed, label)
            try:
                network = FORMS[form](links)
            except (TypeError, ValueError, KeyError):
                # pandas cannot sort mixed labels, and takes a tuple for several levels.
                assert kind in ("one word", "tuples")
                continue

            made += 1
            try:
                best = spamway.solve(network, head=label(0))
            except spamway.InputError as error:
                assert form in MAY_BE_REFUSED and "help: " in str(error), (links, str(error))
                refused += 1
            else:
                assert arrivals(best) == expected_arrivals(graph_of(links), label(0)), links
    assert refused <= MAY_BE_REFUSED.get(form, 0) * made


@pytest.mark.parametrize("form", NUMBERED_FORMS)
def test_a_form_with_no_labels_gives_its_network_or_names_the_way_on(form):
    for seed in range(100):
        links = random_links(seed, int)
        try:
            best = spamway.solve(NUMBERED_FORMS[form](links))
        except spamway.InputError as error:
            assert "frame" in form and "input_format" in str(error), (links, str(error))
            best = spamway.solve(NUMBERED_FORMS[form](links), input_format="matrix")
        graph = nx.convert_node_labels_to_integers(graph_of(links))
        found = {node.removeprefix("column_"): time for node, time in arrivals(best).items()}
        assert found == expected_arrivals(graph, 0), links


def test_a_table_past_the_sample_is_its_file(command):
    rng = np.random.default_rng(0)
    names = [f"h{node}" for node in range(300)]
    matrix = pd.DataFrame(rng.integers(1, 999, (300, 300)) * (1 - np.eye(300, dtype=int)), names, names)
    with_totals = matrix.assign(Total=matrix.sum(axis=1))
    with_totals.loc["Total"] = with_totals.sum()
    foreign_total = pd.concat([matrix, matrix.sum().to_frame("Summe").T])
    triangle = matrix.where(np.triu(np.ones((300, 300), bool)))
    links = matrix.rename_axis(index="from", columns="to").stack().reset_index(name="rtt_ms")

    for frame in (with_totals, with_totals.sort_index().sort_index(axis=1), foreign_total, triangle, links):
        frame.to_csv("table.csv")
        spamway.solve(frame).write("ours.csv")
        assert Path("ours.csv").read_text() == command("plan", "table.csv", "--format", "csv")


def test_only_the_ends_make_labels():
    frame = listed(TRIANGLE).assign(ok=[True, False, True], share=[1.0, 2.0, 0.0], note=["1", "2", "0"])
    best = spamway.solve(frame[["ok", "share", "note", "source", "target", "latency"]])
    assert [(type(node), node) for node in best.critical_path] == [(int, 0), (int, 1), (int, 2)]


def test_a_number_and_its_text_are_one_node_in_a_frame_and_two_in_triples():
    frame = pd.read_csv(io.StringIO("source,target,latency\ngw,1,5\n1,2,5\n2,3,5\n"))
    assert spamway.solve(frame, relays=[1, "2"]).parents == {"1": "gw", "2": "1", "3": "2"}
    assert spamway.solve([frame, listed([(1, 2, 5), (2, 3, 5)])]).round_time == 30
    assert spamway.solve([(2, "2", 5)]).parents == {"2": 2}


@pytest.mark.parametrize(
    "rows", [[[0, 1, 2], [1, 0, 3], [2, 3, 0]], ((np.inf, 1, 2), (1, np.inf, 3), (2, 3, None))]
)
def test_rows_that_fit_two_readings_are_refused(rows):
    with pytest.raises(spamway.InputError, match="triples or a matrix"):
        spamway.solve(rows)


def test_the_user_may_settle_two_readings():
    assert spamway.solve([(0, 1, 2), (1, 0, 2), (1, 3, 0)], input_format="links").round_time == 4
    assert spamway.solve(pd.DataFrame(TRIANGLE), input_format="links").round_time == 20
    assert spamway.solve(pd.DataFrame(TRIANGLE), source=0, target=1, weight=2).round_time == 20


def test_a_stored_zero_of_a_sparse_matrix_is_a_link_and_repeats_add_up():
    matrix = scipy.sparse.coo_array(([0.0, 2, 3, 9], ([0, 1, 1, 0], [1, 2, 2, 2])), shape=(3, 3))
    assert (
        spamway.solve(matrix).round_time == 2 * scipy.sparse.csgraph.dijkstra(matrix, indices=0).max() == 10
    )


def test_a_float32_is_the_figure_that_it_prints():
    rng = np.random.default_rng(1)
    figures = np.concatenate([10 ** rng.uniform(-1, 11, 3000), rng.integers(1, 99999, 3000) / 10]).astype(
        "float32"
    )
    star = pd.DataFrame({"source": 0, "target": range(1, 6001), "latency": figures})
    edges = spamway.solve(star).to_networkx().edges(data="latency")
    assert [latency for *_, latency in edges] == pytest.approx(
        [float(str(x)) for x in figures], rel=1e-14, abs=0
    )

    link = np.float32(100.1)
    for network in (
        [(0, 1, link)],
        np.array([[0, link], [link, 0]], "float32"),
        pl.from_pandas(star[:1].assign(latency=link)),
    ):
        assert spamway.solve(network, lag=np.float32(0.1)).round_time == 200.4


def test_a_figure_may_be_any_kind_of_number():
    assert (
        spamway.solve([(0, 1, Fraction(1, 4)), (1, 2, Decimal("1.5")), (2, 3, np.int8(2))]).round_time == 7.5
    )


def test_a_timedelta_is_its_milliseconds():
    second = pd.Timedelta(seconds=1)
    frame = pd.DataFrame({"source": ["a"], "target": ["b"], "rtt_us": [second]})
    array = np.array([[0, 1], [1, 0]], "timedelta64[s]")
    polars = pl.DataFrame({"source": ["a"], "target": ["b"], "latency": [second.to_pytimedelta()]})
    for network in (frame, array, array.astype(object), polars, [("a", "b", np.timedelta64(1, "s"))]):
        best = spamway.solve(network, lag=second / 2, time_limit=second)
        assert best.round_time == 3000 and "3000 ms" in best.explain()

    with pytest.raises(spamway.InputError, match="number of µs"):
        spamway.solve(frame.assign(rtt_us=5), lag=second)
    with pytest.raises(spamway.InputError, match="unit such as ms"):
        spamway.solve([("a", "b", np.timedelta64(1, "Y"))])


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (pl.DataFrame(TRIANGLE, orient="row").lazy(), "polars.LazyFrame"),
        (pd.Series([1.0, 2.0, 3.0]), "pandas.Series of float"),
        (iter([range(3)] * 3), "list_iterator of range"),
        ({"a": {"b": 1}}, "found dict"),
    ],
)
def test_an_unknown_object_is_never_taken_for_triples(network, words):
    with pytest.raises(TypeError, match=words):
        spamway.solve(network)


def test_a_mask_picks_nodes_by_their_place_or_by_their_label():
    links = [(0, 1, 1), (0, 2, 5), (1, 3, 1), (2, 3, 5)]
    mask = np.arange(4) == 2
    by_label = pd.Series(mask).iloc[::-1]
    listed(links).to_csv("links.csv", index=False)
    for network in (links, square(links).to_numpy(), "links.csv"):
        for relays in (mask, mask.tolist(), by_label, by_label.to_dict(), pl.Series(mask)):
            assert spamway.solve(network, relays=relays).round_time == 20
        assert len(spamway.solve(network, exclude=mask).parents) == 2

    hosts = pd.DataFrame({"name": ["admin", "n1", "gw", "n2"]})
    best = spamway.solve(hosts=hosts, relays=hosts.name == "gw", fanout=2)
    assert set(best.parents.values()) == {"admin", "gw"}

    with pytest.raises(spamway.InputError, match="each of 4 nodes, found 3"):
        spamway.solve(links, relays=mask[:3])
    with pytest.raises(spamway.InputError, match="by label"):
        spamway.solve(links[::-1], relays=mask)


def test_each_node_may_have_its_own_costs():
    links = [("a", "b", 1), ("b", "c", 1), ("a", "c", 9)]
    lags = {"a": 0, "b": 100, "c": 0.5}
    for lag in (
        lags,
        {"b": 100, "c": 0.5},
        pd.Series(lags).iloc[::-1],
        np.array([0, 100, 0.5]),
        [0, 100, 0.5],
    ):
        best = spamway.solve(links, lag=lag)
        assert (best.round_time, best.parents) == (102, {"b": "a", "c": "a"})

    chain = spamway.solve(links, lag=lags, fanout={"a": 1.0, "b": np.inf}, send_time={"b": 1000})
    assert (chain.round_time, chain.parents) == (121, {"c": "a", "b": "c"})
    assert spamway.replay(links, chain).round_time == 121
    assert spamway.replay(links, chain, lag=0).round_time == 20
    with pytest.raises(spamway.InputError, match="`lag`: node 'z'"):
        spamway.solve(links, lag={"z": 1})


def test_an_undirected_tree_hangs_from_the_first_node_of_any_network():
    links = [(1, 0, 5), (0, 2, 7)]
    listed(links).to_csv("links.csv", index=False)
    after_a_trial = listed(links).assign(trial=2).iloc[:, [3, 0, 1, 2]]
    for network in ("links.csv", after_a_trial, links):
        assert str(spamway.replay(network, nx.Graph([(2, 0), (0, 1)])).head) == "1"
        assert spamway.replay(network, nx.Graph([(2, 0), (0, 1)]), head=0).round_time == 14


def test_a_tree_may_be_the_frame_of_a_solution():
    best = spamway.solve(TRIANGLE)
    best.write("plan.csv")
    frames = (
        best.to_pandas(),
        best.to_pandas().set_index("name"),
        pd.read_csv("plan.csv"),
        pl.read_csv("plan.csv"),
    )
    for tree in frames:
        assert spamway.replay(TRIANGLE, tree).parents == best.parents


def test_a_misspelt_name_to_exclude_gets_a_warning():
    with pytest.warns(spamway.SpamwayWarning, match="names `n22`"):
        assert set(spamway.solve(hosts=["admin", "n[1-3]"], exclude=["n1", "n22"]).parents) == {"n2", "n3"}


def test_a_level_above_the_headings_keeps_its_unit():
    links = listed([("a", "b", 5000), ("b", "c", 7000), ("a", "c", 9000)]).rename(
        columns={"latency": "rtt_us"}
    )
    aggregates = links.groupby(["source", "target"]).agg({"rtt_us": ["count", "mean", "max"]})
    pivot = links.pivot(index="source", columns="target")
    for frame in (aggregates, aggregates.reset_index(), pivot, pivot.reset_index()):
        with pytest.warns(spamway.SpamwayWarning, match="suggests round trips"):
            assert "Round time 18000 µs" in spamway.solve(frame).explain()
    assert spamway.solve(aggregates, weight=("rtt_us", "count")).round_time == 2


def test_what_cannot_be_told_is_refused_with_the_way_on():
    links = [("a", "b", 5), ("b", "c", 7), ("a", "c", 20), ("c", "a", 20), ("b", "a", 5)]
    margins = {"values": "latency", "index": "source", "columns": "target", "margins": True}
    for network, words in [
        (listed(links).pivot_table(**margins, aggfunc="min", margins_name="Overall"), "drop its row"),
        (listed(links).pivot_table(**margins).stack().dropna(), "drop the totals"),
        (listed(links).assign(loss=0).pivot(index="source", columns="target"), "select one"),
        (np.array(TRIANGLE * 2), 'input_format="links"'),
        (
            [listed(links).rename(columns={"latency": f"rtt_{unit}"}) for unit in ("ms", "us")],
            "network 1 of the list",
        ),
    ]:
        with pytest.raises(spamway.InputError, match=words):
            spamway.solve(network)

    with pytest.raises(spamway.InputError, match="sort_index"):
        spamway.solve(square(links).reset_index(drop=True).sort_values("c"), input_format="matrix")
    for mask in (np.array([1, 0, 1]), {0: 1, 1: 0}, pd.array([True, None, False])):
        with pytest.raises(spamway.InputError, match="astype"):
            spamway.solve(TRIANGLE, relays=mask)


def test_the_rows_of_an_array_may_be_links():
    for array in (np.array(TRIANGLE, float), listed(TRIANGLE).to_records(index=False)):
        best = spamway.solve(array, input_format="links")
        assert (best.round_time, repr(best.critical_path)) == (20, "[0, 1, 2]")


def test_an_index_may_have_the_names_of_hosts_or_of_nodes():
    sites = pd.Series(["east", "east", "west"], ["h1", "h2", "h3"], name="site")
    for hosts in (sites, sites.to_frame()):
        assert spamway.solve([("east", "west", 5)], hosts=hosts).parents == {"h2": "h1", "h3": "h1"}
    assert spamway.solve([("a", "b", 1)], nodes=pd.DataFrame({"lag": [3]}, ["b"])).round_time == 5
