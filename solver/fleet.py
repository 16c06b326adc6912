"""Kinds of truck, and the names of the single trucks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from solver.errors import InputError

LARGEST_QUANTITY = 1e11
LATEST_MINUTE = 1e9


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """`count` trucks of one kind; `None` means as many as are needed.

    A truck leaves no earlier than `start`, in minutes after midnight, and is back within `shift`
    minutes of leaving. `fixed_cost` is paid for each truck that drives.
    """

    capacity: float
    count: int | None = None
    name: str = "Truck"
    start: float | None = None
    shift: float | None = None
    fixed_cost: float = 0
    cost_per_km: float = 0
    cost_per_hour: float = 0

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("A kind of truck has no name. Give it one.")
        if not 0 < self.capacity <= LARGEST_QUANTITY:
            raise InputError(
                f"The capacity of {self.name} is {self.capacity:g}. "
                f"Enter a number above 0 and up to {LARGEST_QUANTITY:,.0f}."
            )
        if self.count is not None and not (0 <= self.count <= 1e6 and self.count % 1 == 0):
            raise InputError(
                f"The number of trucks ({self.name}) is {self.count}. Enter 0, 1, 2 and so on."
            )
        for field in ("start", "shift", "fixed_cost", "cost_per_km", "cost_per_hour"):
            value = getattr(self, field)
            if value is not None and not 0 <= value <= LATEST_MINUTE:
                raise InputError(
                    f"The {field.replace('_', ' ')} of {self.name} is {value:g}. "
                    f"Enter a number from 0 to {LATEST_MINUTE:,.0f}."
                )

    def names(self) -> Iterator[str]:
        """`Van 1`, `Van 2` and so on; a named truck that is the only one of its kind is `Van`."""
        if self.count == 1 and self.name != "Truck":
            return iter([self.name])
        numbers = count(1) if self.count is None else range(1, int(self.count) + 1)
        return (f"{self.name} {number}" for number in numbers)

    def number_of(self, truck: str) -> int | None:
        """Which of this kind `truck` is, counted from 1, whether or not there are that many."""
        if truck == self.name:
            return 1
        stem, _, number = truck.rpartition(" ")
        if stem == self.name and number.isascii() and number.isdigit() and len(number) < 10:
            return int(number) or None
        return None

    def has(self, truck: str) -> bool:
        """Whether `truck` is one of `names()`."""
        number = self.number_of(truck)
        if number is None or (self.count is not None and number > self.count):
            return False
        return truck == (next(self.names()) if number == 1 else f"{self.name} {number}")


def check_names(fleet: Sequence[Vehicle]) -> None:
    """Refuse a fleet in which two trucks would go by one name."""
    for position, kind in enumerate(fleet):
        for other in fleet[:position]:
            if kind.name == other.name or kind.has(other.name) or other.has(kind.name):
                raise InputError(
                    f'The trucks "{other.name}" and "{kind.name}" cannot be told apart by name. '
                    "Rename one of them."
                )


def space_in(working_space: float | str, capacity: float) -> Fraction:
    """The working space on a truck, from an amount (15) or a share of its capacity ("10%")."""
    text = str(working_space).strip().replace(",", ".")
    try:
        value = float(text.removesuffix("%"))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf or (text.endswith("%") and value > 100):
        raise InputError(
            f'The working space "{working_space}" cannot be used. Enter a share of the truck up '
            "to 100%, such as 10%, or an amount, such as 15."
        )
    space = Fraction(str(value))
    return space * Fraction(str(float(capacity))) / 100 if text.endswith("%") else space
