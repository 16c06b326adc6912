"""Days to try the product on; README.md in this folder says where they come from."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from solver import Problem, read_problem

FOLDER = Path(__file__).parent


def romsdal() -> Problem:
    """A drinks distributor's day around Molde, in crates."""
    problem = read_problem(FOLDER / "romsdal.csv", capacity=240, working_space="15%")
    note = "A sample: the towns are real and roughly placed; the shops and quantities are invented."
    return replace(problem, name="Sample: drinks in Romsdal", notes=(note, *problem.notes))


def paper(capacity: float, vehicles: int | None) -> Problem:
    """The example of Gribkovskaia, Halskau and Myklebost."""
    problem = read_problem(
        FOLDER / "paper_customers.csv",
        matrix=FOLDER / "paper_distances.csv",
        capacity=capacity,
        vehicles=vehicles,
    )
    note = (
        'From Gribkovskaia, Halskau and Myklebost, "Models for pick-up and deliveries from depots '
        'with lasso solutions", tables 5.1 and 5.2.'
    )
    name = f"Sample: the paper's example, {capacity:g} a truck"
    return replace(problem, name=name, notes=(note, *problem.notes))


SAMPLES: dict[str, Callable[[], Problem]] = {
    "Drinks in Romsdal": romsdal,
    "Paper: one truck of 300": partial(paper, 300, 1),
    "Paper: trucks of 150": partial(paper, 150, None),
}
