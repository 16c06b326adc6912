"""Planning for risk, against shrinking every truck until the same service level is met."""

import math
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from statistics import mean

from benchmarks.data import Case, cases
from solver import Plan, Problem, Uncertainty, assess_risk, evaluate, plan_for_risk, solve, warm_up

_LEVEL, _SECONDS = 0.95, 2
_UNSEEN = Uncertainty(spread=0.25, days=50_000, random_seed=2026)


def meets_level(problem: Problem, plan: Plan) -> bool:
    """On days that neither way of planning has seen."""
    return not plan.unserved and assess_risk(problem, plan, _UNSEEN).worst <= 1 - _LEVEL


def shrunk(problem: Problem) -> float:
    """The shortest plan that meets the level, of trucks shrunk by 2%, 4% and so on.

    Each size gets as long a search as the safer plan does. It goes on until three have met it.
    """
    (kind,), distances = problem.fleet, []
    for percent in range(98, 0, -2):
        smaller = replace(problem, fleet=(replace(kind, capacity=kind.capacity * percent / 100),))
        plan = evaluate(problem, solve(smaller, seconds=_SECONDS, threads=1).routes)
        distances += [plan.distance] * meets_level(problem, plan)
        if len(distances) == 3:
            break
    return min(distances, default=math.inf)


def measure(case: Case) -> tuple[float, float, float]:
    """The distances of the usual plan, the safer plan and the best on shrunk trucks."""
    problem = case.problem()
    safer = plan_for_risk(problem, _LEVEL, Uncertainty(spread=0.25), seconds=_SECONDS, threads=1)
    distance = safer.plan.distance if meets_level(problem, safer.plan) else math.inf
    return safer.usual.distance, distance, shrunk(problem)


def main() -> None:
    """Print a line for each file."""
    warm_up()
    files, gains = cases("returns"), []
    print(f"{'':12}{'usual':>9}{'safer':>9}{'shrunk':>9}")
    with ProcessPoolExecutor(2) as pool:
        for case, (usual, safer, other) in zip(files, pool.map(measure, files), strict=True):
            gains.append(safer / other - 1)
            print(f"{case.path.name:12}{usual:9.1f}{safer:9.1f}{other:9.1f}{gains[-1]:+8.1%}")
    print(f"Safer against shrunk: {mean(gains):+.1%}")


if __name__ == "__main__":
    main()
