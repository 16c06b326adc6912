"""The search's inner loop: ruin, recreate, and keep or undo."""

import math
from typing import Any

import numpy as np

from solver.compiling import compiled, entry, inlined
from solver.search.clocks import store_spans
from solver.search.insertion import absence_price, recreate
from solver.search.pricing import price_route
from solver.search.rewiring import rewire
from solver.search.ruin import draw_left_out, ruin
from solver.search.state import LATE, NOWHERE, OVERLOADED, State, below, chance

_REWIRINGS = 10


@entry
def anneal(state: State, steps: int, temperature: float) -> None:
    """Take `steps` steps. A negative number only inserts that many left-out customers."""
    run = state.run[0]
    _take_stock(state)
    filling = steps < 0
    for step in range(abs(steps)):
        # One ruin and several cheap rewirings make a step.
        for attempt in range(1 if filling else 1 + _REWIRINGS):
            seed = state.active[below(run, run.active)]
            allowance = -temperature * math.log(1.0 - chance(run))
            run.removed_count = run.touched_count = drawn = 0
            if filling:
                drawn = _draw_untried(state, -steps - step - 1)
                allowance = np.inf
            elif attempt == 0:
                drawn = draw_left_out(state) if run.left_out else 0
                ruin(state, run.removed[0] if drawn and chance(run) < 0.3 else seed)
            elif not rewire(state, seed, allowance):
                continue
            _settle(state, drawn, allowance)
        run.overloaded_steps += run.overloaded > 0
        run.late_steps += run.late > 0


@inlined
def _draw_untried(state: State, position: int) -> int:
    """Take one left-out customer from before those that have found no place."""
    run, left_out = state.run[0], state.left_out
    last = run.left_out - 1
    left_out[position], left_out[last] = left_out[last], left_out[position]
    run.removed[0], run.removed_count = left_out[last], 1
    return 1


@compiled
def _settle(state: State, drawn: int, allowance: float) -> None:
    """Complete the step, and keep it if it adds no more than `allowance`."""
    run = state.run[0]
    released = 0.0
    for position in range(run.left_out - drawn, run.left_out):
        released += absence_price(run, state.nodes[state.left_out[position]])
    allowance += released
    for position in range(run.touched_count):
        index = run.touched[position]
        price_route(state, index)
        allowance -= state.trucks[index].cost - state.kept_trucks[index].cost
    if allowance > -np.inf and recreate(state, allowance):
        run.left_out -= drawn
        run.cost -= released
        _keep(state)
    else:
        _undo(state, drawn)


@inlined
def _keep(state: State) -> None:
    run = state.run[0]
    for position in range(run.touched_count):
        index = run.touched[position]
        new, old, mark = state.trucks[index], state.kept_trucks[index], state.marks[index]
        run.cost += new.cost - old.cost
        _count_broken(run, old, -1)
        _count_broken(run, new, 1)
        run.used += int(new.size > 0) - int(old.size > 0)
        _copy_route(state.nodes, state.kept_nodes, new.head)
        state.kept_trucks[index] = new
        mark.touched = False
        if not mark.unsaved:
            mark.unsaved = True
            state.unsaved[run.unsaved] = index
            run.unsaved += 1
    for position in range(run.removed_count):
        customer = run.removed[position]
        if state.nodes[customer].truck == NOWHERE:
            state.left_out[run.left_out] = customer
            run.left_out += 1
            run.cost += absence_price(run, state.nodes[customer])
    _save_if_best(state)


@inlined
def _undo(state: State, drawn: int) -> None:
    run = state.run[0]
    for position in range(run.touched_count):
        index = run.touched[position]
        _copy_route(state.kept_nodes, state.nodes, state.trucks[index].head)
        state.trucks[index] = state.kept_trucks[index]
        state.marks[index].touched = False
        if run.timed:
            store_spans(state, state.trucks[index])
    for position in range(run.left_out - drawn, run.left_out):
        state.nodes[state.left_out[position]].truck = NOWHERE


@inlined
def _count_broken(run: Any, truck: Any, sign: int) -> None:
    run.overloaded += sign * (truck.broken & OVERLOADED > 0)
    run.late += sign * (truck.broken & LATE > 0)


@inlined
def _copy_route(source: np.ndarray, target: np.ndarray, head: int) -> None:
    current = head
    while True:
        target[current] = source[current]
        current = source[current].next
        if current == head:
            break


@inlined
def _save_if_best(state: State) -> None:
    """Only routes changed since the last best plan are copied, whatever the problem's size."""
    run = state.run[0]
    if run.overloaded or run.late or run.cost >= run.best_cost - 1e-12 * abs(run.cost):
        return
    run.best_cost = run.cost
    for position in range(run.unsaved):
        index = state.unsaved[position]
        state.marks[index].unsaved = False
        current = state.trucks[index].head
        for _ in range(state.trucks[index].size + 1):
            state.best_next[current] = state.nodes[current].next
            current = state.nodes[current].next
    run.unsaved = 0


@inlined
def _take_stock(state: State) -> None:
    """Price the whole plan afresh: Python may have changed its links or the penalties."""
    run = state.run[0]
    run.cost = 0.0
    run.used = run.overloaded = run.late = run.overloaded_steps = run.late_steps = 0
    for index in range(len(state.trucks)):
        price_route(state, index)
        truck = state.trucks[index]
        run.cost += truck.cost
        _count_broken(run, truck, 1)
        run.used += truck.size > 0
        state.kept_trucks[index] = truck
        _copy_route(state.nodes, state.kept_nodes, truck.head)
    for position in range(run.left_out):
        run.cost += absence_price(run, state.nodes[state.left_out[position]])
    _save_if_best(state)
