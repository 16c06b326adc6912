"""Routes, and what `evaluate` finds on driving them."""

import math
from dataclasses import dataclass
from functools import cached_property

from solver.errors import InputError


@dataclass(frozen=True)
class Route:
    """One truck's customers in order. The first `spoke` of them are visited twice."""

    vehicle: str
    customers: tuple[str, ...]
    spoke: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        longest = max(len(self.customers) - 1, 0)
        if not 0 <= self.spoke <= longest:
            raise InputError(
                f"{self.vehicle} cannot have a spoke of {self.spoke}. Choose from 0 to {longest}."
            )

    @property
    def shape(self) -> str:
        """ "cycle", "lasso", or "path" where every customer but the last is on the spoke."""
        if self.spoke == 0:
            return "cycle"
        return "path" if self.spoke == len(self.customers) - 1 else "lasso"

    @property
    def junction(self) -> str | None:
        """The customer at which the loop starts and ends; `None` on a cycle."""
        return self.customers[self.spoke - 1] if self.spoke else None

    @property
    def stops(self) -> tuple[str, ...]:
        """The customers in driving order, those on the spoke twice."""
        return self.customers + self.customers[: self.spoke][::-1]


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One call at a customer. `part` is "out" or "home" on the spoke, else "loop".

    `load` and its two shares are what is aboard on leaving; `distance` is the leg that led here.
    Where the problem has times, the truck arrives, may wait until `start`, and then serves.
    """

    customer: str
    part: str
    delivery: float
    pickup: float
    load: float
    deliveries_aboard: float
    pickups_aboard: float
    distance: float
    arrival: float | None = None
    start: float | None = None
    departure: float | None = None

    @property
    def pass_by(self) -> bool:
        """Whether the truck only drives past."""
        return not self.delivery and not self.pickup


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule, and by how much.

    `kind` is "delivery", "pickup", "load", "working_space", "late", "shift", "no_road", "fleet" or
    "repeated". `amount` is a quantity, or minutes.
    `visit` counts the route's visits from 0; it and `customer` are `None` at the depot.
    """

    kind: str
    message: str
    amount: float = 0
    customer: str | None = None
    visit: int | None = None


@dataclass(frozen=True, kw_only=True)
class DrivenRoute(Route):
    """A route with its loads, distance, times at the depot and broken rules."""

    capacity: float
    working_space: float
    start_load: float
    distance: float
    cost: float
    visits: tuple[Visit, ...]
    violations: tuple[Violation, ...]
    leaves: float | None = None
    returns: float | None = None

    @property
    def duration(self) -> float | None:
        """Minutes from leaving the depot to being back."""
        return None if self.leaves is None or self.returns is None else self.returns - self.leaves

    @property
    def feasible(self) -> bool:
        """Whether it keeps every rule."""
        return not self.violations

    @property
    def worst_violation(self) -> float:
        """The largest amount by which a rule is broken; above 0 for every infeasible route."""
        return max((violation.amount or math.inf for violation in self.violations), default=0)

    @property
    def delivery_feasible(self) -> bool:
        """Whether its deliveries fit the truck."""
        return self._keeps("delivery")

    @property
    def pickup_feasible(self) -> bool:
        """Whether its pickups fit the truck."""
        return self._keeps("pickup")

    @property
    def load_feasible(self) -> bool:
        """Whether the load fits the truck on every leg."""
        return self._keeps("load")

    @property
    def working_space_feasible(self) -> bool:
        """Whether the working space is free on every leg with both kinds aboard."""
        return self._keeps("working_space") and not any(
            visit.deliveries_aboard and visit.pickups_aboard and visit.load > self.capacity
            for visit in self.visits
        )

    @property
    def end_load(self) -> float:
        """What it brings home."""
        return self.visits[-1].load

    @property
    def peak_load(self) -> float:
        """The most that is ever aboard."""
        return max(self.start_load, *(visit.load for visit in self.visits))

    @property
    def second_visits(self) -> int:
        """The customers at which the truck stops twice; driving past is not a stop."""
        out, home = self.visits[: self.spoke], self.visits[::-1]
        return sum(not a.pass_by and not b.pass_by for a, b in zip(out, home, strict=False))

    def _keeps(self, kind: str) -> bool:
        return all(violation.kind != kind for violation in self.violations)


@dataclass(frozen=True)
class Unserved:
    """A customer left out. `proven` says that no plan at all serves everyone."""

    customer: str
    reason: str
    proven: bool = False


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Routes as `evaluate` found them. `feasible` speaks of the routes, `unserved` of customers."""

    routes: tuple[DrivenRoute, ...]
    unserved: tuple[Unserved, ...] = ()
    proven_optimal: bool = False
    method: str = ""
    seeds: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def feasible(self) -> bool:
        """Whether every route keeps every rule."""
        return all(route.feasible for route in self.routes)

    @property
    def distance(self) -> float:
        """The distance of all routes."""
        return sum(route.distance for route in self.routes)

    @property
    def cost(self) -> float:
        """What plans are ranked by, after the number of customers unserved."""
        return sum(route.cost for route in self.routes)

    @property
    def duration(self) -> float | None:
        """The minutes of all routes, where the problem has times."""
        minutes = [route.duration for route in self.routes if route.duration is not None]
        return sum(minutes) if minutes else None

    @property
    def second_visits(self) -> int:
        """The customers at which a truck stops twice."""
        return sum(route.second_visits for route in self.routes)

    @property
    def peak_fill(self) -> float:
        """The fullest that any truck gets, as a share of its capacity."""
        return max((route.peak_load / route.capacity for route in self.routes), default=0)

    @cached_property
    def trucks(self) -> dict[str, str]:
        """The truck of each customer that is served."""
        return {name: route.vehicle for route in self.routes for name in route.customers}

    @property
    def rank(self) -> tuple[bool, int, float, int]:
        """A key that sorts the best plan first."""
        return not self.feasible, len(self.unserved), self.cost, len(self.routes)
