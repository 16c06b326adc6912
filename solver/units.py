"""Quantities as whole numbers, so that three times 0.1 fits 0.3."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from solver.fleet import Vehicle, space_in

# Sums of units must stay exact in a float64, which the search uses for loads.
_LARGEST_SUM = 2**52
_MOST_DECIMALS = 9


class Units:
    """A problem's quantities times the least power of ten that makes them all whole."""

    def __init__(
        self,
        deliveries: Sequence[float],
        pickups: Sequence[float],
        fleet: Sequence[Vehicle],
        working_space: float | str,
    ) -> None:
        capacities = [kind.capacity for kind in fleet]
        written = {value: _as_written(value) for value in {*deliveries, *pickups, *capacities}}
        decimals = max(-int(value.as_tuple().exponent) for value in written.values())
        largest = sum(deliveries) + sum(pickups) + max(capacities)
        room = int(math.log10(_LARGEST_SUM / largest))
        self.scale: int = 10 ** max(0, min(decimals, _MOST_DECIMALS, room))
        # Beyond that precision orders round up and trucks down, so no overload is ever hidden.
        self.delivery = [math.ceil(written[value] * self.scale) for value in deliveries]
        self.pickup = [math.ceil(written[value] * self.scale) for value in pickups]
        self._capacity = {value: math.floor(written[value] * self.scale) for value in capacities}
        self._mixed = {
            value: max(Fraction(0), whole - space_in(working_space, value) * self.scale)
            for value, whole in self._capacity.items()
        }

    def capacity(self, kind: Vehicle) -> int:
        """The most that a truck of this kind holds."""
        return self._capacity[kind.capacity]

    def mixed_limit(self, kind: Vehicle) -> int:
        """The most that it holds with both deliveries and pickups aboard."""
        return math.floor(self._mixed[kind.capacity])

    def working_space(self, kind: Vehicle) -> float:
        """The room it keeps free with both aboard, in the planner's units."""
        return float((self.capacity(kind) - self._mixed[kind.capacity]) / self.scale)

    def past_mixed_limit(self, kind: Vehicle, load: int) -> float:
        """How far a mixed load reaches into the working space, in the planner's units."""
        return float((load - self._mixed[kind.capacity]) / self.scale)

    def value(self, units: int) -> float:
        """Units back as the planner's quantity."""
        return units // self.scale if units % self.scale == 0 else units / self.scale


def _as_written(value: float) -> Decimal:
    # Fourteen digits drop the noise of a spreadsheet's arithmetic, as in 0.30000000000000004.
    return Decimal(f"{value:.14g}").normalize()
