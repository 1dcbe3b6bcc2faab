"""Times the installed package beside SciPy and NetworkX, on made-up networks."""

import resource
import statistics
import timeit
from collections.abc import Callable

import networkx as nx
import numpy as np
import pandas as pd
import spamway
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

DENSE_NODES = 4000
SPARSE_NODES = 100_000
SPARSE_LINKS = 1_000_000
RUNS = 7

rng = np.random.default_rng(1)


def compare(case: str, ours: Callable[[], float], theirs: Callable[[], float], rival: str) -> None:
    """Each call gives the time to the furthest node. The two take turns, so that both meet the same noise."""
    assert abs(ours() - theirs()) < 1e-6
    turns = [[timeit.timeit(call, number=1) for call in (ours, theirs)] for _ in range(RUNS)]
    own, other = map(statistics.median, zip(*turns, strict=True))
    print(f"{case}: {own:.3f} s, and {rival} {other:.3f} s, {other / own:.2f} times as long")


def furthest(network: object, **options: object) -> float:
    return spamway.solve(network, **options).round_time / 2


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def time_dense() -> None:
    # Distances on a plane, with detours. They are made row by row, so that making them sets no peak of its own.
    places = 200 * rng.random(DENSE_NODES) + 100j * rng.random(DENSE_NODES)
    array = np.zeros((DENSE_NODES, DENSE_NODES))
    for row in range(DENSE_NODES):
        detours = 1 + 0.3 * rng.random(row)
        array[row, :row] = array[:row, row] = (1 + abs(places[:row] - places[row]) * detours).round(3)

    before = peak_bytes()
    furthest(array)
    print(f"further memory: {(peak_bytes() - before) / array.nbytes:.2f} times the array")
    compare("a dense array", lambda: furthest(array), lambda: dijkstra(array, indices=0).max(), "SciPy")

    names = [f"h{node}" for node in range(DENSE_NODES)]
    labelled, named = pd.DataFrame(array, names, names), pd.DataFrame(array, columns=names)
    compare("a square frame", lambda: furthest(labelled), lambda: furthest(array), "its array")
    compare("with column names alone", lambda: furthest(named), lambda: furthest(array), "its array")


def random_links(count: int) -> pd.DataFrame:
    """A ring and random chords, with no link twice."""
    ring = np.arange(SPARSE_NODES)
    ends = np.concatenate([[ring, np.roll(ring, 1)], rng.integers(0, SPARSE_NODES, (2, count))], axis=1)
    links = pd.DataFrame(np.sort(ends, axis=0).T, columns=["source", "target"])
    links = links.query("source != target").drop_duplicates().head(count).sample(frac=1, random_state=1)
    return links.reset_index(drop=True).assign(latency=rng.uniform(1, 100, count).round(3))


def time_sparse() -> None:
    links = random_links(SPARSE_LINKS)
    named = links.assign(source="h" + links.source.astype(str), target="h" + links.target.astype(str))

    def matrix_of(sources: np.ndarray, targets: np.ndarray) -> csr_array:
        return csr_array((links.latency, (sources, targets)), shape=(SPARSE_NODES, SPARSE_NODES))

    def search(matrix: csr_array, head: int = 0) -> float:
        return dijkstra(matrix, directed=False, indices=head).max()

    def search_by_name() -> float:
        codes, names = pd.concat([named.source, named.target]).factorize()
        return search(matrix_of(*np.split(codes, 2)), names.get_loc("h0"))

    matrix = matrix_of(links.source, links.target)
    compare(
        "a frame of a million links",
        lambda: furthest(links, head=0),
        lambda: search(matrix_of(links.source, links.target)),
        "SciPy",
    )
    compare("with text labels", lambda: furthest(named, head="h0"), search_by_name, "factorize and SciPy")
    compare("a sparse matrix", lambda: furthest(matrix), lambda: search(matrix), "SciPy")


def time_graph(count: int) -> None:
    graph = nx.from_pandas_edgelist(random_links(count), edge_attr="latency")
    compare(
        f"a graph of {count} edges",
        lambda: furthest(graph, head=0),
        lambda: max(nx.single_source_dijkstra_path_length(graph, 0, weight="latency").values()),
        "NetworkX",
    )


def time_small() -> None:
    array = rng.uniform(60, 100, (10, 10))
    triples = [(a, b, float(array[a, b])) for a in range(10) for b in range(a)]
    frame = pd.DataFrame(triples, columns=["source", "target", "latency"])
    for form, network in [("an array", array), ("45 triples", triples), ("a frame", frame)]:
        times = timeit.repeat(lambda network=network: furthest(network), number=1, repeat=1001)
        print(f"10 nodes as {form}: {1000 * statistics.median(times):.2f} ms")


if __name__ == "__main__":
    time_dense()
    time_sparse()
    time_graph(200_000)
    time_graph(SPARSE_LINKS)
    time_small()
