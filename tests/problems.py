"""Small problems for tests, and their optimum by brute force."""

import random
from dataclasses import replace
from functools import cache
from itertools import permutations, product

import numpy as np

from solver import Customer, Matrix, Problem, Route, Vehicle, evaluate

QUICK = {"iterations": 5000, "threads": 1}
HOSTILE = "=1+1 <b>x</b> *y* :red[z]"


def on_a_line(capacity, vehicles=None, fleet=None, working_space=0, **orders):
    """Customers at x = 1, 2, 3 and so on, each given as NAME=(delivery, pickup)."""
    customers = [Customer(name, *orders[name], x=x, y=0) for x, name in enumerate(orders, 1)]
    fleet = fleet or [Vehicle(capacity=capacity, count=vehicles)]
    return Problem(Customer("depot", x=0, y=0), customers, fleet, working_space=working_space)


def changed(problem, name, /, **fields):
    customers = [replace(c, **fields) if c.id == name else c for c in problem.customers]
    return replace(problem, customers=customers)


def driven(problem, order, spoke=0, truck="Truck 1"):
    return evaluate(problem, [Route(truck, tuple(order), spoke)]).routes[0]


def random_problem(seed, size, timed=False):
    """Any mix of asymmetry, working space, zero quantities, mixed trucks and too few of them."""
    draw = random.Random(seed)

    def quantity():
        return 0 if draw.random() < 0.15 else draw.randint(1, 9)

    def hours():
        opens = draw.uniform(0, 200)
        window = {"opens": opens, "closes": opens + draw.uniform(40, 400)}
        own = {"service": draw.choice([0, 5]), "service_per_unit": draw.choice([0, 0.5])}
        return own | (window if draw.random() < 0.6 else {}) if timed else {}

    def place():
        return {"x": draw.uniform(0, 60), "y": draw.uniform(0, 60)}

    customers = [
        Customer(f"c{n}", quantity(), quantity(), **place(), **hours()) for n in range(size)
    ]
    heaviest = max(sum(c.delivery for c in customers), sum(c.pickup for c in customers), 1)
    trucks = draw.randint(1, max(2, size // 3))
    capacity = max(round(heaviest / trucks * draw.uniform(0.95, 1.3)), 2)
    shift = draw.choice([None, 300]) if timed else None
    fleet = [Vehicle(capacity=capacity, count=draw.choice([trucks, trucks, None]), shift=shift)]
    if draw.random() < 0.3:
        fleet.append(Vehicle(capacity=capacity // 2 + 1, count=1, name="Van"))
    if draw.random() < 0.25:
        hourly = draw.choice([0, 30]) * timed
        costs = (
            {"fixed_cost": draw.randint(0, 60), "cost_per_km": draw.randint(1, 3)} for _ in fleet
        )
        fleet = [
            replace(k, **own, cost_per_hour=hourly) for k, own in zip(fleet, costs, strict=True)
        ]
    problem = Problem(
        Customer("depot", **place()),
        customers,
        fleet,
        working_space=draw.choice([0, "10%", "25%", 2]),
        speed=60 if timed else None,
    )
    if draw.random() < 0.5:
        return problem
    # Neither symmetric nor true to the triangle inequality.
    stretch = np.random.default_rng(seed).uniform(0.5, 2, problem.distances.shape)
    return replace(problem, matrix=Matrix(problem.ids, np.round(problem.distances * stretch)))


def brute_force(problem, shape):
    """The fewest customers unserved and the least cost, from every sharing, order and spoke."""
    names = [each.id for each in problem.customers if each.has_order]
    trucks = [
        truck
        for kind in problem.fleet
        for truck, _ in zip(problem.trucks(kind), names, strict=False)
    ]

    @cache
    def cheapest(kind, group):
        routes = (
            driven(problem, order, spoke, next(kind.names()))
            for order in permutations(group)
            for spoke in range(len(group) if shape == "lasso" else 1)
        )
        return min((r.cost for r in routes if r.feasible), default=np.inf) if group else 0

    def rank(sharing):
        groups = {
            truck: tuple(name for name, own in zip(names, sharing, strict=True) if own == truck)
            for truck in set(sharing) - {None}
        }
        cost = sum(cheapest(problem.vehicle(truck), group) for truck, group in groups.items())
        return (sharing.count(None) if cost < np.inf else np.inf), cost

    return min(map(rank, product([None, *trucks], repeat=len(names))))
