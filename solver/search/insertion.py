"""Putting removed customers back, each at its cheapest place."""

import math
from typing import Any

import numpy as np

from solver.compiling import compiled, inlined
from solver.search.clocks import time_price, with_insertion
from solver.search.pricing import load_price, price_in_full, price_route
from solver.search.state import NOWHERE, State, below, chance, link, spare_truck, touch

# The share of good places passed over, so that the same ruin can be mended in other ways.
_BLINK = 0.01
_NEAR = 20
_FEW_TRUCKS = 10
_LOOK_EVERYWHERE = 0.02


@compiled
def recreate(state: State, allowance: float) -> bool:
    """Insert the removed customers. Gives up, with False, once that costs over `allowance`."""
    run, nodes = state.run[0], state.nodes
    _sort_removed(state)
    for position in range(run.removed_count):
        if allowance < 0 and not run.thorough:
            return False
        customer = run.removed[position]
        price = absence_price(run, nodes[customer]) if run.strict else np.inf
        after = _best_place(state, customer, price if run.thorough else min(price, allowance))
        if after == NOWHERE:
            allowance -= price
            continue
        index = nodes[after].truck
        touch(state, index)
        link(nodes, customer, nodes[after].next)
        link(nodes, after, customer)
        before = state.trucks[index].cost
        price_route(state, index)
        allowance -= state.trucks[index].cost - before
    return allowance >= 0


@inlined
def absence_price(run: Any, node: Any) -> float:
    """What it costs to leave this customer out. One that is pinned goes last."""
    weight = 16.0 if node.pin >= 0 else 1.0
    return weight * run.absence - run.size_discount * (node.delivery + node.pickup)


@inlined
def _sort_removed(state: State) -> None:
    """By one of several rules, drawn anew each step."""
    run = state.run[0]
    rule = below(run, 13 if run.left_out else 11)
    for position in range(run.removed_count):
        customer = run.removed[position]
        node = state.nodes[customer]
        if rule < 4:
            key = chance(run)
        elif rule < 8:
            key = -max(node.delivery, node.pickup)
        elif rule < 10:
            key = -state.towards[0, customer]
        elif rule < 11:
            key = state.towards[0, customer]
        else:
            key = max(node.delivery, node.pickup)
        slot = position
        while slot > 0 and run.keys[slot - 1] > key:
            run.keys[slot], run.removed[slot] = run.keys[slot - 1], run.removed[slot - 1]
            slot -= 1
        run.keys[slot], run.removed[slot] = key, customer


@inlined
def _best_place(state: State, customer: int, price: float) -> int:
    """The node to insert after, if that costs less than `price`; else NOWHERE."""
    run, nodes = state.run[0], state.nodes
    new, place = nodes[customer], NOWHERE
    run.insertions += 1
    touched = run.touched_count
    spares = touched + len(state.kinds)
    everywhere = run.used <= _FEW_TRUCKS or chance(run) < _LOOK_EVERYWHERE
    everywhere &= len(state.trucks) <= 4 * _FEW_TRUCKS or run.used > _FEW_TRUCKS
    others = len(state.trucks) if everywhere else min(_NEAR, state.neighbours.shape[1])
    for candidate in range(1 if new.pin >= 0 else spares + others):
        if new.pin >= 0:
            index = new.pin
        elif candidate < touched:
            index = run.touched[candidate]
        elif candidate < spares:
            index = spare_truck(state, candidate - touched)
        elif everywhere:
            index = candidate - spares if state.trucks[candidate - spares].size else NOWHERE
        else:
            index = nodes[state.neighbours[customer, candidate - spares]].truck
        if index == NOWHERE:
            continue
        mark, truck = state.marks[index], state.trucks[index]
        if mark.seen == run.insertions or mark.locked:
            continue
        mark.seen = run.insertions
        overflow = max(truck.delivery + new.delivery, truck.pickup + new.pickup) - truck.capacity
        overflow = max(overflow, 0.0)
        # What the insertion adds at the least, before any detour.
        floor = truck.fixed + truck.per_unit * truck.length + load_price(run, overflow) - truck.cost
        if run.thorough or run.risky or run.timed:
            price, place = _scan_in_full(state, truck, customer, overflow, floor, price, place)
        elif floor < price:
            price, place = _scan(state, truck, customer, overflow, floor, price, place)
    return place


@inlined
def _scan(
    state: State, truck: Any, customer: int, overflow: float, floor: float, price: float, place: int
) -> tuple[float, int]:
    """The better of (`price`, `place`) and the best place on this truck, by loads alone."""
    run, nodes, new = state.run[0], state.nodes, state.nodes[customer]
    after = truck.head
    for _ in range(truck.size + 1):
        node = nodes[after]
        added = floor + truck.per_unit * _detour(state, node, customer)
        if added < price:
            excess = _peak_with(truck, node, new) - truck.limit - overflow
            if excess > 0:
                extra = load_price(run, excess)
                if run.lassos:
                    room = min(extra, price - added) / truck.per_unit
                    spoke = _spoke_with(state, truck, customer, after, truck.limit + overflow, room)
                    extra = min(extra, truck.per_unit * spoke)
                added += extra
            if added < price and (chance(run) > _BLINK or place == NOWHERE):
                price, place = added, after
        after = node.next
    return price, place


@compiled
def _scan_in_full(
    state: State, truck: Any, customer: int, overflow: float, floor: float, price: float, place: int
) -> tuple[float, int]:
    """The same under all rules. Each place is priced in full unless a shortcut rules it out."""
    run, nodes, new = state.run[0], state.nodes, state.nodes[customer]
    if run.risky:
        returns = truck.pickup + new.pickup
        variance = truck.variance + state.details[customer].variance
        variance += run.common_variance * returns * returns
        short = returns + run.safety * math.sqrt(variance) - truck.capacity
        floor += load_price(run, max(short, overflow)) - load_price(run, overflow)
    if floor >= price and not run.thorough:
        return price, place
    after = truck.head
    for _ in range(truck.size + 1):
        node, following = nodes[after], nodes[after].next
        added = floor + truck.per_unit * _detour(state, node, customer)
        if run.timed and added < price:
            added += time_price(run, truck, with_insertion(state, after, customer))[0]
        if added < price or run.thorough:
            excess = _peak_with(truck, node, new) - truck.limit - overflow
            if run.thorough or run.risky or (excess > 0 and run.lassos):
                link(nodes, after, customer)
                link(nodes, customer, following)
                cost = price_in_full(state, truck, truck.size + 1, truck.cost + price)[0]
                added = cost - truck.cost if cost < truck.cost + price else np.inf
                link(nodes, after, following)
            else:
                added += load_price(run, excess)
            blink = 5 * _BLINK if run.thorough else _BLINK
            if added < price and (chance(run) > blink or place == NOWHERE):
                price, place = added, after
        after = following
    return price, place


@inlined
def _detour(state: State, node: Any, customer: int) -> float:
    onward = state.distance[customer, state.nodes[node.next].site]
    return np.float64(state.towards[customer, node.site]) + onward - node.leg


@inlined
def _peak_with(truck: Any, node: Any, new: Any) -> float:
    """The cycle's highest mixed load with `new` inserted after `node`."""
    # An order with no delivery cannot make a leg mixed before it, nor one with no pickup after it.
    before = node.peak_before if new.delivery > 0 else min(node.peak_before, truck.peak)
    after = node.peak_after if new.pickup > 0 else min(node.peak_after, truck.peak)
    return max(before + new.delivery, after + new.pickup)


@inlined
def _spoke_with(
    state: State, truck: Any, customer: int, after: int, limit: float, room: float
) -> float:
    """What the spoke would add with `customer` inserted, or infinity once that passes `room`.

    The peak between a node and the insertion is bounded from the stored peaks, so the spoke may
    come out too long, never too short.
    """
    nodes, distance = state.nodes, state.distance
    new, anchor = nodes[customer], nodes[after]
    last = new.site if anchor.next == truck.head else nodes[nodes[truck.head].previous].site
    extra, homeward, postponed = 0.0, 0.0, 0.0
    current, behind = truck.head, 0
    passed = False
    for _ in range(truck.size):
        if current == after:
            current, passed = customer, True
            peak = anchor.peak_after + new.pickup
        else:
            current = anchor.next if current == customer else nodes[current].next
            if passed:
                peak = nodes[current].peak_after + new.pickup
            else:
                between = min(max(nodes[current].peak_after, anchor.load), anchor.peak_before)
                peak = max(between + new.delivery, anchor.peak_after + new.pickup)
        node = nodes[current]
        homeward += distance[node.site, behind]
        behind = node.site
        if node.pickup > 0:
            if peak - postponed <= limit:
                break
            postponed += node.pickup
            extra = homeward + distance[last, node.site] - distance[last, 0]
            if extra >= room:
                return np.inf
    return extra
