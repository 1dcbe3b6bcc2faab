"""One made-up network, in each of the forms in which a researcher may hold it."""

import io
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import scipy.sparse

LABELS = {
    "from 0": lambda node: node,
    "from 1": lambda node: node + 1,
    "scattered": lambda node: 1000 - 37 * node,
    "digits": str,
    "words": lambda node: f"n{node}",
    "one word": lambda node: "gw" if node == 0 else node,
    "tuples": lambda node: divmod(node, 2),
}
FIGURES = [
    lambda rng: rng.randint(1, 4),
    lambda rng: rng.randint(5, 99),
    lambda rng: rng.randint(10, 9999) / 10,
]


def random_links(seed, label):
    """A connected network. Most are tiny, as a list and a matrix then have the same shape."""
    rng = random.Random(seed)
    size = rng.choice([2, 3, 3, 3, 3, 4, 4, 5, 9])
    pairs = {(rng.randrange(node), node) for node in range(1, size)}
    pairs |= {pair for pair in combinations(range(size), 2) if rng.random() < 0.6}
    pairs = sorted(pairs)
    if rng.random() < 0.5:
        rng.shuffle(pairs)
        pairs = [pair[:: rng.choice([1, -1])] for pair in pairs]
    figure = rng.choice(FIGURES)
    return [(label(source), label(target), figure(rng)) for source, target in pairs]


def graph_of(links):
    graph = nx.Graph()
    graph.add_weighted_edges_from(links)
    return graph


def listed(links):
    return pd.DataFrame(links, columns=["source", "target", "latency"])


def square(links, gap=np.nan):
    graph = graph_of(links)
    array = nx.to_numpy_array(graph, nonedge=float(gap))
    np.fill_diagonal(array, 0)
    return pd.DataFrame(array, *[pd.Index(graph, tupleize_cols=False)] * 2)


def saved(frame, index=True, **options):
    return pd.read_csv(io.StringIO(frame.to_csv(index=index)), **options)


def pivoted(links):
    return listed(links).pivot(index="source", columns="target", values="latency")


def in_polars(frame):
    return pl.read_csv(io.StringIO(frame.to_csv(index=False)))


def trials(links):
    """Each link three times, with its latency as the mean."""
    frame = listed(links)
    return pd.concat([frame.assign(latency=frame.latency * share) for share in (0.5, 1, 1.5)])


FORMS = {
    "triples": list,
    "lists": lambda links: [list(link) for link in links],
    "zip": lambda links: zip(*zip(*links, strict=True), strict=True),
    "graph": graph_of,
    "multigraph": lambda links: nx.MultiGraph(graph_of(links)),
    "links": listed,
    "links with no headings": pd.DataFrame,
    "links under u and v": lambda links: pd.DataFrame(links, columns=["u", "v", "ms"]),
    "links in another order": lambda links: listed(links)[["latency", "target", "source"]],
    "filtered links": lambda links: listed(links).set_axis(range(3, 3 + 2 * len(links), 2)),
    "links after a trial": lambda links: listed(links).assign(trial=1).iloc[:, [3, 0, 1, 2]],
    "links beside flags": lambda links: listed(links).assign(ok=True, loss=1.0).iloc[:, [3, 4, 0, 1, 2]],
    "saved links": lambda links: saved(listed(links), index=False),
    "saved links and index": lambda links: saved(listed(links)),
    "links as text": lambda links: listed(links).astype(str),
    "links as categories": lambda links: listed(links).astype({"source": "category", "target": "category"}),
    "nullable links": lambda links: listed(links).convert_dtypes(),
    "float32 links": lambda links: listed(links).astype({"latency": "float32"}),
    "timedeltas": lambda links: listed(links).assign(
        latency=lambda frame: pd.to_timedelta(frame.latency, "ms")
    ),
    "timedeltas in triples": lambda links: [
        (*ends, np.timedelta64(round(1000 * ms), "us")) for *ends, ms in links
    ],
    "indexed links": lambda links: listed(links).set_index(["source", "target"]),
    "series": lambda links: listed(links).set_index(["source", "target"]).latency,
    "aggregates": lambda links: trials(links)
    .groupby(["source", "target"])
    .latency.agg(["min", "mean", "max"]),
    "aggregates of a frame": lambda links: trials(links).groupby(["source", "target"]).agg(["min", "mean"]),
    "stacked": lambda links: square(links).stack(),
    "square": square,
    "square of zeros": lambda links: square(links, gap=0),
    "square of -1": lambda links: square(links, gap=-1),
    "square in another order": lambda links: square(links).iloc[:, ::-1],
    "square with column names alone": lambda links: square(links).reset_index(drop=True),
    "square with row labels alone": lambda links: square(links).set_axis(range(len(square(links))), axis=1),
    "links with a total": lambda links: pd.concat(
        [listed(links), listed(links).tail(1).set_axis(["Total"])]
    ).pipe(lambda frame: frame.assign(latency=frame.latency.where(frame.index != "Total", 0.01))),
    "links with margins": lambda links: listed(links).pivot_table(
        "latency", ["source", "target"], margins=True
    ),
    "description": lambda links: trials(links).groupby(["source", "target"]).latency.describe(),
    "square with its labels as a column": lambda links: square(links).reset_index(),
    "square with a total": lambda links: square(links).assign(Total=lambda frame: frame.sum(axis=1)),
    "square as text": lambda links: saved(square(links), index_col=0, dtype=str),
    "float32 square": lambda links: square(links).astype("float32"),
    "saved square": lambda links: saved(square(links), index_col=0),
    "saved square with no index_col": lambda links: saved(square(links)),
    "adjacency": lambda links: nx.to_pandas_adjacency(graph_of(links)),
    "pivot": pivoted,
    "pivot with no values": lambda links: listed(links).pivot(index="source", columns="target"),
    "pivot after reset_index": lambda links: pivoted(links).reset_index(),
    "pivot with no names": lambda links: pivoted(links).rename_axis(index=None, columns=None),
    "pivot with margins": lambda links: listed(links).pivot_table(
        "latency", "source", "target", margins=True
    ),
    "saved pivot": lambda links: saved(pivoted(links), index_col=0),
    "polars links": lambda links: in_polars(listed(links)),
    "polars square": lambda links: in_polars(square(links).reset_index()),
    "polars square with column names alone": lambda links: in_polars(square(links)),
    "polars pivot": lambda links: in_polars(listed(links)).pivot("target", index="source"),
}

# These forms number the nodes in the graph's order, and have no labels.
NUMBERED_FORMS = {
    "array": lambda links: square(links).to_numpy(),
    "float32 array": lambda links: square(links).to_numpy("float32"),
    "stack of arrays": lambda links: np.stack([square(links).to_numpy()] * 3),
    "frame of an array": lambda links: pd.DataFrame(square(links).to_numpy()),
    "polars frame of an array": lambda links: pl.DataFrame(square(links).to_numpy()),
    "sparse array": lambda links: nx.to_scipy_sparse_array(graph_of(links)),
    "sparse triangle": lambda links: scipy.sparse.triu(nx.to_scipy_sparse_array(graph_of(links))),
    "dict of keys": lambda links: scipy.sparse.dok_matrix(nx.to_scipy_sparse_array(graph_of(links))),
}
