"""Maps of customers, corridors and routes."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from dashboard.figures.canvas import Canvas
from dashboard.figures.look import (
    DELIVERY,
    FAULT,
    INK,
    NEUTRAL,
    PAPER,
    Figure,
    Trace,
    literal,
    truck_colour,
)
from solver import Corridor, DrivenRoute, Plan, Problem, Route
from solver.wording import amount

Shapes = Mapping[tuple[str, str], np.ndarray]

_FADED = 0.18
_MOST_ARROWS = 400
_MOST_LABELS = 40
_NAMES_UP_TO = 25


def plan_map(
    problem: Problem,
    plan: Plan | None,
    *,
    picked: str | None = None,
    ringed: Collection[str] = (),
    shapes: Shapes | None = None,
    shortest: Route | None = None,
) -> Figure:
    """The routes, all but `picked` faded; `shortest` is drawn dotted, and `ringed` stand out."""
    canvas = Canvas(problem)
    traces = list(_routes(canvas, plan, picked, shapes or {}))
    if shortest is not None:
        way = _legs(canvas, shortest, shapes or {})
        traces.append(
            canvas.lines(way, {"color": INK, "width": 1.5, "dash": "dot"}, name="shortest")
        )
    traces += [*_places(canvas, plan, picked), _rings(canvas, ringed, "picked", {"width": 2.5})]
    return canvas.figure(traces, _truck_labels(canvas, plan, picked))


def seeds_map(
    problem: Problem, wedges: Sequence[Corridor], seeds: Sequence[str], plan: Plan | None
) -> Figure:
    """Corridors with their farthest customers ringed, the seeds as stars, and any clusters."""
    canvas = Canvas(problem)
    suggested = [wedge.farthest for wedge in wedges if wedge.farthest not in seeds]
    traces = [
        *_wedges(canvas, wedges),
        *_routes(canvas, plan, None, {}),
        *_places(canvas, plan, None),
    ]
    traces.append(_rings(canvas, suggested, "suggestions", {"width": 1.5}))
    automatic = [seed for seed in plan.seeds if seed not in seeds] if plan else []
    for name, chosen, size in (("automatic seeds", automatic, 14), ("seeds", seeds, 20)):
        colours = [
            truck_colour(problem, plan.trucks.get(seed, "")) if plan else DELIVERY
            for seed in chosen
        ]
        marker = {
            "symbol": "star",
            "size": size if len(seeds) < 30 else 0.6 * size,
            "color": colours,
            "line": {"color": INK, "width": 1},
        }
        traces.append(canvas.markers(canvas.at(chosen), marker, name=name))
    return canvas.figure(traces, _truck_labels(canvas, plan, None))


def _legs(canvas: Canvas, route: Route, shapes: Shapes) -> list[np.ndarray]:
    depot = canvas.problem.depot.id
    names = [depot, *route.stops, depot]
    points = canvas.at(names)
    return [
        np.vstack([points[at], canvas.project(shapes[leg]), points[at + 1]])
        if leg in shapes
        else points[at : at + 2]
        for at, leg in enumerate(pairwise(names))
    ]


def _routes(
    canvas: Canvas, plan: Plan | None, picked: str | None, shapes: Shapes
) -> Iterator[Trace]:
    groups: dict[tuple[float, str], list[DrivenRoute]] = defaultdict(list)
    for route in plan.routes if plan else ():
        opacity = 1 if picked in (None, route.vehicle) else _FADED
        groups[opacity, truck_colour(canvas.problem, route.vehicle)].append(route)
    crowded = len(canvas.points) > _MOST_ARROWS
    width = 1.2 if crowded else 2
    for (opacity, colour), routes in sorted(groups.items()):
        loops, spokes, loop_legs = [], [], []
        for route in routes:
            legs = _legs(canvas, route, shapes)
            loop = legs[route.spoke : len(legs) - route.spoke]
            loops.append(np.concatenate(loop))
            spokes += legs[: route.spoke] + (legs[len(legs) - route.spoke :] if shapes else [])
            loop_legs += [loop[0], loop[-1]] if crowded and picked != route.vehicle else loop
        yield canvas.lines(loops, {"color": colour, "width": width}, opacity=opacity, name="loops")
        if spokes:
            yield canvas.lines(
                spokes, {"color": colour, "width": 3.5 * width}, opacity=opacity, name="spokes"
            )
            yield canvas.lines(spokes, {"color": PAPER, "width": 1.2 * width}, opacity=opacity)
        if opacity == 1:
            yield _arrows(canvas, loop_legs, colour)


def _arrows(canvas: Canvas, legs: list[np.ndarray], colour: str) -> Trace:
    """An arrowhead half way along each leg that is long enough to carry one."""
    points, angles = [], []
    for leg in legs:
        steps = np.diff(leg, axis=0)
        reached = np.hypot(*steps.T).cumsum()
        if reached[-1] > 0.035 * canvas.extent:
            at = int(np.searchsorted(reached, reached[-1] / 2))
            points.append(
                leg[at + 1] - steps[at] * (reached[at] - reached[-1] / 2) / np.hypot(*steps[at])
            )
            angles.append(round(float(np.degrees(np.arctan2(*steps[at])))))
    marker = {"symbol": "arrow", "angle": angles, "size": 10, "color": colour}
    return canvas.markers(np.array(points), marker, name="direction", type="scatter")


def _places(canvas: Canvas, plan: Plan | None, picked: str | None) -> Iterator[Trace]:
    problem, trucks = canvas.problem, plan.trucks if plan else {}
    colours = {truck: truck_colour(problem, truck) for truck in set(trucks.values())}
    routes = plan.routes if plan else ()
    junctions = {route.junction for route in routes}
    unserved = {each.customer for each in plan.unserved} if plan else set()
    size = 9 if len(problem.customers) < 300 else 6
    marker: dict[str, Any] = defaultdict(list, line={"color": PAPER, "width": 1})
    hover = []
    for customer in problem.customers:
        truck, special = (
            trucks.get(customer.id),
            customer.id in junctions or customer.id in unserved,
        )
        usual = "circle" if customer.has_order else "circle-open"
        marker["symbol"].append("x" if customer.id in unserved else "diamond" if special else usual)
        marker["size"].append(size + 6 * special)
        plain = DELIVERY if customer.has_order and not plan else NEUTRAL
        marker["color"].append(
            FAULT if customer.id in unserved else colours.get(truck or "", plain)
        )
        marker["opacity"].append(1 if picked in (None, truck) or truck is None else 2 * _FADED)
        state = "Not served" if customer.id in unserved else literal(truck or "")
        order = f"Delivery {amount(customer.delivery)}, returns {amount(customer.pickup)}"
        lines = [
            f"<b>{literal(customer.label)}</b>",
            order,
            state + ", junction" * (customer.id in junctions),
        ]
        hover.append("<br>".join(line for line in lines if line))
    named = len(problem.customers) <= _NAMES_UP_TO
    labels = (
        {"mode": "markers+text", "text": [literal(c.label, 18) for c in problem.customers]}
        if named
        else {}
    )
    yield canvas.markers(
        canvas.points[1:],
        dict(marker),
        name="customers",
        customdata=problem.ids[1:],
        hovertext=hover,
        hoverinfo="text",
        textposition="top center",
        unselected={"marker": {"opacity": 1}},
        **labels,
    )
    square = {"symbol": "square", "size": 14, "color": INK, "line": {"color": PAPER, "width": 2}}
    depot = f"<b>{literal(problem.depot.label)}</b><br>Depot"
    yield canvas.markers(
        canvas.points[:1], square, name="depot", hovertext=[depot], hoverinfo="text"
    )
    faults = list(
        dict.fromkeys(v.customer for route in routes for v in route.violations if v.customer)
    )
    warning = {
        "symbol": "triangle-up-open",
        "size": size + 13,
        "color": FAULT,
        "line": {"width": 2},
    }
    yield canvas.markers(canvas.at(faults), warning, name="faults")


def _rings(canvas: Canvas, customers: Collection[str], name: str, line: dict[str, float]) -> Trace:
    marker = {"symbol": "circle-open", "size": 21, "color": INK, "line": line}
    return canvas.markers(canvas.at(list(customers)), marker, name=name)


def _wedges(canvas: Canvas, wedges: Sequence[Corridor]) -> Iterator[Trace]:
    depot = canvas.points[0]
    outlines: dict[float, list[np.ndarray]] = defaultdict(list)
    for number, wedge in enumerate(wedges):
        reach = np.hypot(*(canvas.at(wedge.customers) - depot).T).max() + 0.04 * canvas.extent
        turns = np.radians(
            np.linspace(wedge.start, wedge.end, 2 + int(wedge.end - wedge.start) // 4)
        )
        arc = depot + reach * np.column_stack([np.sin(turns), np.cos(turns)])
        outlines[_shade(number, len(wedges))].append(np.vstack([depot, arc, depot]))
    for shade, parts in outlines.items():
        edge, fill = {"color": "rgba(138,143,152,0.45)", "width": 1}, f"rgba(138,143,152,{shade})"
        yield canvas.lines(
            parts, edge, type="scatter", name="corridors", fill="toself", fillcolor=fill
        )


def _shade(number: int, wedges: int) -> float:
    """Two shades in turn, and a third where the last of an odd number meets the first."""
    return 0.19 if number % 2 else 0.12 if number == wedges - 1 else 0.05


def _truck_labels(canvas: Canvas, plan: Plan | None, picked: str | None) -> list[dict[str, Any]]:
    """Each truck's name at its farthest stop, so that colour is never the only sign."""
    routes = [route for route in plan.routes if picked in (None, route.vehicle)] if plan else []
    if len(routes) > _MOST_LABELS:
        routes = [route for route in routes if not route.feasible][:_MOST_LABELS]
    labels: list[dict[str, Any]] = []
    for route in routes:
        points = canvas.at(route.customers)
        x, y = points[np.hypot(*(points - canvas.points[0]).T).argmax()].tolist()
        name = route.vehicle.removeprefix("Truck ") if len(routes) > 8 else route.vehicle
        outward = 18 if y > canvas.points[0, 1] and len(canvas.points) > _NAMES_UP_TO else -18
        near = (
            each for each in labels if np.hypot(each["x"] - x, each["y"] - y) < canvas.extent / 25
        )
        outward = next((-each["yshift"] for each in near), outward)
        labels.append(
            {
                "x": x,
                "y": y,
                "yshift": outward,
                "showarrow": False,
                "bgcolor": PAPER,
                "opacity": 0.9,
            }
            | {"text": literal(name, 20) + " ⚠" * (not route.feasible), "font": {"size": 11}}
            | {
                "bordercolor": truck_colour(canvas.problem, route.vehicle)
                if route.feasible
                else FAULT
            }
        )
    return labels
