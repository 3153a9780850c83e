"""Comparisons of the z3 encodings with the spec. The seeded faults must fail them."""

from itertools import combinations

import z3

from affixcodes.spec import compose, get_spec
from affixcodes.spec.error_models import error_model
from affixcodes.verify import certify
from affixcodes.verify.engines.smt.encodings import largest_number, symbolic_codeword
from affixcodes.verify.engines.smt.formula import Formula


def models_of(target):
    f = Formula(largest_number(target))
    bits = [bit for c in symbolic_codeword(f, target) for bit in c]
    names = f.booleans(len(bits))
    solver = z3.SolverFor("QF_FD")
    solver.from_string(f.text(*(f"(= {name} {bit})" for name, bit in zip(names, bits))))
    variables, found = [z3.Bool(name) for name in names], set()
    while solver.check() == z3.sat and len(found) < 400:
        model = solver.model()
        values = [z3.is_true(model[v]) for v in variables]
        solver.add(z3.Or([v != value for v, value in zip(variables, values)]))
        found.add(
            tuple(tuple(map(int, values[i : i + target.n])) for i in range(0, len(bits), target.n))
        )
    return found


def models_are_the_codewords(name):
    code = get_spec(name)
    return models_of(code) == set(code.codewords())


def breaking_radius(words, model):
    """The fewest errors that confuse two words, from the spec over all pairs."""
    return min(error_model(model).radius(*pair) for pair in combinations(map(compose, words), 2))


def agrees_on_both_sides(name, engine, model="size"):
    radius = breaking_radius(get_spec(name).codewords(), model)
    verdicts = [certify(name, t, engine=engine, model=model).verdict for t in (radius - 1, radius)]
    return verdicts == ["certified", "refuted"]
