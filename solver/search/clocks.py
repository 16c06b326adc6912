"""Times along a route, as spans that can be joined in constant time.

After Vidal, Crainic, Gendreau and Prins, "A hybrid genetic algorithm with adaptive diversity
management for a large class of vehicle routing problems with time-windows". A truck that would be
late is put back in time, and the sum of that is the route's lateness.
"""

from typing import Any

import numpy as np

from solver.compiling import compiled, inlined
from solver.search.state import State

Span = tuple[float, float, float, float]
"""A string of visits: its least duration, its lateness, and its earliest and latest best start."""


@inlined
def join(first: Span, travel: float, second: Span) -> Span:
    """One span driven straight after the other."""
    duration, late, earliest, latest = first
    reach = duration - late + travel
    wait = max(second[2] - reach - latest, 0.0)
    warp = max(earliest + reach - second[3], 0.0)
    return (
        duration + travel + wait + second[0],
        late + warp + second[1],
        max(second[2] - reach, earliest) - wait,
        min(second[3] - reach, latest) + warp,
    )


@inlined
def call(detail: Any, handled: float) -> Span:
    """A visit that handles so many units. With none it is a pass-by, at any hour."""
    if handled == 0:
        return 0.0, 0.0, 0.0, np.inf
    return detail.service + detail.service_per_unit * handled, 0.0, detail.opens, detail.closes


@inlined
def at_depot(truck: Any) -> Span:
    """Leaving or returning."""
    return 0.0, 0.0, truck.start, truck.end


@inlined
def time_price(run: Any, truck: Any, span: Span) -> tuple[float, bool]:
    """What a whole route's time costs, penalty included, and whether it breaks a rule."""
    late = span[1] + max(span[0] - span[1] - truck.shift, 0.0)
    if late <= 1e-7:
        return truck.per_minute * span[0], False
    return truck.per_minute * span[0] + run.time_penalty * late + run.breach, True


@inlined
def with_insertion(state: State, after: int, customer: int) -> Span:
    """The cycle's span with `customer` inserted, from the spans stored by `store_spans`."""
    nodes, details, minutes = state.nodes, state.details, state.minutes
    new, following = nodes[customer], nodes[after].next
    own = call(details[customer], new.delivery + new.pickup)
    span = join(_read(details[after].until), minutes[nodes[after].site, customer], own)
    return join(span, minutes[customer, nodes[following].site], _read(details[following].onward))


@compiled
def store_spans(state: State, truck: Any) -> Span:
    """Store with each node the cycle's span until it, and from it on. Returns the whole."""
    nodes, details, minutes = state.nodes, state.details, state.minutes
    current, span = truck.head, at_depot(truck)
    _write(details[current].until, span)
    for _ in range(truck.size):
        site, current = nodes[current].site, nodes[current].next
        own = call(details[current], nodes[current].delivery + nodes[current].pickup)
        span = join(span, minutes[site, current], own)
        _write(details[current].until, span)
    whole = join(span, minutes[nodes[current].site, 0], at_depot(truck))
    current, span = truck.head, at_depot(truck)
    _write(details[current].onward, span)
    for _ in range(truck.size):
        site, current = nodes[current].site, nodes[current].previous
        own = call(details[current], nodes[current].delivery + nodes[current].pickup)
        span = join(own, minutes[current, site], span)
        _write(details[current].onward, span)
    return whole


@inlined
def lasso_span(state: State, truck: Any, size: int, spoke: int) -> Span:
    """The span of the linked route, driven with this spoke."""
    nodes, details, minutes = state.nodes, state.details, state.minutes
    span = at_depot(truck)
    current = junction = truck.head
    for position in range(size):
        site, current = nodes[current].site, nodes[current].next
        handled = nodes[current].delivery
        if position < spoke:
            junction = current
        else:
            handled += nodes[current].pickup
        span = join(span, minutes[site, current], call(details[current], handled))
    site = nodes[current].site
    for _ in range(spoke):
        span = join(span, minutes[site, junction], call(details[junction], nodes[junction].pickup))
        site, junction = junction, nodes[junction].previous
    return join(span, minutes[site, 0], at_depot(truck))


@inlined
def _read(stored: np.ndarray) -> Span:
    return stored[0], stored[1], stored[2], stored[3]


@inlined
def _write(stored: np.ndarray, span: Span) -> None:
    stored[0], stored[1], stored[2], stored[3] = span
