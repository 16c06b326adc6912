"""Dynamic programming over subsets of customers, compiled.

Customer `i` is bit `i` of a subset and node `i + 1` of the distance table. A lasso is a round trip
along its spoke plus a cycle from its junction, and the loads in that cycle depend only on the
cycle's own customers. So the best lasso over a set is a minimum over spoke sets and junctions.
"""

from typing import NamedTuple

import numpy as np

from solver.compiling import compiled, entry


class Tables(NamedTuple):
    """What is known about every subset. `loops` and `paths` are filled as they are needed."""

    distance: np.ndarray
    delivery: np.ndarray  # [subset]
    pickup: np.ndarray  # [subset]
    highest: np.ndarray  # [subset] the highest load that any order could reach
    first: np.ndarray  # [subset] its lowest member
    spokes: np.ndarray  # [subset, junction] out through the subset and back
    tours: np.ndarray  # [subset, root] the shortest cycle, loads ignored
    loops: np.ndarray  # [subset, root] the shortest feasible cycle, or NaN
    paths: np.ndarray  # [subset, last] working memory


@entry
def fill_paths(tables: Tables, legs: np.ndarray, root: int, loop: int, limit: int) -> None:
    """Set `paths[part, last]` to the shortest way from `root` through each part of `loop`.

    No leg may carry a mixed load above `limit`, when the truck starts with the loop's deliveries.
    """
    paths, first = tables.paths, tables.first
    part = loop & -loop
    while part:
        full, empty = tables.delivery[loop] - tables.delivery[part], tables.pickup[part]
        fits = full == 0 or empty == 0 or full + empty <= limit
        members = part
        while members:
            last = first[members]
            members &= members - 1
            earlier = others = part ^ (1 << last)
            best = legs[root, last + 1] if fits and not earlier else np.inf
            while fits and others:
                best = min(best, paths[earlier, first[others]] + legs[first[others] + 1, last + 1])
                others &= others - 1
            paths[part, last] = best
        part = (part - loop) & loop


@compiled
def _loop(tables: Tables, loop: int, root: int, limit: int) -> float:
    if tables.highest[loop] <= limit:
        return tables.tours[loop, root]
    if np.isnan(tables.loops[loop, root]):
        fill_paths(tables, tables.distance, root, loop, limit)
        best, members = np.inf, loop
        while members:
            last = tables.first[members]
            members &= members - 1
            best = min(best, tables.paths[loop, last] + tables.distance[last + 1, root])
        tables.loops[loop, root] = best
    return tables.loops[loop, root]


@entry
def price_routes(
    tables: Tables,
    subsets: np.ndarray,
    limit: int,
    lassos: bool,
    costs: np.ndarray,
    ways: np.ndarray,
) -> None:
    """For each of `subsets` set the cheapest route's cost, and its (spoke set, junction node)."""
    for subset in subsets:
        best = _loop(tables, subset, 0, limit)
        ways[subset, 0] = ways[subset, 1] = 0
        spoke = subset & -subset if lassos else subset
        while spoke != subset:
            loop, members = subset ^ spoke, spoke
            while members:
                root = tables.first[members] + 1
                members &= members - 1
                out_and_back = tables.spokes[spoke, root - 1]
                if out_and_back + tables.tours[loop, root] < best:
                    cost = out_and_back + _loop(tables, loop, root, limit)
                    if cost < best * (1 - 1e-12):
                        best, ways[subset, 0], ways[subset, 1] = cost, spoke, root
            spoke = (spoke - subset) & subset
        costs[subset] = best


@entry
def add_truck(before: np.ndarray, costs: np.ndarray, after: np.ndarray, taken: np.ndarray) -> None:
    """Given the cost of serving each subset so far, set it with one more truck, and its share."""
    for subset in range(len(before)):
        best, choice, share = before[subset], 0, subset
        while share:
            cost = before[subset ^ share] + costs[share]
            if cost < best * (1 - 1e-12):
                best, choice = cost, share
            share = (share - 1) & subset
        after[subset], taken[subset] = best, choice
