"""The options that the commands share, and what they turn into."""

import csv
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import click

from solver.errors import InputError
from solver.files.history import read_history
from solver.files.plan_reading import read_routes
from solver.files.reading import read_problem
from solver.files.source import Source
from solver.files.times import read_time
from solver.methods.fisher_jaikumar import ROUTINGS
from solver.methods.seeds import SEED_RULES
from solver.methods.single_truck import NEXT_CUSTOMER_RULES
from solver.options import METHODS, Settings
from solver.problem import DEFAULT_DETOUR, Problem
from solver.risk.days import Uncertainty

Given = dict[str, Any]
Decorator = Callable[[Any], Any]


def _option(name: str, value: Any, help: str, **more: Any) -> Decorator:
    """`value` is a tuple of choices, a type, or the placeholder of a text."""
    if isinstance(value, tuple):
        return click.option(name, type=click.Choice(value), help=help, **more)
    if isinstance(value, str):
        return click.option(name, metavar=value, help=help, **more)
    return click.option(name, type=value, help=help, **more)


def _group(*options: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


problem_options = _group(
    click.argument("file"),
    _option("--matrix", "FILE", "Distances, from row to column."),
    _option("--depot", "ID|LAT,LON", "The depot's row, or its coordinates."),
    _option("--capacity", float, "What a truck holds."),
    _option("--vehicles", int, "The most trucks.  [default: as many as needed]"),
    _option("--fleet", "FILE", "Kinds of truck: name, capacity, count."),
    _option("--out-of-service", "TRUCK", "A truck that cannot drive today.", multiple=True),
    _option("--working-space", "10%|15", "Room kept free with both kinds aboard.", default="0"),
    _option(
        "--detour", float, "Road km for a straight km.  [default: 1.3]", default=DEFAULT_DETOUR
    ),
    _option("--roads", "URL|FILE", "An OSRM server, or an .osm.pbf map."),
    _option("--durations", "FILE", "Driving times, from row to column."),
    _option("--speed", float, "Average km/h, without driving times.  [default: 50]"),
    _option("--start", "6:00", "When the trucks may leave."),
    _option("--shift", "8:00", "The longest time a truck may be out."),
    _option("--also", "FILE", "More customers.", multiple=True),
    _option("--orders", "FILE", "Today's order lines, by customer id."),
    _option("--sheet", "NAME", "The sheet of FILE to read."),
    _option("--column", "ROLE=HEADER", "Which column is which; add with A+B.", multiple=True),
    _option("--where", "HEADER=VALUE", "Keep only these rows.", multiple=True),
    _option("--same", "NAME=ID", "A customer's other name in a matrix or orders.", multiple=True),
    _option("--decimal", (".", ","), "The decimal mark, where the file does not show it."),
    _option("--clock", ("hhmm", "minutes", "hours"), "What bare numbers for times are."),
    _option("--encoding", "NAME", "The code page of text files, such as cp1250."),
    _option("--distance-unit", ("km", "m"), "The unit of --matrix."),
    _option("--duration-unit", ("seconds", "minutes", "hours"), "The unit of --durations."),
)
method_options = _group(
    _option("--shape", ("lasso", "cycle"), "Whether lassos are allowed.", default="lasso"),
    _option("--method", METHODS, "[default: search]", default="search"),
    _option("--seeds", "ID,ID", "Customers that each get a truck of their own."),
    _option("--seed-rule", SEED_RULES, "How other seeds are chosen.", default="farthest"),
    _option("--routing", ROUTINGS, "How fisher-jaikumar routes a cluster.", default="exact"),
    _option("--next-customer", NEXT_CUSTOMER_RULES, "The rule of construction.", default="nearest"),
    _option("--seconds", float, "The time limit.  [default: 1 for 20 customers, up to 30]"),
    _option("--iterations", int, "A limit that gives the same plan every time."),
    _option("--threads", int, "[default: every core]"),
    _option("--from", "PLAN.json", "A plan to start from."),
    _option("--keep", ("order", "trucks", "nothing"), "What must stay of it.", default="nothing"),
    _option("--pin", "ID=TRUCK", "Hold a customer on a truck.", multiple=True),
    _option("--freeze", "TRUCK", "Leave this truck's route as it is in --from.", multiple=True),
)
risk_options = _group(
    _option("--spread", "25%", "How much a customer's returns vary.  [default: 25%]"),
    _option("--common-spread", "10%", "How much all returns vary together."),
    _option("--history", "FILE", "Past returns to replay: a row a customer, a column a day."),
    _option("--days", int, "The days to simulate.  [default: 10000]", default=10_000),
)
seed_option = _option("--random-seed", int, "[default: 0]", default=0)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, and nothing else.")


def problem_from(given: Given) -> Problem:
    """The problem that the options describe, roads apart."""

    def source(path: str | None, unit: str | None = None) -> Source | None:
        shared = {name: given[name] for name in ("decimal", "encoding", "clock")}
        return None if path is None else Source(path, unit=unit, **shared)

    if given["roads"] and (given["matrix"] or given["durations"] or given["speed"]):
        raise InputError(
            "--roads gives distances and times. Leave out --matrix, --durations and --speed."
        )
    columns: dict[str, str] = {}
    for role, header in pairs(given["column"], "--column", first=True):
        role = role.casefold().replace("-", "_")
        role = {"returns": "pickup", "latitude": "lat", "longitude": "lon"}.get(role, role)
        columns[role] = f"{columns[role]}+{header}" if role in columns else header
    problem = read_problem(
        [each for path in (given["file"], *given["also"]) if (each := source(path))],
        matrix=source(given["matrix"], given["distance_unit"]),
        durations=source(given["durations"], given["duration_unit"]),
        fleet=source(given["fleet"]),
        orders=source(given["orders"]),
        columns=columns,
        where=dict(pairs(given["where"], "--where", first=True)),
        aliases=dict(pairs(given["same"], "--same")),
        **{
            n: given[n]
            for n in ("depot", "capacity", "vehicles", "working_space", "detour", "speed", "sheet")
        },
    )
    times: Given = {name: read_time(given[name]) for name in ("start", "shift") if given[name]}
    for truck in given["out_of_service"]:
        if problem.vehicle(truck) is None:
            raise InputError(
                f'The fleet has no truck "{truck}". Name one as a plan does: "Truck 2".'
            )
    return replace(
        problem,
        fleet=tuple(replace(kind, **times) for kind in problem.fleet),
        out_of_service=given["out_of_service"],
    )


def settings_from(given: Given, problem: Problem) -> Settings:
    """The arguments of `solve` and `compare`."""
    start = read_routes(given["from"], problem) if given["from"] else None
    for truck in given["freeze"] if start is not None else ():
        if all(route.vehicle != truck for route in start or ()):
            raise InputError(
                f'{given["from"]} has no route for "{truck}". Freeze one of its trucks.'
            )
    return Settings(
        method=given["method"],
        seeds=ids_in(given["seeds"] or ""),
        seed_rule=given["seed_rule"],
        routing=given["routing"],
        next_customer=given["next_customer"],
        seconds=given["seconds"],
        iterations=given["iterations"],
        threads=given["threads"],
        random_seed=given["random_seed"],
        start=start,
        keep=given["keep"],
        pins=dict(pairs(given["pin"], "--pin")),
        frozen=given["freeze"],
    )


def uncertainty_from(given: Given, problem: Problem) -> Uncertainty:
    """How returns vary."""
    if given["history"] and (given["spread"] or given["common_spread"]):
        raise InputError("A history is replayed as it is. Leave out --spread and --common-spread.")
    history = read_history(given["history"], problem) if given["history"] else None
    if history and (lacking := sum(c.has_order and c.id not in history for c in problem.customers)):
        click.echo(
            f"Warning: the history lacks {lacking} of the customers; they return as planned.",
            err=True,
        )
    return Uncertainty(
        spread=share(given["spread"] or "25%", "--spread"),
        common=share(given["common_spread"] or "0", "--common-spread"),
        history=history,
        days=given["days"],
        random_seed=given["random_seed"],
    )


def share(text: str, option: str) -> float:
    """25% or 0.25; a bare 25 could only be meant as per cent."""
    try:
        value = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'{option} is "{text}". Enter a share, such as 25%.')
    return value / 100 if "%" in text or value > 2 else value


def ids_in(text: str) -> list[str]:
    """Ids between commas; one that holds a comma is put in double quotes."""
    cells = next(
        csv.reader([text.replace("\n", " ").replace("\r", " ")], skipinitialspace=True), []
    )
    return [cell.strip() for cell in cells if cell.strip()]


def pairs(texts: tuple[str, ...], option: str, first: bool = False) -> list[tuple[str, str]]:
    """Each `A=B` as a pair, split at its `first` equals sign or else its last."""
    found: list[tuple[str, str]] = []
    for text in texts:
        left, sign, right = text.partition("=") if first else text.rpartition("=")
        if not sign or not left.strip():
            raise InputError(f'{option} is "{text}". Write two things with = between them.')
        if option != "--column" and dict(found).get(left.strip(), right.strip()) != right.strip():
            raise InputError(f'{option} is given twice for "{left.strip()}". Keep one.')
        found.append((left.strip(), right.strip()))
    return found
