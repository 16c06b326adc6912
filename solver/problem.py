"""What is to be planned: a depot, customers, trucks and the distances between places."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache

import numpy as np

from solver.distances import geometry
from solver.distances.layout import schematic
from solver.distances.matrix import Matrix
from solver.errors import InputError, Issue
from solver.fleet import LARGEST_QUANTITY, LATEST_MINUTE, Vehicle, check_names, space_in
from solver.units import Units
from solver.wording import clock, listing

MOST_CUSTOMERS = 10_000
DEFAULT_DETOUR = 1.3
DEFAULT_SPEED = 50.0


@dataclass(frozen=True)
class Customer:
    """A place with an order. The depot is one too, with no quantities.

    A visit must start between `opens` and `closes`, in minutes after midnight, and takes `service`
    minutes plus `service_per_unit` for each unit handled. `spread` is the coefficient of variation
    of the pickup, where it differs from the day's.
    """

    id: str
    delivery: float = 0
    pickup: float = 0
    _: KW_ONLY
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    opens: float | None = None
    closes: float | None = None
    service: float = 0
    service_per_unit: float = 0
    spread: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"A customer's id must be text that is not empty, not {self.id!r}.")
        ranges = {
            "delivery": (self.delivery, 0, LARGEST_QUANTITY),
            "pickup": (self.pickup, 0, LARGEST_QUANTITY),
            "latitude": (self.lat, -90, 90),
            "longitude": (self.lon, -180, 180),
            "x": (self.x, -1e12, 1e12),
            "y": (self.y, -1e12, 1e12),
            "opening time": (self.opens, 0, LATEST_MINUTE),
            "closing time": (self.closes, 0, LATEST_MINUTE),
            "service time": (self.service, 0, LATEST_MINUTE),
            "service time for a unit": (self.service_per_unit, 0, LATEST_MINUTE),
            "spread": (self.spread, 0, 5),
        }
        for what, (value, low, high) in ranges.items():
            if value is not None and not low <= value <= high:
                wanted = (
                    "0 or more" if value < low == 0 else f"a number from {low:,.0f} to {high:,.0f}"
                )
                message = f"the {what} is {value:g}. Enter {wanted}."
                raise InputError(Issue(message, subject=self.label))
        if self.opens is not None and self.closes is not None and self.closes < self.opens:
            message = (
                f"it closes ({clock(self.closes)}) before it opens ({clock(self.opens)}). "
                "Correct the times; write an hour after midnight as 25:00."
            )
            raise InputError(Issue(message, subject=self.label))

    @property
    def label(self) -> str:
        """What a planner calls this customer."""
        return self.name or self.id

    @property
    def has_order(self) -> bool:
        """Whether there is anything to deliver or collect."""
        return self.delivery > 0 or self.pickup > 0


@dataclass(frozen=True)
class Problem:
    """One day's planning problem. Change it with `dataclasses.replace`, which checks it again.

    `working_space` is an amount (15) or a share of each truck ("10%"). Without a `matrix`,
    distances come from the coordinates; `detour` stretches those from latitude and longitude.
    Driving times are `durations`, in minutes, or else come from `speed`: km/h, or the distances'
    own unit an hour where that is not known.
    `out_of_service` names trucks of the fleet that cannot drive today.
    `notes` say what was assumed on reading the files, and `warnings` what looks wrong in them.
    """

    depot: Customer
    customers: tuple[Customer, ...]
    fleet: tuple[Vehicle, ...]
    _: KW_ONLY
    working_space: float | str = 0
    matrix: Matrix | None = None
    detour: float = DEFAULT_DETOUR
    durations: Matrix | None = None
    speed: float | None = None
    out_of_service: tuple[str, ...] = ()
    name: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "fleet", tuple(self.fleet))
        if len(self.customers) > MOST_CUSTOMERS:
            raise InputError(
                f"There are {len(self.customers):,} customers, and the limit is "
                f"{MOST_CUSTOMERS:,}. Plan one day or one region at a time."
            )
        if repeated := [name for name, times in Counter(self.ids).items() if times > 1]:
            raise InputError(f"The id {listing(repeated)} is used twice. Give each place its own.")
        if self.depot.has_order:
            raise InputError(f"The depot ({self.depot.label}) cannot have an order. Set it to 0.")
        object.__setattr__(self, "out_of_service", tuple(dict.fromkeys(self.out_of_service)))
        if not any(self.available(kind) != 0 for kind in self.fleet):
            raise InputError("There are no trucks. Give at least one.")
        check_names(self.fleet)
        space_in(self.working_space, 1)
        if not 1 <= self.detour <= 10:
            raise InputError(f"The detour factor is {self.detour:g}. Enter a number from 1 to 10.")
        self._check_times()
        if self.matrix is not None:
            self.matrix.positions(self.ids)
        elif self.map_kind == "schematic":
            lost = [p.label for p in self.places if None in (p.lat, p.lon) and None in (p.x, p.y)]
            raise InputError(
                f"There are no coordinates for {listing(lost) or 'some places'}. Give every place "
                "lat and lon, or every place x and y, or add a distance matrix."
            )

    def _check_times(self) -> None:
        if self.speed is not None and not 0 < self.speed < math.inf:
            raise InputError(f"The speed is {self.speed:g}. Enter a number above 0.")
        if self.durations is not None:
            self.durations.positions(self.ids)
        elif self.speed is None and not self.unit and self.has_time_rules:
            message = (
                "There are opening hours, shifts or hourly costs, but the unit of distance is not "
                "known. Give an average speed in that unit an hour, or a table of driving times."
            )
            raise InputError(Issue(message, needs="speed", option="--speed or --durations"))

    @cached_property
    def places(self) -> tuple[Customer, ...]:
        """The depot, then the customers: the order of every array here."""
        return (self.depot, *self.customers)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """The id of each place."""
        return tuple(place.id for place in self.places)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each id's position in `places`."""
        return {name: position for position, name in enumerate(self.ids)}

    def customer(self, id: str) -> Customer:
        """The place with this id."""
        if id not in self.index:
            raise InputError(f'There is no customer "{id}". Use an id from the customer file.')
        return self.places[self.index[id]]

    def vehicle(self, truck: str) -> Vehicle | None:
        """The kind of the truck with this name, or `None` if the fleet has no such truck."""
        if truck in self.out_of_service:
            return None
        return next((kind for kind in self.fleet if kind.has(truck)), None)

    def available(self, kind: Vehicle) -> int | None:
        """How many trucks of this kind can drive today; `None` for as many as are needed."""
        if kind.count is None:
            return None
        return int(kind.count) - sum(kind.has(truck) for truck in self.out_of_service)

    def trucks(self, kind: Vehicle) -> Iterator[str]:
        """The names of the trucks of this kind that can drive today. There may be no end."""
        return (name for name in kind.names() if name not in self.out_of_service)

    @cached_property
    def map_kind(self) -> str:
        """ "geographic", "plane", or "schematic" where positions are computed from distances."""
        if all(place.lat is not None and place.lon is not None for place in self.places):
            return "geographic"
        if all(place.x is not None and place.y is not None for place in self.places):
            return "plane"
        return "schematic"

    @cached_property
    def positions(self) -> np.ndarray:
        """Where to draw each place: (lon, lat) on a geographic map, else (x, y)."""
        if self.map_kind == "geographic":
            return np.array([(place.lon, place.lat) for place in self.places], dtype=float)
        if self.map_kind == "plane":
            return np.array([(place.x, place.y) for place in self.places], dtype=float)
        return schematic(self.distances)

    @property
    def unit(self) -> str:
        """The unit of distance: "km", "m", or "" where it is not known."""
        if self.matrix is not None:
            return self.matrix.unit
        return "km" if self.map_kind == "geographic" else ""

    @property
    def estimated(self) -> bool:
        """Whether distances are straight lines times the detour factor, and not measured."""
        return self.matrix is None and self.map_kind == "geographic"

    @cached_property
    def distances(self) -> np.ndarray:
        """The distance from each place (row) to each place (column)."""
        if self.matrix is not None:
            return self.matrix.among(self.ids)
        return _straight_lines(self.positions.tobytes(), self.estimated, self.detour)

    def legs(self, ids: Sequence[str]) -> list[float]:
        """The distance from each of these places to the next, without building the whole table."""
        if self.matrix is not None:
            rows = self.matrix.positions(ids)
            return self.matrix.values[rows[:-1], rows[1:]].tolist()
        points = self.positions[[self.index[name] for name in ids]]
        lines = geometry.between(points[:-1], points[1:], self.estimated)
        return (lines * (self.detour if self.estimated else 1)).tolist()

    @cached_property
    def has_time_rules(self) -> bool:
        """Whether the clock can make a route infeasible or dearer."""
        return any(p.opens is not None or p.closes is not None for p in self.places) or any(
            kind.shift is not None or kind.cost_per_hour for kind in self.fleet
        )

    @cached_property
    def timed(self) -> bool:
        """Whether plans have times of day."""
        if self.has_time_rules or self.durations is not None or self.speed is not None:
            return True
        serviced = any(place.service or place.service_per_unit for place in self.customers)
        return bool(self.unit) and (serviced or any(k.start is not None for k in self.fleet))

    @property
    def priced(self) -> bool:
        """Whether the fleet has costs of its own; if not, cost is distance."""
        return any(k.fixed_cost or k.cost_per_km or k.cost_per_hour for k in self.fleet)

    def leg_minutes(self, ids: Sequence[str]) -> list[float]:
        """The driving time from each of these places to the next."""
        if self.durations is not None:
            rows = self.durations.positions(ids)
            return self.durations.values[rows[:-1], rows[1:]].tolist()
        return [leg * self._minutes_per_unit for leg in self.legs(ids)]

    def _minutes(self) -> np.ndarray:
        """The driving time from each place to each place."""
        if self.durations is not None:
            return self.durations.among(self.ids)
        return self.distances * self._minutes_per_unit

    @property
    def _km_per_unit(self) -> float:
        return 0.001 if self.unit == "m" else 1.0

    @property
    def _minutes_per_unit(self) -> float:
        return 60 * self._km_per_unit / (self.speed or DEFAULT_SPEED)

    def _rates(self, kind: Vehicle) -> tuple[float, float, float]:
        """What a truck of this kind costs a day, a unit of distance and a minute."""
        if not self.priced:
            return 0.0, 1.0, 0.0
        return kind.fixed_cost, kind.cost_per_km * self._km_per_unit, kind.cost_per_hour / 60

    @cached_property
    def _units(self) -> Units:
        return Units(
            [place.delivery for place in self.places],
            [place.pickup for place in self.places],
            self.fleet,
            self.working_space,
        )

    @property
    def total_delivery(self) -> float:
        """Everything to be delivered."""
        return self._units.value(sum(self._units.delivery))

    @property
    def total_pickup(self) -> float:
        """Everything to be collected."""
        return self._units.value(sum(self._units.pickup))

    @property
    def total_capacity(self) -> float:
        """What all trucks hold together; infinite if there are as many as are needed."""
        if any(kind.count is None for kind in self.fleet):
            return math.inf
        units = self._units
        return units.value(sum(units.capacity(k) * (self.available(k) or 0) for k in self.fleet))


@lru_cache(maxsize=1)
def _straight_lines(positions: bytes, geographic: bool, detour: float) -> np.ndarray:
    # Cached because editing an order makes a new Problem with the same positions.
    table = geometry.table(np.frombuffer(positions).reshape(-1, 2), geographic)
    if geographic:
        table *= detour
    table.flags.writeable = False
    return table
