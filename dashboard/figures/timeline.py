"""Each truck's day along the clock."""

from collections.abc import Iterator

from dashboard.figures.look import DELIVERY, FAULT, RETURNS, Figure, Trace, chart, literal
from solver import DrivenRoute, Plan, Problem
from solver.wording import clock

_MARKERS = {
    "Driving": {"color": "rgba(138,143,152,0.45)"},
    "Waiting": {"color": RETURNS, "pattern": {"shape": "/"}},
    "At a customer": {"color": DELIVERY},
    "Late": {"color": FAULT, "pattern": {"shape": "x"}},
}


def timeline(problem: Problem, plan: Plan) -> Figure:
    """A row for each truck: driving, waiting and serving."""
    spans = [
        (row, *span) for row, route in enumerate(plan.routes) for span in _spans(problem, route)
    ]
    traces: list[Trace] = []
    for activity, marker in _MARKERS.items():
        if own := [span for span in spans if span[1] == activity]:
            rows, _, starts, ends, _ = zip(*own, strict=True)
            # A visit that takes no time still gets a sliver.
            lengths = [max(end - start, 1) for start, end in zip(starts, ends, strict=True)]
            hover = [
                f"{activity}: {literal(place)}<br>{clock(a)}–{clock(b)}"
                for _, _, a, b, place in own
            ]
            traces.append(
                {
                    "type": "bar",
                    "orientation": "h",
                    "name": activity,
                    "y": rows,
                    "x": lengths,
                    "base": starts,
                }
                | {"marker": marker, "hovertext": hover, "hoverinfo": "text"}
            )
    first = int(min((span[2] for span in spans), default=0)) // 60
    last = int(max((span[3] for span in spans), default=0)) // 60 + 1
    hours = [60 * hour for hour in range(first, last + 1, 1 + (last - first) // 16)]
    names = [literal(route.vehicle, 24) for route in plan.routes]
    return chart(
        traces,
        min(110 + 30 * len(names), 900),
        barmode="overlay",
        xaxis={
            "tickvals": hours,
            "ticktext": list(map(clock, hours)),
            "range": [60 * first, 60 * last],
            "showgrid": True,
        },
        yaxis={
            "tickvals": list(range(len(names))),
            "ticktext": names,
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
        },
    )


def _spans(problem: Problem, route: DrivenRoute) -> Iterator[tuple[str, float, float, str]]:
    if route.leaves is None or route.returns is None:
        return
    late = {each.visit for each in route.violations if each.kind in ("late", "shift")}
    now = route.leaves
    for at, visit in enumerate(route.visits):
        name, arrival, start = (
            problem.customer(visit.customer).label,
            visit.arrival or 0,
            visit.start or 0,
        )
        yield "Driving", now, arrival, f"to {name}"
        now = visit.departure or 0
        if start > arrival + 0.5:
            yield "Waiting", arrival, start, name
        if not visit.pass_by:
            yield "Late" if at in late else "At a customer", start, now, name
    yield "Late" if None in late else "Driving", now, route.returns, "to the depot"
