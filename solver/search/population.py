"""Several good plans that differ, and new plans bred from two of them."""

import numpy as np

from solver.search.chain import Found
from solver.search.model import Model, Routes


class Population:
    """Keeps the cheapest plans, except that one too like a cheaper one goes first."""

    def __init__(self, model: Model, size: int, random: np.random.Generator) -> None:
        self._model, self._size, self._random = model, size, random
        self._members: list[tuple[Found, np.ndarray]] = []

    def add(self, found: Found, least_difference: float) -> None:
        """`least_difference` is the share of customers that must have other neighbours."""
        links = np.zeros((2, self._model.customers + 1), dtype=np.int32)
        for order in found.routes.values():
            links[0, order], links[1, order] = [*order[1:], 0], [0, *order[:-1]]
        members = self._members
        members.append((found, links))
        members.sort(key=lambda member: member[0].cost)
        if len(members) > self._size:
            every = np.array([links for _, links in members])
            following = every[:, None, 0]
            apart = ((following != every[:, 0]) & (following != every[:, 1])).mean(axis=2)
            to_cheaper = np.where(np.tri(len(members), k=-1, dtype=bool), apart, np.inf).min(axis=1)
            members.pop(int(to_cheaper.argmin()) if to_cheaper.min() <= least_difference else -1)

    def child(self) -> Routes:
        """One parent's routes near a random customer, and the other's elsewhere.

        After Nagata and Kobayashi's selective route exchange. Some customers end up on no route.
        """
        model, random = self._model, self._random
        pair = random.choice(len(self._members), 2, replace=len(self._members) < 2)
        giver, taker = (self._members[at][0].routes for at in pair)
        away = model.distance[random.integers(1, model.customers + 1)]
        nearest = sorted(
            giver, key=lambda truck: away[giver[truck]].mean() + away[giver[truck]].min()
        )
        given = {at: giver[at] for at in nearest[: 1 + int(random.random() * len(nearest) / 2)]}
        inside = {customer for order in given.values() for customer in order}
        by_overlap = sorted(
            taker, key=lambda at: len(inside.intersection(taker[at])) / len(taker[at])
        )
        kept = {truck: taker[truck] for truck in by_overlap[: max(len(taker) - len(given), 0)]}
        return _merged(model, *((given, kept) if random.random() < 0.5 else (kept, given)))


def _merged(model: Model, first: Routes, second: Routes) -> Routes:
    """All of `first`, and of `second` what is left, on like trucks where its own are taken."""
    routes = dict(first)
    served = {customer for order in first.values() for customer in order}
    for truck in sorted(second, key=lambda truck: truck in first):
        order = second[truck]
        if truck in routes:
            alike = np.flatnonzero(model.kinds == model.kinds[truck]).tolist()
            truck = next((other for other in alike if other not in routes), -1)
        order = [each for each in order if each not in served and model.pins[each] in (-1, truck)]
        if order and truck >= 0:
            routes[truck] = order
    return routes
