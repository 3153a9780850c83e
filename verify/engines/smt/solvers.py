"""Run SMT-LIB text through z3 or cvc5, in a child process that a time-out really stops."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from ...outcome import Budget
from ...tasks.isolation import WorkerError, thread_worker

_MEMORY_MEGABYTES = 6000


class Answer(NamedTuple):
    status: str  # "sat", "unsat" or "unknown"
    true: frozenset[str] = frozenset()  # the declared Booleans that the model sets
    reason: str = ""


def second_solver() -> str:
    return "cvc5" if find_spec("cvc5") else "z3"


def solve(smtlib: str, budget: Budget, solver: str = "z3") -> Answer:
    out_of_time = Answer("unknown", reason=f"no answer within {budget.seconds:.3g} s")
    if budget.spent:
        return out_of_time
    try:
        run = _run_z3 if solver == "z3" else _run_cvc5
        return thread_worker().call(run, smtlib, budget.remaining, timeout=budget.remaining)
    except WorkerError as error:
        return out_of_time if budget.spent else Answer("unknown", reason=str(error))


def _run_z3(smtlib: str, seconds: float) -> Answer:
    import z3

    z3.set_param("memory_max_size", _MEMORY_MEGABYTES)
    context = z3.Context()  # a fresh one, so that answers do not depend on earlier queries
    finite = smtlib.startswith("(set-logic QF_BV)")
    solver = z3.SolverFor("QF_FD", ctx=context) if finite else z3.Solver(ctx=context)
    solver.add(z3.parse_smt2_string(smtlib, ctx=context))
    status = solver.check()
    if status != z3.sat:
        return Answer(str(status), reason=solver.reason_unknown())
    model = solver.model()
    return Answer("sat", frozenset(d.name() for d in model.decls() if z3.is_true(model[d])))


def _run_cvc5(smtlib: str, seconds: float) -> Answer:
    cvc5: Any = import_module("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "false")
    # cvc5 keeps the interpreter lock, so it must stop by itself if its parent is killed.
    solver.setOption("tlimit-per", str(round(1000 * min(seconds, 10**6)) + 1000))
    if smtlib.startswith("(set-logic QF_BV)"):
        solver.setOption("bitblast", "eager")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, smtlib, "query")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    output = output.strip()
    return Answer(output) if output in ("sat", "unsat") else Answer("unknown", reason=output)
