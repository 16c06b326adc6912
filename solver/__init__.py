"""Routes for trucks that deliver and collect. What is named here is public; all else is private."""

from solver import wording
from solver.comparing import Comparison, compare, verdict
from solver.distances.matrix import Matrix
from solver.editing import carry_over, move_stops
from solver.errors import InputError, Issue
from solver.evaluate import evaluate
from solver.exports import export
from solver.exports.stops import Stop, navigation_links, stop_list
from solver.exports.workbook import template_workbook
from solver.files.history import read_history
from solver.files.plan_reading import read_routes
from solver.files.plausibility import position_warnings
from solver.files.preview import Preview, preview
from solver.files.reading import read_orders, read_problem
from solver.files.source import Source
from solver.files.times import read_time
from solver.fleet import Vehicle
from solver.methods.bounds import Bounds, Demand, demand, lower_bounds
from solver.methods.classics import lasso_from_tour, shortest_tour, two_set_cycle
from solver.methods.seeds import Corridor, corridors
from solver.options import Progress
from solver.plan import DrivenRoute, Plan, Route, Unserved, Violation, Visit
from solver.problem import Customer, Problem
from solver.risk.days import Uncertainty
from solver.risk.planning import SaferPlan, plan_for_risk
from solver.risk.simulation import Risk, RouteRisk, StopRisk, assess_risk
from solver.roads import Roads
from solver.solving import solve, warm_up
from solver.spokes import fit_spoke

__all__ = [
    "Bounds",
    "Comparison",
    "Corridor",
    "Customer",
    "Demand",
    "DrivenRoute",
    "InputError",
    "Issue",
    "Matrix",
    "Plan",
    "Preview",
    "Problem",
    "Progress",
    "Risk",
    "Roads",
    "Route",
    "RouteRisk",
    "SaferPlan",
    "Source",
    "Stop",
    "StopRisk",
    "Uncertainty",
    "Unserved",
    "Vehicle",
    "Violation",
    "Visit",
    "assess_risk",
    "carry_over",
    "compare",
    "corridors",
    "demand",
    "evaluate",
    "export",
    "fit_spoke",
    "lasso_from_tour",
    "lower_bounds",
    "move_stops",
    "navigation_links",
    "plan_for_risk",
    "position_warnings",
    "preview",
    "read_history",
    "read_orders",
    "read_problem",
    "read_routes",
    "read_time",
    "shortest_tour",
    "solve",
    "stop_list",
    "template_workbook",
    "two_set_cycle",
    "verdict",
    "warm_up",
    "wording",
]
