"""One thread's walk through the space of plans: the compiled state, handled from Python."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.search.annealing import anneal
from solver.search.layout import blank_state
from solver.search.model import Model, Routes
from solver.search.state import NOWHERE

_PENALTIES = (("penalty", "overloaded_steps"), ("time_penalty", "late_steps"))
# As multiples of the penalty that a search begins with.
_LEAST_PENALTY, _MOST_PENALTY = 1e-3, 1e4
_PENALTY_GAIN = 0.3


@dataclass(frozen=True)
class Found:
    """A feasible plan. Its cost includes the price of the customers that it leaves out."""

    routes: Routes
    cost: float
    left_out: int


class Chain:
    """A plan that is being annealed, and the best feasible one since it was last `set`."""

    def __init__(self, model: Model, seed: np.random.SeedSequence) -> None:
        self.model = model
        self.state = blank_state(model)
        self.run = self.state.run[0]
        self.run["random"] = seed.generate_state(1, np.uint64)[0] | np.uint64(1)
        self.steps = 0
        self._usual = {name: float(self.run[name]) for name, _ in _PENALTIES}

    @property
    def best_cost(self) -> float:
        """Infinite until a plan has been feasible."""
        return float(self.run["best_cost"])

    @property
    def feasible(self) -> bool:
        """Whether the present plan is."""
        return not self.run["overloaded"] and not self.run["late"]

    def set(self, routes: Routes, only: Sequence[int] | None = None) -> None:
        """Continue from these routes, changing `only` the trucks given."""
        state, customers = self.state, self.model.customers
        heads = state.trucks["head"]
        following = np.arange(len(state.nodes), dtype=np.uint32)
        carrier = np.full(len(state.nodes), NOWHERE)
        for truck, order in routes.items():
            following[[heads[truck], *order]] = [*order, heads[truck]]
            carrier[order] = truck
        state.nodes["next"] = following
        state.nodes["previous"][following] = np.arange(len(following))
        state.nodes["truck"] = carrier
        state.marks["locked"] = False if only is None else ~np.isin(range(len(heads)), only)
        carrier = carrier[1 : customers + 1]
        left_out = np.flatnonzero(carrier == NOWHERE) + 1
        active = np.flatnonzero((carrier == NOWHERE) | ~state.marks["locked"][carrier]) + 1
        state.left_out[: len(left_out)], self.run["left_out"] = left_out, len(left_out)
        state.active[: len(active)], self.run["active"] = active, len(active)
        state.marks["unsaved"], state.unsaved[:] = True, np.arange(len(heads))
        self.run["unsaved"], self.run["best_cost"] = len(heads), np.inf

    def mend(self, routes: Routes) -> Found:
        """These routes made feasible, with everyone inserted who fits."""
        while True:
            self.set(routes)
            self._advance(0, 0, strict=True)
            if self.feasible:
                break
            broken = self.state.trucks["broken"]
            routes = {
                at: self._lighter(order) if broken[at] else order for at, order in routes.items()
            }
        self.fill(strict=True)
        found = self.best()
        assert found is not None
        return found

    def fill(self, strict: bool) -> None:
        """Insert the customers left out, largest first; unless `strict`, even by breaking rules."""
        waiting = self.state.left_out[: self.run["left_out"]]
        sizes = np.maximum(self.model.delivery, self.model.pickup)[waiting]
        waiting[:] = waiting[np.lexsort((sizes, self.model.pins[waiting] >= 0))]
        self._advance(-len(waiting), 0, strict)
        if not strict:
            # The plans on the way were feasible only because they lacked customers.
            self.run["best_cost"] = np.inf
            self._advance(0, 0, strict)

    def walk(self, steps: int, temperature: float, aim: float | None) -> None:
        """Take some steps, then move the penalties towards a share `aim` of feasible plans.

        With no `aim` every plan is feasible, and customers are left out instead.
        """
        self._advance(steps, temperature, strict=aim is None)
        self.steps += steps
        if aim is None:
            return
        if self.model.timed and aim < 1:
            aim = math.sqrt(aim)
        for name, counter in _PENALTIES:
            shortfall = aim - 1 + int(self.run[counter]) / steps
            factor = float(self.run[name]) * math.exp(_PENALTY_GAIN * shortfall) / self._usual[name]
            self.run[name] = self._usual[name] * min(max(factor, _LEAST_PENALTY), _MOST_PENALTY)

    def relax(self) -> None:
        """Put the penalties back where they began."""
        for name, value in self._usual.items():
            self.run[name] = value

    def prefer_small_orders(self, wanted: bool) -> None:
        """Make a large order cheaper to leave out, since its room may fit two small ones."""
        total = (self.model.delivery + self.model.pickup).sum()
        self.run["size_discount"] = self.model.absence / 2 / total if wanted else 0

    def best(self) -> Found | None:
        """The best feasible plan since `set`."""
        if self.best_cost == np.inf:
            return None
        routes = self._routes(self.state.best_next)
        return Found(routes, self.best_cost, self.model.customers - sum(map(len, routes.values())))

    def current(self) -> Routes:
        """The present plan."""
        return self._routes(self.state.nodes["next"])

    def _routes(self, links: np.ndarray) -> Routes:
        following, customers = links.tolist(), self.model.customers
        routes: Routes = {}
        for truck, current in enumerate(following[customers + 1 :]):
            while current <= customers:
                routes.setdefault(truck, []).append(current)
                current = following[current]
        return routes

    def _lighter(self, order: list[int]) -> list[int]:
        """Without its last customer, or last few of a long route."""
        return order[: -1 - len(order) // 30]

    def _advance(self, steps: int, temperature: float, strict: bool) -> None:
        self.run["strict"], self.run["breach"] = strict, self.model.no_road if strict else 0
        anneal(self.state, steps, float(temperature))
