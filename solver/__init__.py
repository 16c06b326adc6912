from solver.comparing import Comparison, compare
from solver.distances.matrix import Matrix
from solver.errors import InputError, Issue
from solver.evaluate import evaluate
from solver.files.reading import read_problem
from solver.fleet import Vehicle
from solver.plan import Plan, Route
from solver.problem import Customer, Problem
from solver.solving import solve
