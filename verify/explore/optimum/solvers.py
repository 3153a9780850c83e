"""Has a solver find a largest set of words that has at most one member of each clique.

Each solver's function gives the members that it found, and a proven upper bound on their number.
"""

from importlib import import_module
from time import monotonic
from typing import Any

Clique = list[int]


def with_cp_sat(
    count: int, cliques: list[Clique], start: list[int], seconds: float
) -> tuple[list[int], int]:
    cp_model: Any = import_module("ortools.sat.python.cp_model")
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken, hinted = [model.new_bool_var(f"x{i}") for i in range(count)], set(start)
    for clique in cliques:
        model.add_at_most_one(taken[i] for i in clique)
    for i, variable in enumerate(taken):
        model.add_hint(variable, i in hinted)
    model.maximize(sum(taken))
    solver.parameters.max_time_in_seconds = seconds
    # The start is good already, so one worker that raises the linear bound does the most.
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.optimize_with_lb_tree_search = True
    solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.root_lp_iterations = 100_000
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start, count
    found = [i for i, variable in enumerate(taken) if solver.value(variable)]
    return found, int(solver.best_objective_bound + 1e-6)


def with_z3(
    count: int, cliques: list[Clique], start: list[int], seconds: float
) -> tuple[list[int], int]:
    z3: Any = import_module("z3")
    end, taken, best = monotonic() + seconds, z3.BoolVector("x", count), start
    solver = z3.SolverFor("QF_FD")
    solver.add([z3.AtMost(*(taken[i] for i in clique), 1) for clique in cliques])
    while (remaining := end - monotonic()) > 0:
        solver.set(timeout=min(int(1000 * remaining) + 1, 2**31))
        solver.add(z3.AtLeast(*taken, len(best) + 1))
        status = solver.check()
        if status != z3.sat:
            return best, len(best) if status == z3.unsat else count
        model = solver.model()
        best = [i for i, variable in enumerate(taken) if z3.is_true(model[variable])]
    return best, count


SOLVERS = {"cp-sat": with_cp_sat, "z3": with_z3}
