"""The problems that are measured on: public files, and random days of any size."""

import csv
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from solver import Customer, Problem, Vehicle, read_problem

FOLDER = Path(os.environ.get("LASSO_BENCHMARK_DATA") or Path(__file__).parents[2] / "shared/data")


@dataclass(frozen=True)
class Case:
    """A public file, and its best-known distance in the file's own unit where there is one."""

    group: str
    path: Path
    best_known: float | None = None
    capacity: float | None = None

    def problem(self, working_space: str = "0") -> Problem:
        """The file, read."""
        return read_problem(self.path, capacity=self.capacity, working_space=working_space)


def cases(group: str) -> list[Case]:
    """The files of "returns", or of one of the folders under bench/."""
    if not FOLDER.is_dir():
        sys.exit(f"{FOLDER} is missing. Set LASSO_BENCHMARK_DATA; see docs/benchmarks.md.")
    if group == "returns":
        rows = _rows(FOLDER / "returns/capacities.csv")
        return [Case(group, FOLDER / group / r["file"], None, float(r["capacity"])) for r in rows]
    return [
        Case(group, FOLDER / "bench" / r["file"], float(r["best_known"]) * float(r["divisor"]))
        for r in _rows(FOLDER / "bench/best_known.csv")
        if r["file"].startswith(f"{group}/")
    ]


def random_day(customers: int, stops_a_truck: int = 15, seed: int = 0) -> Problem:
    """Shops scattered round a depot, with returns about as large as deliveries."""
    random = np.random.default_rng(seed)
    offsets = random.uniform(-0.5, 0.5, (customers, 2)).round(5).tolist()
    orders = random.integers(1, 20, (customers, 2)).tolist()
    shops = (
        Customer(str(number), *order, name=f"Shop {number}", lat=62 + north, lon=8 + 2 * east)
        for number, (order, (north, east)) in enumerate(zip(orders, offsets, strict=True), 1)
    )
    fleet = (Vehicle(capacity=10 * stops_a_truck),)
    return Problem(Customer("depot", lat=62, lon=8), tuple(shops), fleet, working_space="10%")


def write_day(folder: Path, customers: int) -> Path:
    """A random day as a CSV file, for trucks of 150."""
    path, places = folder / f"day-{customers}.csv", random_day(customers).places
    rows = "".join(
        f"{p.id},{p.name},{p.delivery},{p.pickup},{p.lat:.5f},{p.lon:.5f}\n" for p in places
    )
    path.write_text("id,name,delivery,pickup,lat,lon\n" + rows)
    return path


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
