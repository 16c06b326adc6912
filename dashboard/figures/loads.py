"""What a truck carries, stop by stop."""

from collections.abc import Iterable, Iterator
from typing import Any

from dashboard.figures.look import DELIVERY, FAULT, NEUTRAL, RETURNS, Figure, Trace, chart, literal
from solver import DrivenRoute, Problem, RouteRisk
from solver.wording import amount, percent

_MOST_NAMES = 45
_SHADE = "rgba(138,143,152,0.2)"


def scale_for(routes: Iterable[DrivenRoute], risks: Iterable[RouteRisk | None] = ()) -> float:
    """The top of an axis that all these routes fit on."""
    highest = [max(route.capacity, route.peak_load) for route in routes]
    return 1.17 * max(
        [*highest, *(stop.high for risk in risks if risk for stop in risk.stops), 1e-9]
    )


def load_chart(
    problem: Problem, route: DrivenRoute, top: float, risk: RouteRisk | None = None
) -> Figure:
    """The load on leaving the depot and each stop, against the capacity."""
    names = ["Depot", *(problem.customer(visit.customer).label for visit in route.visits)]
    full = [route.start_load, *(visit.deliveries_aboard for visit in route.visits)]
    empty = [0, *(visit.pickups_aboard for visit in route.visits)]
    legs = list(range(len(names)))
    hover = [
        f"<b>Depot</b><br>Leaves with {amount(route.start_load)}",
        *_hover(route, names[1:], risk),
    ]
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": name,
            "x": legs,
            "y": values,
            "marker": marker,
            "hovertext": hover,
            "hoverinfo": "text",
        }
        for name, values, marker in (
            ("Deliveries", full, {"color": DELIVERY}),
            (
                "Returns",
                empty,
                {
                    "color": RETURNS,
                    "pattern": {"shape": "/", "solidity": 0.12, "fillmode": "overlay"},
                },
            ),
        )
    ]
    over = {
        0 if each.visit is None else each.visit + 1: each.amount
        for each in route.violations
        if each.kind in ("load", "working_space")
    }
    if over:
        traces.append(
            {"type": "bar", "name": "Too much", "x": list(over), "y": list(over.values())}
            | {"base": [full[leg] + empty[leg] - excess for leg, excess in over.items()]}
            | {
                "text": [f"+{amount(round(excess, 2))}" for excess in over.values()],
                "textposition": "outside",
            }
            | {"textfont": {"color": FAULT}, "marker": {"color": FAULT}, "hoverinfo": "skip"}
        )
    if risk is not None:
        traces += _band(risk)
    shown = legs[:: -(-len(legs) // _MOST_NAMES)]
    axis = {
        "tickvals": shown,
        "ticktext": [literal(names[leg], 20) for leg in shown],
        "tickfont": {"size": 11},
    }
    shapes, labels = _limits(route)
    slanted = any(len(place.label) > 5 for place in problem.customers)
    return chart(
        traces,
        350,
        barmode="stack",
        bargap=0.15,
        xaxis=axis
        | {
            "tickangle": -45 if slanted else 0,
            # Fixed margins keep two charts side by side on one scale.
            "automargin": False,
            "fixedrange": True,
            "range": [-0.6, len(legs) - 0.4],
        },
        yaxis={"range": [0, top], "fixedrange": True, "showgrid": False},
        shapes=[*shapes, *_spoke_shades(route)],
        annotations=labels,
        margin={"l": 48, "r": 78, "t": 30, "b": 105 if slanted else 30},
    )


def _hover(route: DrivenRoute, names: list[str], risk: RouteRisk | None) -> Iterator[str]:
    for at, (visit, name) in enumerate(zip(route.visits, names, strict=True)):
        work = (
            "Drive past"
            if visit.pass_by
            else f"Unload {amount(visit.delivery)}, collect {amount(visit.pickup)}"
        )
        chance = (
            f"<br>Overflows on {percent(risk.stops[at].overflow_probability)} of days"
            if risk
            else ""
        )
        yield f"<b>{literal(name)}</b><br>{work}<br>Leaves with {amount(visit.load)}{chance}"


def _band(risk: RouteRisk) -> list[Trace]:
    edges = [leg + side for leg in range(1, len(risk.stops) + 1) for side in (-0.5, 0.5)]
    base = {
        "type": "scatter",
        "mode": "lines",
        "x": edges,
        "hoverinfo": "skip",
        "line": {"width": 1, "color": "#8A6FD1"},
    }
    return [
        base | {"y": [stop.low for stop in risk.stops for _ in "ab"], "showlegend": False},
        base
        | {
            "y": [stop.high for stop in risk.stops for _ in "ab"],
            "name": "Likely range (9 days in 10)",
        }
        | {"fill": "tonexty", "fillcolor": "rgba(138,111,209,0.3)"},
    ]


def _limits(route: DrivenRoute) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    limits = [(route.capacity, "solid", f"Capacity<br>{amount(route.capacity)}", "bottom")]
    if route.working_space:
        limit = max(route.capacity - route.working_space, 0)
        limits.append(
            (limit, "dash", f"Working<br>space {amount(round(route.working_space, 2))}", "top")
        )
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1}
    beside = {
        "xref": "paper",
        "x": 1,
        "xanchor": "left",
        "align": "left",
        "showarrow": False,
        "font": {"size": 11},
    }
    return (
        [
            across | {"y0": y, "y1": y, "line": {"color": NEUTRAL, "width": 2, "dash": dash}}
            for y, dash, *_ in limits
        ],
        [
            beside
            | {"y": y, "text": text, "yanchor": anchor, "yshift": -8 if anchor == "bottom" else 6}
            for y, _, text, anchor in limits
        ],
    )


def _spoke_shades(route: DrivenRoute) -> Iterator[dict[str, Any]]:
    for name, first in (("out", 1), ("home", len(route.customers) + 1)) if route.spoke else ():
        yield (
            {
                "type": "rect",
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "x0": first - 0.5,
                "x1": first + route.spoke - 0.5,
            }
            | {"fillcolor": _SHADE, "line": {"width": 0}, "layer": "below"}
            | {"label": {"text": name, "textposition": "top center", "font": {"size": 11}}}
        )
