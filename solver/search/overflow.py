"""An estimate of the chance that uncertain returns overflow a route.

It only guides the search. What is reported, and what a service level is confirmed by, is simulated.
"""

import math
from typing import Any

from solver.compiling import compiled, inlined
from solver.search.state import State

# Beyond this many standard deviations of room a leg is taken as safe.
_SAFE = 4.5


@compiled
def excess_risk(state: State, truck: Any, size: int, spoke: int, to_deliver: float) -> float:
    """About how much more room the linked route needs to be safe enough; 0 if it is.

    The returns aboard are taken as one gamma variable. A day counts at the last leg of each run
    of overflowing legs, which is an upper bound that is close when peaks are few.
    """
    run, nodes, details = state.run[0], state.nodes, state.details
    aboard = own = everything = everything_own = 0.0
    risk = worst = 0.0
    current = truck.head
    for position in range(size):
        current = nodes[current].next
        node = nodes[current]
        to_deliver -= node.delivery
        everything += node.pickup
        everything_own += details[current].variance
        if position < spoke:
            continue
        aboard += node.pickup
        own += details[current].variance
        deviation = math.sqrt(own + run.common_variance * aboard * aboard)
        room = truck.capacity - to_deliver
        if to_deliver == 0 or room - aboard >= _SAFE * deviation:
            continue
        worst = max(worst, aboard + run.safety * deviation - room)
        following = nodes[node.next]
        overshoot = 0.45 * deviation
        relief = following.delivery - following.pickup - overshoot
        noise = math.sqrt(details[node.next].variance + overshoot * overshoot)
        risk += _beyond(aboard, deviation, room) * _tail(-relief / noise)
    deviation = math.sqrt(everything_own + run.common_variance * everything * everything)
    if truck.capacity - everything < _SAFE * deviation:
        risk += _beyond(everything, deviation, truck.capacity)
        worst = max(worst, everything + run.safety * deviation - truck.capacity)
    if risk <= run.allowed_risk:
        return 0.0
    return max(worst, 0.5 * deviation * math.log(risk / run.allowed_risk))


@inlined
def _beyond(mean: float, deviation: float, room: float) -> float:
    """A gamma variable's chance of passing `room`, by Wilson and Hilferty's cube root."""
    if deviation == 0 or room <= 0:
        return 1.0
    third = deviation / (3 * mean)
    return _tail(((room / mean) ** (1 / 3) - 1) / third + third)


@inlined
def _tail(deviations: float) -> float:
    return 0.5 * math.erfc(deviations * 0.5**0.5)
