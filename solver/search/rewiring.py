"""Moves that keep every customer on a route and change a few links: 2-opt, 2-opt* and or-opt."""

import numpy as np

from solver.compiling import compiled, inlined
from solver.search.state import NOWHERE, State, below, link, touch

_NEAR = 8
_LONGEST_MOVED = 12


@compiled
def reverse(nodes: np.ndarray, before: int, after: int) -> None:
    """Turn round the customers between two nodes of a route."""
    first, last = nodes[before].next, nodes[after].previous
    if first == after:
        return
    current = first
    while current != after:
        node = nodes[current]
        current = node.next
        node.next, node.previous = node.previous, node.next
    link(nodes, before, last)
    link(nodes, first, after)


@compiled
def swap_tails(nodes: np.ndarray, head: int, cut: int, other_head: int, other_cut: int) -> None:
    """Trade what follows `cut` on one route for what follows `other_cut` on another."""
    first, last = nodes[cut].next, nodes[head].previous
    other_first, other_last = nodes[other_cut].next, nodes[other_head].previous
    if other_first == other_head:
        link(nodes, cut, head)
    else:
        link(nodes, cut, other_first)
        link(nodes, other_last, head)
    if first == head:
        link(nodes, other_cut, other_head)
    else:
        link(nodes, other_cut, first)
        link(nodes, last, other_head)


@compiled
def rewire(state: State, customer: int, allowance: float) -> bool:
    """Make `customer` adjacent to a neighbour, if the new links add less than `allowance`.

    The links alone are only a filter: the caller prices the touched routes in full.
    """
    run, nodes = state.run[0], state.nodes
    near = min(_NEAR, state.neighbours.shape[1])
    if nodes[customer].truck == NOWHERE or near == 0:
        return False
    other = state.neighbours[customer, below(run, near)]
    index, other_index = nodes[customer].truck, nodes[other].truck
    if other_index == NOWHERE or state.marks[other_index].locked:
        return False
    if below(run, 2):
        done = _move_string(state, customer, other, allowance)
    elif index == other_index:
        done = _two_opt(state, customer, other, allowance)
    else:
        done = _cross(state, customer, other, allowance)
    if done:
        touch(state, index)
        touch(state, other_index)
    return done


@inlined
def _way(state: State, start: int, end: int) -> float:
    return state.distance[state.nodes[start].site, state.nodes[end].site]


@inlined
def _two_opt(state: State, first: int, second: int, allowance: float) -> bool:
    nodes = state.nodes
    head = state.trucks[nodes[first].truck].head
    if below(state.run[0], 2):
        first, second = nodes[first].previous, nodes[second].previous
    first_next, second_next = nodes[first].next, nodes[second].next
    if first_next == second or second_next == first:
        return False
    added = _way(state, first, second) + _way(state, first_next, second_next)
    if added - nodes[first].leg - nodes[second].leg >= allowance:
        return False
    current = head
    while current != first and current != second:
        current = nodes[current].next
    reverse(nodes, current, second_next if current == first else first_next)
    return True


@inlined
def _cross(state: State, first: int, second: int, allowance: float) -> bool:
    nodes = state.nodes
    head, other_head = state.trucks[nodes[first].truck].head, state.trucks[nodes[second].truck].head
    turned = below(state.run[0], 2) == 1
    # The second route is cut between `second` and `rest`.
    rest = nodes[second].next if turned else nodes[second].previous
    added = _way(state, first, second) + _way(state, rest, nodes[first].next)
    if added - nodes[first].leg - _way(state, rest, second) >= allowance:
        return False
    if turned:
        reverse(nodes, other_head, other_head)
    swap_tails(nodes, head, first, other_head, rest)
    return True


@inlined
def _move_string(state: State, first: int, after: int, allowance: float) -> bool:
    """Move a string that starts or ends at `first` to just after `after`."""
    run, nodes = state.run[0], state.nodes
    turned = below(run, 2) == 1
    last = first
    for _ in range(1 + below(run, _LONGEST_MOVED)):
        last = nodes[last].previous if turned else nodes[last].next
        if nodes[last].site == 0 or last == after:
            return False
    start, end = (last, first) if turned else (first, last)
    before, beyond, following = nodes[start].previous, nodes[end].next, nodes[after].next
    if before == after:
        return False
    added = _way(state, before, beyond) + _way(state, after, first) + _way(state, last, following)
    if added - nodes[before].leg - nodes[end].leg - nodes[after].leg >= allowance:
        return False
    link(nodes, before, beyond)
    link(nodes, after, start)
    link(nodes, end, following)
    if turned:
        reverse(nodes, after, following)
    return True
