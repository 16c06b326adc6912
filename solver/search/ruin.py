"""Taking strings of neighbouring customers off their routes.

After Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
problems", with the routes sometimes rejoined in a new way at the gaps.
"""

from solver.compiling import compiled, inlined
from solver.search.rewiring import reverse, swap_tails
from solver.search.state import NOWHERE, State, below, chance, link, spare_truck, touch

_MEAN_REMOVED = 12.0
_LONGEST_STRING = 10.0
_MOST_RETRIED = 8
# The chance of each of these in a step.
_SECOND_STRING = 0.1
_STOP_SPARING = 0.1
_TRADE_TAILS = 0.1
_TURN_ROUND = 0.05


@compiled
def ruin(state: State, seed: int) -> None:
    """Remove one string from each of a few routes near `seed`."""
    run, nodes = state.run[0], state.nodes
    longest = min(_LONGEST_STRING, max((run.customers - run.left_out) / max(run.used, 1), 2.0))
    strings = 1 + below(run, min(4 * _MEAN_REMOVED / (1 + longest) - 1, 8))
    cuts = 0
    for rank in range(-1, state.neighbours.shape[1]):
        customer = seed if rank < 0 else state.neighbours[seed, rank]
        index = nodes[customer].truck
        if index == NOWHERE or state.marks[index].locked:
            continue
        # A second string from one route lets a long route trade customers with itself.
        if state.marks[index].touched and (cuts > 1 or chance(run) > _SECOND_STRING):
            continue
        touch(state, index)
        truck = state.trucks[index]
        # A truck's fixed cost is saved only when its last customer goes.
        dear = truck.fixed > run.tie_break
        whole = cuts == 0 and dear and truck.size <= 40 and chance(run) < 0.02
        length = truck.size if whole else 1 + below(run, min(truck.size, longest))
        run.cuts[cuts] = _remove_string(state, customer, length)
        cuts += 1
        if cuts == strings:
            break
    if cuts:
        _rejoin(state, cuts)


@inlined
def _remove_string(state: State, customer: int, length: int) -> int:
    """Remove a string around `customer`, at times sparing its middle. Returns the node before."""
    run, nodes = state.run[0], state.nodes
    truck = state.trucks[nodes[customer].truck]
    spared = 0
    if 1 < length < truck.size and chance(run) < 0.5:
        spared = 1
        while length + spared < truck.size and chance(run) > _STOP_SPARING:
            spared += 1
    first = last = customer
    backward = below(run, length + spared)
    for grown in range(length + spared - 1):
        at_start, at_end = nodes[first].previous == truck.head, nodes[last].next == truck.head
        if at_end or (grown < backward and not at_start):
            first = nodes[first].previous
        else:
            last = nodes[last].next
    cut = nodes[first].previous
    spared_from = 1 + below(run, length - 1)
    for position in range(length + spared):
        node = nodes[first]
        if not spared_from <= position < spared_from + spared:
            link(nodes, node.previous, node.next)
            node.truck = NOWHERE
            run.removed[run.removed_count] = first
            run.removed_count += 1
        first = node.next
    truck.size -= length
    return cut


@inlined
def _rejoin(state: State, cuts: int) -> None:
    """Sometimes turn a route round, or trade tails or trucks, before the gaps are filled."""
    run, nodes = state.run[0], state.nodes
    first, second = run.cuts[0], run.cuts[below(run, cuts - 1) + 1 if cuts > 1 else 0]
    if nodes[first].truck == NOWHERE:
        return
    one, other = state.trucks[nodes[first].truck], state.trucks[nodes[second].truck]
    draw = chance(run)
    if draw < _TRADE_TAILS:
        if one.head != other.head:
            if chance(run) < 0.5:
                second = nodes[second].next
                reverse(nodes, other.head, other.head)
            swap_tails(nodes, one.head, first, other.head, second)
    elif draw < _TRADE_TAILS + _TURN_ROUND:
        reverse(nodes, one.head, one.head)
    elif draw < _TRADE_TAILS + _TURN_ROUND + 0.02:
        if run.lassos:
            reverse(nodes, first, one.head)
    elif draw < _TRADE_TAILS + _TURN_ROUND + 0.03:
        _move_to_spare(state, one.head, first)
    elif draw < _TRADE_TAILS + _TURN_ROUND + 0.1 and len(state.kinds) > 1:
        if one.kind != other.kind:
            swap_tails(nodes, one.head, one.head, other.head, other.head)
        else:
            _move_to_spare(state, one.head, one.head)


@compiled
def _move_to_spare(state: State, head: int, cut: int) -> None:
    index = spare_truck(state, below(state.run[0], len(state.kinds)))
    if index != NOWHERE and not state.marks[index].touched:
        touch(state, index)
        swap_tails(state.nodes, head, cut, state.trucks[index].head, state.trucks[index].head)


@inlined
def draw_left_out(state: State) -> int:
    """Move some left-out customers to the end of their list and among the removed; how many."""
    run, left_out = state.run[0], state.left_out
    drawn = min(run.left_out, 1 + below(run, _MOST_RETRIED))
    for taken in range(drawn):
        end = run.left_out - 1 - taken
        pick = below(run, end + 1)
        left_out[pick], left_out[end] = left_out[end], left_out[pick]
        run.removed[run.removed_count] = left_out[end]
        run.removed_count += 1
    return drawn
