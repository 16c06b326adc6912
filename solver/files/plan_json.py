"""A plan as JSON. Keys may be added to this format, and never removed."""

import json
import math
from dataclasses import asdict
from typing import Any

from solver.plan import DrivenRoute, Plan

FORMAT = 1


def plan_document(plan: Plan) -> dict[str, Any]:
    """The plan as plain data. Times are minutes after midnight; a leg with no road is `None`."""
    document = {
        "format": FORMAT,
        "feasible": plan.feasible,
        "proven_optimal": plan.proven_optimal,
        "cost": plan.cost,
        "distance": plan.distance,
        "duration": plan.duration,
        "method": plan.method,
        "seeds": plan.seeds,
        "notes": plan.notes,
        "routes": [_route(route) for route in plan.routes],
        "unserved": [asdict(each) for each in plan.unserved],
    }
    result: dict[str, Any] = plain(document)
    return result


def plan_json(plan: Plan) -> str:
    """The text of a plan file."""
    return json.dumps(plan_document(plan), indent=2, ensure_ascii=False) + "\n"


def plain(value: Any) -> Any:
    """Data that JSON can hold, with whole numbers written as such and float noise gone."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() else float(f"{value:.14g}")
    return value


def _route(route: DrivenRoute) -> dict[str, Any]:
    fields = """vehicle capacity working_space shape spoke junction distance cost start_load leaves
        returns feasible delivery_feasible pickup_feasible load_feasible working_space_feasible"""
    return {name: getattr(route, name) for name in fields.split()} | {
        "visits": [
            {key: value for key, value in vars(visit).items() if value is not None}
            for visit in route.visits
        ],
        "violations": [asdict(violation) for violation in route.violations],
    }
