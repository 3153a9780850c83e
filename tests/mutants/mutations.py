"""Mechanical mutants: one operator, constant, name or statement of impl/ changed."""

import ast
import copy
import random
from typing import NamedTuple

from rewriting import parse, sources

OPERATORS = {
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.FloorDiv, ast.FloorDiv: ast.Mult},
    **{ast.Div: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult},
    **{ast.LShift: ast.RShift, ast.RShift: ast.LShift},
    **{ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.BitXor: ast.BitOr},
    **{ast.And: ast.Or, ast.Or: ast.And},
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt},
    **{ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.Is: ast.IsNot, ast.IsNot: ast.Is},
    **{ast.In: ast.NotIn, ast.NotIn: ast.In},
}
PAIRS = [("min", "max"), ("any", "all"), ("minimum", "maximum"), ("argmin", "argmax")]
NAMES = {**dict(PAIRS), **{b: a for a, b in PAIRS}, "zeros": "ones", "ones": "zeros"}


class Mutant(NamedTuple):
    file: str
    node: int  # its number in `nodes`
    variant: int
    line: int
    change: str


def nodes(tree):
    """With their parents. Annotations, decorators and the text of errors are left alone."""
    for field, value in ast.iter_fields(tree):
        if field not in ("annotation", "returns", "decorator_list", "bases", "exc"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                    yield child, tree
                    yield from nodes(child)


def variants(node):
    def changed(**fields):
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    if type(getattr(node, "op", None)) in OPERATORS:
        yield changed(op=OPERATORS[type(node.op)]())
    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield changed(ops=[*ops[:i], OPERATORS[type(op)](), *ops[i + 1 :]])
        case ast.UnaryOp():
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield changed(value=not value)
        case ast.Constant(value=int(value)):
            yield from (changed(value=value + step) for step in (1, -1))
        case ast.Call(func=ast.Name(id=name)) if name in NAMES:
            yield changed(func=ast.Name(NAMES[name], ast.Load()))
        case ast.Call(func=ast.Attribute(value=owner, attr=name)) if name in NAMES:
            yield changed(func=ast.Attribute(owner, NAMES[name], ast.Load()))
        case ast.If() | ast.IfExp():
            yield changed(test=ast.UnaryOp(ast.Not(), node.test))
        case ast.AugAssign() | ast.Expr(value=ast.Call()) | ast.Assign(targets=[ast.Subscript()]):
            yield ast.Pass()
        case ast.Break() | ast.Continue() | ast.Raise():
            yield ast.Pass()


def _text(node):
    return ast.unparse(node).splitlines()[0][:70]


def all_mutants():
    return [
        Mutant(source, number, i, node.lineno, f"{_text(node)} → {_text(other)}")
        for source in sources()
        for number, (node, _) in enumerate(nodes(parse(source)))
        for i, other in enumerate(variants(node))
    ]


def sample(count, seed):
    """A longer sample of the same seed begins with the shorter one."""
    mutants = all_mutants()
    random.Random(seed).shuffle(mutants)
    return mutants[:count], len(mutants)


def mutated(mutant):
    tree = parse(mutant.file)
    node, parent = list(nodes(tree))[mutant.node]
    other = ast.copy_location(list(variants(node))[mutant.variant], node)
    for field, value in ast.iter_fields(parent):
        if value is node:
            setattr(parent, field, other)
        elif isinstance(value, list) and node in value:
            value[value.index(node)] = other
    return tree
