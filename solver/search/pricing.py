"""What a route costs. A new rule or cost goes in `price_in_full`; all else is a shortcut to it."""

from typing import Any

import numpy as np

from solver.compiling import compiled, inlined
from solver.search.clocks import lasso_span, store_spans, time_price
from solver.search.overflow import excess_risk
from solver.search.state import LATE, NO_LOAD, OVERLOADED, State


@compiled
def price_route(state: State, index: int) -> None:
    """Recompute a truck's figures, and its nodes', from its links."""
    run, truck = state.run[0], state.trucks[index]
    misplaced = _measure(state, truck, index)
    overflow = max(max(truck.delivery, truck.pickup) - truck.capacity, 0.0)
    overload = max(truck.peak - truck.limit, overflow)
    needs_spoke = run.lassos and overload > overflow
    cycle = truck.fixed + truck.per_unit * truck.length
    cost, broken = cycle + load_price(run, overload), OVERLOADED * (overload > 0)
    if run.timed:
        price, late = time_price(run, truck, store_spans(state, truck))
        cost, broken = cost + price, broken | LATE * late
    if run.risky:
        truck.variance = _variance(state, truck)
    if truck.size == 0:
        cost, broken = 0.0, 0
    elif run.thorough or run.risky or (needs_spoke and run.timed):
        cost, broken = price_in_full(state, truck, truck.size, np.inf)
    elif needs_spoke:
        spoke = _spoke_extra(state, truck, truck.limit + overflow)
        as_lasso = cycle + truck.per_unit * spoke + load_price(run, overflow)
        if as_lasso < cost:
            cost, broken = as_lasso, OVERLOADED * (overflow > 0 or spoke >= run.no_road)
    if truck.length >= run.no_road and not run.thorough:
        broken |= OVERLOADED
    truck.cost, truck.broken = np.inf if misplaced else cost, broken


@inlined
def load_price(run: Any, overload: float) -> float:
    """The penalty for an overload."""
    return run.penalty * overload + run.breach if overload > 0 else 0.0


@compiled
def price_in_full(state: State, truck: Any, size: int, ceiling: float) -> tuple[float, int]:
    """The linked route's cost with its best spoke, if under `ceiling`, and the rules it breaks.

    It reads links only, so a customer can be linked in for a trial and taken out again.
    """
    run, nodes, distance = state.run[0], state.nodes, state.distance
    outward, delivery, pickup = _totals(state, truck, size)
    overflow = max(max(delivery, pickup) - truck.capacity, 0.0)
    to_postpone = _surplus(state, truck, size, delivery, truck.limit + overflow)
    last, junction = nodes[nodes[truck.head].previous].site, nodes[truck.head]
    best, broken = ceiling, OVERLOADED
    homeward = postponed = 0.0
    for spoke in range(size if run.lassos else 1):
        if spoke:
            behind, junction = junction.site, nodes[junction.next]
            homeward += distance[junction.site, behind]
            postponed += junction.pickup
            if postponed < to_postpone:
                continue
        length = outward + homeward + distance[last, junction.site]
        cost = truck.fixed + truck.per_unit * length
        if cost + load_price(run, overflow) >= best:
            if run.thorough:
                continue
            break
        overload = overflow + max(to_postpone - postponed, 0.0)
        if run.risky:
            overload = max(overload, excess_risk(state, truck, size, spoke, delivery))
        cost += load_price(run, overload)
        flags = OVERLOADED * (overload > 0 or length >= run.no_road)
        if run.timed and cost < best:
            price, late = time_price(run, truck, lasso_span(state, truck, size, spoke))
            cost, flags = cost + price, flags | LATE * late
        if cost < best:
            best, broken = cost, flags
        if overload == overflow and not run.thorough:
            break
    return best, broken


@inlined
def _totals(state: State, truck: Any, size: int) -> tuple[float, float, float]:
    """The distance to the last customer, the deliveries and the pickups."""
    outward = delivery = pickup = 0.0
    node = state.nodes[truck.head]
    for _ in range(size):
        behind, node = node.site, state.nodes[node.next]
        outward += state.distance[behind, node.site]
        delivery += node.delivery
        pickup += node.pickup
    return outward, delivery, pickup


@inlined
def _surplus(state: State, truck: Any, size: int, to_deliver: float, limit: float) -> float:
    """The pickups that must wait for the way home, as in `spokes.shortest_spoke`."""
    surplus = collected = 0.0
    node = state.nodes[truck.head]
    for _ in range(size):
        node = state.nodes[node.next]
        to_deliver -= node.delivery
        collected += node.pickup
        if to_deliver > 0:
            surplus = max(surplus, collected - max(limit - to_deliver, 0.0))
    return surplus


@inlined
def _variance(state: State, truck: Any) -> float:
    variance, current = 0.0, truck.head
    for _ in range(truck.size):
        current = state.nodes[current].next
        variance += state.details[current].variance
    return variance


@inlined
def _measure(state: State, truck: Any, index: int) -> bool:
    """Walk the route as a cycle. Returns whether it carries a customer pinned elsewhere."""
    nodes, head = state.nodes, truck.head
    size, length, delivered, collected = 0, 0.0, 0.0, 0.0
    peak = NO_LOAD
    misplaced = False
    node = nodes[head]
    # Loads are counted from the start load, which is not known until the walk ends.
    while True:
        delivered += node.delivery
        collected += node.pickup
        node.load = collected - delivered
        if collected > 0:
            peak = max(peak, node.load)
        node.peak_before = peak
        node.truck = index
        misplaced |= node.pin >= 0 and node.pin != index
        following = nodes[node.next]
        node.leg = state.distance[node.site, following.site]
        length += node.leg
        if node.next == head:
            break
        node = following
        size += 1
    truck.size, truck.length, truck.delivery, truck.pickup = size, length, delivered, collected
    peak = mixed_peak = NO_LOAD
    to_deliver = 0.0
    for _ in range(size + 1):
        node.load += delivered
        node.peak_before += delivered
        if to_deliver > 0:
            peak = max(peak, node.load)
            mixed_peak = max(mixed_peak, node.peak_before)
        node.peak_after = peak
        to_deliver += node.delivery
        node = nodes[node.previous]
    truck.peak = mixed_peak
    return misplaced


@inlined
def _spoke_extra(state: State, truck: Any, limit: float) -> float:
    """What the shortest feasible spoke adds to the cycle's distance."""
    nodes, distance = state.nodes, state.distance
    last = nodes[nodes[truck.head].previous]
    extra = homeward = postponed = 0.0
    node = nodes[truck.head]
    for _ in range(truck.size):
        behind, node = node.site, nodes[node.next]
        homeward += distance[node.site, behind]
        # The first leg with returns aboard follows the first customer in the loop that has any.
        if node.pickup > 0:
            if node.peak_after - postponed <= limit:
                break
            postponed += node.pickup
            extra = homeward + distance[last.site, node.site] - last.leg
    return extra
