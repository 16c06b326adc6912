"""Short tours that ignore loads. Nothing here is compiled, so a first plan never has to wait."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

EXACT_UP_TO = 15
_MOST_TRIED = 300

Allowed = Callable[[np.ndarray], bool]


def shortest_tour(distance: np.ndarray, exact_up_to: int = EXACT_UP_TO) -> np.ndarray:
    """An order of the nodes 1 to n on a round trip from node 0: the shortest, if n is small."""
    if len(distance) - 1 <= max(exact_up_to, 2):
        return _held_karp(distance)
    return shorten(distance, nearest_neighbours(distance))


def tour_length(distance: np.ndarray, order: np.ndarray) -> float:
    """The length of the round trip from node 0 through `order`."""
    way = np.concatenate([[0], order, [0]]).astype(int)
    return float(distance[way[:-1], way[1:]].sum())


def nearest_neighbours(distance: np.ndarray) -> np.ndarray:
    """The nodes 1 to n, each the nearest to the one before."""
    visited = np.zeros(len(distance))
    order = [0]
    for _ in range(len(distance) - 1):
        visited[order[-1]] = np.inf
        order.append(int((distance[order[-1]] + visited).argmin()))
    return np.array(order[1:], dtype=int)


def shorten(distance: np.ndarray, order: np.ndarray, allowed: Allowed | None = None) -> np.ndarray:
    """Reverse and move strings (2-opt and or-opt) for as long as an allowed move helps."""
    way = np.concatenate([[0], order, [0]]).astype(int)
    tolerance = 1e-9 * tour_length(distance, order)
    # Moves are priced for a window of starts at a time, which keeps long tours affordable.
    window = max(4, 4000 // len(way))
    windows = range(1, len(way) - 1, window)
    idle, turn = 0, 0
    while idle < len(windows):
        first = windows[turn % len(windows)]
        starts = np.arange(first, min(first + window, len(way) - 1))
        moves = _moves(distance, way, starts, tolerance)
        better = next((move for move in moves if allowed is None or allowed(move[1:-1])), None)
        if better is None:
            idle, turn = idle + 1, turn + 1
        else:
            way, idle = better, 0
    return way[1:-1]


def _moves(
    distance: np.ndarray, way: np.ndarray, starts: np.ndarray, tolerance: float
) -> Iterator[np.ndarray]:
    """Shorter ways that change a string beginning at one of `starts`, shortest first."""
    legs = distance[way[:-1], way[1:]]
    # What it adds to drive the way backwards up to each position.
    against = np.concatenate([[0], (distance[way[1:], way[:-1]] - legs).cumsum()])
    start, other = starts[:, None], np.arange(len(legs))[None, :]
    changes = np.empty((4, len(starts), len(legs)))
    reversal = distance[way[start - 1], way[other]] + distance[way[start], way[other + 1]]
    reversal += against[other] - against[start] - legs[start - 1] - legs[other]
    changes[0] = np.where(other > start, reversal, 0)
    entering = distance[way[other], way[start]] - legs[other] - legs[start - 1]
    for size in (1, 2, 3):
        end = np.minimum(start + size - 1, len(legs) - 1)
        moved = entering + distance[way[end], way[other + 1]]
        moved += distance[way[start - 1], way[end + 1]] - legs[end]
        changes[size] = np.where((other < start - 1) | (other > end), moved, 0)
    helpful = np.flatnonzero(changes < -tolerance)
    for move in helpful[np.argsort(changes.ravel()[helpful], kind="stable")[:_MOST_TRIED]]:
        size, row, to = (int(part) for part in np.unravel_index(move, changes.shape))
        at = int(starts[row])
        if size == 0:
            yield np.concatenate([way[:at], way[to : at - 1 : -1], way[to + 1 :]])
        else:
            beyond = min(at + size, len(legs))
            rest = np.concatenate([way[:at], way[beyond:]])
            yield np.insert(rest, to + 1 if to < at else to + 1 - (beyond - at), way[at:beyond])


def _held_karp(distance: np.ndarray) -> np.ndarray:
    size = len(distance) - 1
    if size == 0:
        return np.zeros(0, dtype=int)
    among, bits = distance[1:, 1:], 1 << np.arange(size)
    paths = np.full((1 << size, size), np.inf)
    paths[bits, range(size)] = distance[0, 1:]
    for subsets, lasts in _layers(size):
        paths[subsets, lasts] = (paths[subsets ^ bits[lasts]] + among.T[lasts]).min(axis=1)
    order, subset, onward = [], (1 << size) - 1, distance[1:, 0]
    while subset:
        last = int((paths[subset] + onward).argmin())
        order.append(last + 1)
        subset, onward = subset ^ (1 << last), among[:, last]
    return np.array(order[::-1])


@cache
def _layers(size: int) -> list[tuple[np.ndarray, np.ndarray]]:
    """Every pair of a subset and one of its members, grouped by the subset's size from 2 up."""
    subsets, members = np.nonzero(np.arange(1 << size)[:, None] >> np.arange(size) & 1)
    sizes = np.bitwise_count(subsets)
    return [(subsets[sizes == count], members[sizes == count]) for count in range(2, size + 1)]
