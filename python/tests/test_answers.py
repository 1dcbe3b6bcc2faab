"""The answers, against those of NetworkX, SciPy and the command."""

import random
import re
import runpy
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import spamway
from scipy.sparse.csgraph import dijkstra

pytestmark = pytest.mark.filterwarnings("ignore::spamway.SpamwayWarning")


def random_graph(seed):
    rng = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(rng.randint(5, 40), 4, 0.4, seed=seed)
    for *_, fields in graph.edges(data=True):
        fields["weight"] = rng.randint(1, 9999) / 100
    label = rng.choice(
        [int, str, lambda node: (node, "x"), lambda node: node + 0.5, lambda node: f"n {node},"]
    )
    return nx.relabel_nodes(graph, label)


@pytest.mark.parametrize("seed", range(40))
def test_every_form_of_a_graph_gets_the_answer_of_networkx(seed):
    graph = random_graph(seed)
    head = list(graph)[3]
    distances = nx.single_source_dijkstra_path_length(graph, head)
    matrix = pd.DataFrame(nx.to_numpy_array(graph), *[pd.Index(graph, tupleize_cols=False)] * 2)
    forms = [
        graph,
        graph.edges(data="weight"),
        graph.edges(data=True),
        nx.to_pandas_edgelist(graph),
        matrix,
        matrix.iloc[:, ::-1],
    ]
    for form in forms:
        best = spamway.solve(form, head=head)
        assert best.round_time == pytest.approx(2 * max(distances.values()))
        tree = best.to_networkx()
        assert nx.is_arborescence(tree) and set(tree) == set(graph) and best.head == head
        assert {type(node) for node in tree} == {type(head)}
        assert dict(tree.nodes(data="request_received")) == pytest.approx(distances)
    assert spamway.solve(graph, best_head=True).round_time == pytest.approx(
        2 * nx.radius(graph, weight="weight")
    )


@pytest.mark.parametrize("seed", range(20))
def test_an_array_gets_the_answer_of_scipy(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 300)
    array = rng.integers(1, 5000, (size, size)).astype([float, np.float32, np.int64, np.uint16][seed % 4])
    expected = dijkstra(array.astype(float) + array.T, indices=0).max()
    for view in (array, np.asfortranarray(array), np.repeat(array, 2, axis=1)[:, ::2]):
        assert spamway.solve(view).round_time == expected


@pytest.mark.parametrize("seed", range(10))
def test_a_spanning_tree_is_timed_as_networkx_times_it(seed):
    graph = random_graph(seed)
    tree, head = nx.minimum_spanning_tree(graph), next(iter(graph))
    expected = 2 * nx.eccentricity(tree, head, weight="weight")
    for form in (
        tree,
        nx.bfs_tree(tree, head),
        dict(nx.bfs_predecessors(tree, head)),
        spamway.replay(graph, tree),
    ):
        own = spamway.replay(graph, form)
        assert (own.round_time, own.optimal) == (pytest.approx(expected), False)
    checked = spamway.check(graph, tree, optimal=True)
    assert checked.best.optimal and checked.best.round_time == spamway.solve(graph).round_time
    assert checked.is_slower == (not checked.passed) == (checked.round_time > checked.best.round_time)


@pytest.mark.parametrize(
    ("files", "options"),
    [
        (["examples/sample2.in"], {}),
        (["examples/pings.csv"], {"round_trips": True, "best_head": True, "send_time": 40}),
        ([f"examples/fping/{day}.txt" for day in ("monday", "friday")], {"percentile": 50, "fanout": 3}),
        (["examples/regions.csv"], {"hosts": "examples/hosts.csv", "round_trips": True, "standby": True}),
        ([], {"hosts": "examples/hosts.txt", "tool": "clush"}),
    ],
)
def test_each_format_is_what_the_command_writes(command, files, options):
    args = list(files)
    for key, value in options.items():
        args += ["--" + key.replace("_", "-").replace("tool", "for")] + [str(value)] * (value is not True)
    best = spamway.solve(files or None, **options)
    assert best.round_time == float(command(*args))
    assert best.explain() == command("explain", *args)
    for name in ["plan.json", "plan.csv", "plan.svg", "plan.dot", "plan.txt"]:
        best.write(name)
        command("plan", *args, "-o", "theirs-" + name)
        assert Path(name).read_bytes() == Path("theirs-" + name).read_bytes()
    assert best._repr_svg_() == Path("plan.svg").read_text()
    assert list(best.to_pandas()) == list(pd.read_csv("plan.csv"))
    assert spamway.replay(files or None, best, **options).round_time == best.round_time


def test_a_table_is_the_same_however_pandas_read_it():
    expected = spamway.solve("examples/pings.csv").parents
    for options in [{"index_col": 0}, {}, {"index_col": 0, "dtype": str}]:
        assert spamway.solve(pd.read_csv("examples/pings.csv", skiprows=1, **options)).parents == expected


def test_python_has_every_option_of_the_command(command):
    from spamway._types import Options

    helps = "".join(command(name, "--help") for name in ["solve", "plan", "explain", "check"])
    options = {
        word.replace("-", "_") for word in re.findall(r"^ +(?:-\w, )?--([a-z-]+)", helps, re.MULTILINE)
    }
    renamed = {"for": "tool", "from": "input_format"}
    # `write` and `explain` stand for these.
    keys = {renamed.get(option, option) for option in options - {"help", "output", "format", "explain"}}
    assert keys == set(Options.__annotations__)
    assert spamway.check([(1, 2, 3)], {2: 1}, **dict.fromkeys(keys)).round_time == 6
    assert all(f"{key}: " in spamway.solve.__doc__ for key in keys)


@pytest.mark.parametrize("page", ["docs/python.md", "python/README.md"])
def test_the_code_in_the_docs_prints_what_is_shown(project, page, capsys, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    text = (project / page).read_text()
    Path("page.py").write_text("".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)))
    runpy.run_path("page.py", run_name="__main__")
    shown = "".join(re.findall(r"```text\n(.*?)```", text, re.DOTALL))
    assert shown and capsys.readouterr().out == shown
