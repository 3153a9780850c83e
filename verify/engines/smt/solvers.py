"""Run SMT-LIB text through z3 or cvc5, in a child process that a time-out really stops."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from ....spec.errors import TooLargeError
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


def first_excluded(smtlib: str, names: list[str], rows: list[bytes], budget: Budget) -> int | None:
    """The first row of values for these declared Booleans that no model has, by z3."""
    budget.check()
    try:
        return thread_worker().call(_first_excluded, smtlib, names, rows, timeout=budget.remaining)
    except WorkerError as error:
        budget.check()
        raise TooLargeError(str(error)) from None


def _first_excluded(smtlib: str, names: list[str], rows: list[bytes]) -> int | None:
    """Mostly a row fixes every variable, and evaluating is then far quicker than solving."""
    import z3

    context = _z3_context()
    formula = z3.And(*z3.parse_smt2_string(smtlib, ctx=context), context)
    variables = [z3.Bool(name, context) for name in names]
    declared, values = [v.decl() for v in variables], [z3.BoolVal(v, context) for v in (0, 1)]
    solver = None
    for i, row in enumerate(rows):
        model = z3.Model(context)
        for variable, bit in zip(declared, row):
            z3.Z3_add_const_interp(context.ref(), model.model, variable.ast, values[bit].ast)
        if z3.is_true(model.eval(formula, model_completion=True)):
            continue
        solver = solver or _z3_solver(smtlib, context)
        status = solver.check(*(v if bit else z3.Not(v) for v, bit in zip(variables, row)))
        if status == z3.unknown:
            raise TooLargeError(solver.reason_unknown())
        if status == z3.unsat:
            return i
    return None


def _z3_context() -> Any:
    """A fresh one, so that answers do not depend on earlier queries."""
    import z3

    z3.set_param("memory_max_size", _MEMORY_MEGABYTES)
    return z3.Context()


def _z3_solver(smtlib: str, context: Any) -> Any:
    import z3

    finite = smtlib.startswith("(set-logic QF_BV)")
    solver = z3.SolverFor("QF_FD", ctx=context) if finite else z3.Solver(ctx=context)
    solver.add(z3.parse_smt2_string(smtlib, ctx=context))
    return solver


def _run_z3(smtlib: str, seconds: float) -> Answer:
    import z3

    solver = _z3_solver(smtlib, _z3_context())
    status = solver.check()
    if status != z3.sat:
        return Answer(str(status), reason=solver.reason_unknown())
    model = solver.model()
    return Answer("sat", frozenset(d.name() for d in model.decls() if z3.is_true(model[d])))


@contextmanager
def _limited_memory() -> Iterator[None]:
    """cvc5 has no option to limit its memory, so the operating system enforces z3's limit."""
    if not find_spec("resource"):
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    most = _MEMORY_MEGABYTES * 2**20
    if soft == resource.RLIM_INFINITY or soft > most:
        resource.setrlimit(resource.RLIMIT_DATA, (most, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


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
    with _limited_memory():
        while not (command := parser.nextCommand()).isNull():
            output += command.invoke(solver, parser.getSymbolManager())
    output = output.strip()
    return Answer(output) if output in ("sat", "unsat") else Answer("unknown", reason=output)
