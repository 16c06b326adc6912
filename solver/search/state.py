"""What the compiled search works on.

Routes are circular linked lists. Nodes 1 to n are customers, and each truck has one more node,
its `head`, that stands for the depot. A node's figures describe the leg that leaves it. Loads are
whole numbers held in floats.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.compiling import inlined

NOWHERE = -1
NO_LOAD = -1e18
MOST_REMOVED = 128

NODE = np.dtype(
    [
        ("next", "u4"),
        ("previous", "u4"),
        ("site", "u4"),  # its row in the distance table
        ("truck", "i4"),
        ("leg", "f4"),
        ("pin", "i4"),  # the only truck it may ride on
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("peak_before", "f8"),  # the highest load up to here with pickups aboard
        ("peak_after", "f8"),  # the highest load from here on with deliveries aboard
        ("load", "f8"),
    ],
    align=True,
)

# Read only with times or uncertain returns, and kept apart so that NODE fits a cache line.
DETAIL = np.dtype(
    [
        ("opens", "f8"),
        ("closes", "f8"),
        ("service", "f8"),
        ("service_per_unit", "f8"),
        ("variance", "f8"),  # of its pickup, on its own
        ("until", "f8", 4),
        ("onward", "f8", 4),
    ],
    align=True,
)

OVERLOADED, LATE = 1, 2

TRUCK = np.dtype(
    [
        ("head", "u4"),
        ("kind", "u4"),
        ("size", "i4"),
        ("capacity", "f8"),
        ("limit", "f8"),  # capacity less the working space
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("peak", "f8"),  # the highest mixed load, driven as a cycle
        ("length", "f8"),  # the distance, driven as a cycle
        ("cost", "f8"),  # with its spoke and its penalties
        ("broken", "i8"),  # OVERLOADED, LATE or both
        ("variance", "f8"),
        ("fixed", "f8"),
        ("per_unit", "f8"),
        ("per_minute", "f8"),
        ("start", "f8"),
        ("end", "f8"),
        ("shift", "f8"),
    ],
    align=True,
)

# Bookkeeping on trucks that a rejected step does not undo.
MARK = np.dtype(
    [
        ("touched", "?"),  # changed in this step
        ("unsaved", "?"),  # changed since the best plan was saved
        ("locked", "?"),  # another thread has it
        ("seen", "i8"),  # the last insertion that looked at it
    ],
    align=True,
)

KIND = np.dtype([("first", "i8"), ("end", "i8"), ("spare", "i8")], align=True)

RUN = np.dtype(
    [
        ("random", "u8"),
        ("customers", "i8"),
        ("lassos", "?"),
        ("thorough", "?"),  # price every insertion and every spoke in full
        ("strict", "?"),  # leave customers out rather than overload a truck
        ("timed", "?"),
        ("risky", "?"),  # returns are uncertain
        ("allowed_risk", "f8"),
        ("safety", "f8"),  # the standard deviations of room that this takes on one leg
        ("common_variance", "f8"),  # of the factor that all returns share
        ("penalty", "f8"),  # for a unit of overload
        ("time_penalty", "f8"),  # for a minute late
        ("breach", "f8"),  # for breaking a rule at all
        ("tie_break", "f8"),  # the token part of each truck's fixed cost
        ("absence", "f8"),  # the price of leaving a customer out
        ("size_discount", "f8"),  # off that price, for each unit of the order
        ("no_road", "f8"),
        ("cost", "f8"),
        ("overloaded", "i8"),
        ("late", "i8"),
        ("used", "i8"),
        ("best_cost", "f8"),
        ("overloaded_steps", "i8"),
        ("late_steps", "i8"),
        ("insertions", "i8"),
        ("left_out", "i8"),
        ("active", "i8"),
        ("unsaved", "i8"),
        ("removed_count", "i8"),
        ("touched_count", "i8"),
        ("removed", "u4", MOST_REMOVED),
        ("keys", "f8", MOST_REMOVED),
        ("touched", "u4", 2 * MOST_REMOVED),
        ("cuts", "u4", MOST_REMOVED),  # the node before each removed string
    ],
    align=True,
)


class State(NamedTuple):
    """One thread's plan. A step edits `nodes` and `trucks`; the `kept` arrays can undo it."""

    run: Any
    nodes: np.ndarray
    kept_nodes: np.ndarray
    details: np.ndarray
    trucks: np.ndarray
    kept_trucks: np.ndarray
    marks: np.ndarray
    kinds: np.ndarray
    distance: np.ndarray
    towards: np.ndarray  # `distance` transposed, so that both directions read along a row
    minutes: np.ndarray
    neighbours: np.ndarray
    active: np.ndarray  # the customers that this thread may start a step from
    left_out: np.ndarray
    unsaved: np.ndarray
    best_next: np.ndarray


@inlined
def chance(run: Any) -> float:
    """Uniform in [0, 1), by xorshift64*."""
    bits = run.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    run.random = bits
    return np.int64((bits * np.uint64(2685821657736338717)) >> np.uint64(11)) * 2.0**-53


@inlined
def below(run: Any, end: float) -> int:
    """A whole number from 0 up to, but not including, `end`."""
    return int(chance(run) * end)


@inlined
def touch(state: State, truck: int) -> None:
    """Note that this step changes the truck."""
    run = state.run[0]
    if not state.marks[truck].touched:
        state.marks[truck].touched = True
        run.touched[run.touched_count] = truck
        run.touched_count += 1


@inlined
def link(nodes: np.ndarray, first: int, second: int) -> None:
    """Drive from `first` straight to `second`."""
    nodes[first].next = second
    nodes[second].previous = first


@inlined
def spare_truck(state: State, kind: int) -> int:
    """An empty truck of this kind, or NOWHERE."""
    group = state.kinds[kind]
    truck = group.spare
    for _ in range(group.end - group.first):
        if state.trucks[truck].size == 0 and not state.marks[truck].locked:
            group.spare = truck
            return truck
        truck = truck + 1 if truck + 1 < group.end else group.first
    return NOWHERE
