"""For a line that cannot be traced, quote it and suggest how to write it so that it can be.

The suggestion is only ever shown. Nothing here changes what runs.
"""

import ast
import linecache
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from types import FrameType

_LONGEST_QUOTE = 160
_CONDITIONS = ("ordered", "dyck", "runs_at_most", "has_syndrome")
_OPPOSITE = {ast.Eq: ast.NotEq, ast.Lt: ast.GtE, ast.Gt: ast.LtE, ast.In: ast.NotIn}
_OPPOSITE |= {b: a for a, b in _OPPOSITE.items()}
_COMPREHENSIONS = ast.ListComp | ast.GeneratorExp
_text = ast.unparse


def quote(file: str, line: int | None) -> str:
    """The text of a line, or nothing where there is no source."""
    linecache.checkcache(file)
    return _shown(linecache.getline(file, line or 0))


def suggestion(frame: FrameType, needs_value: bool, uses_numpy: bool) -> str:
    """A sentence with a rewrite of what this frame is running, or nothing if none is known.

    The frame has asked for a symbol's value if `needs_value` is set, and else for its truth.
    """
    with suppress(SyntaxError, ValueError, RecursionError):
        source = "".join(linecache.getlines(frame.f_code.co_filename))
        path = _nodes_around(frame, source)
        for depth, (node, outer) in enumerate(zip(path, [*path[1:], None])):
            if needs_value:
                new = _without_value(node) if not depth else None
            elif _is_logic(outer):  # the whole of `not (a and b)` is rewritten at once
                continue
            else:
                returned = _is_returned(path[depth + 1 :])
                new = _without_branch(node, returned, uses_numpy and not depth)
            if new:
                new = _fitted_into(outer, new)
                old = ast.get_source_segment(source, node) or ""
                return f"Write `{_shown(new)}` in place of `{_shown(old)}`"
    return ""


def _fitted_into(outer: ast.AST | None, new: str) -> str:
    """In brackets, if an operator beside it would otherwise bind first."""
    if not isinstance(outer, ast.BinOp | ast.Compare | ast.UnaryOp):
        return new
    has_operator = isinstance(ast.parse(new, mode="eval").body, ast.BinOp | ast.Compare)
    return f"({new})" if has_operator else new


def _is_logic(node: ast.AST | None) -> bool:
    return isinstance(node, ast.BoolOp) or isinstance(getattr(node, "op", None), ast.Not)


def _shown(text: str) -> str:
    text = " ".join("".join(x if x.isprintable() else " " for x in text).split())
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def _nodes_around(frame: FrameType, source: str) -> list[ast.AST]:
    """The syntax that holds the running instruction, from the inside out to its statement."""
    code = frame.f_code
    line, last_line, column, last_column = next(
        islice(code.co_positions(), frame.f_lasti // 2, None)
    )
    path: list[ast.AST] = []

    def holds(node: ast.AST) -> bool:
        if not isinstance(node, ast.expr | ast.stmt):
            return any(map(holds, ast.iter_child_nodes(node)))
        start, end = (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)
        return start <= (line, column) and (last_line, last_column) <= end

    if None not in (line, last_line, column, last_column):
        node: ast.AST | None = ast.parse(source)
        while node := next(filter(holds, ast.iter_child_nodes(node)), None):
            path = [node] if isinstance(node, ast.stmt) else [node, *path]
    return path


def _is_returned(outer: list[ast.AST]) -> bool:
    """Whether what these nodes hold is one of the returned conditions, which may be a list."""
    gathering = ast.List | ast.Tuple | ast.Return | _COMPREHENSIONS
    filtered = any(isinstance(node, _COMPREHENSIONS) and _has_filter(node) for node in outer)
    only_gathers = all(isinstance(node, gathering) for node in outer) and not filtered
    return bool(outer) and isinstance(outer[-1], ast.Return) and only_gathers


def _has_filter(node: ast.ListComp | ast.GeneratorExp) -> bool:
    return any(loop.ifs for loop in node.generators)


def _without_value(node: ast.AST) -> str | None:
    match node:
        case ast.Call(ast.Name("int"), [value], []):
            return _text(value)
        case ast.Subscript(table, index) if not isinstance(index, ast.Slice | ast.Tuple):
            return f"lookup({_text(table)}, {_text(index)})"
        case ast.Compare(_, [ast.In() | ast.NotIn()], [ast.Set()]):
            return _tidy(_truth(node))
    return None


def _without_branch(node: ast.AST, top: bool, compares_arrays: bool) -> str | None:
    """With `top`, the node is one of the returned conditions."""
    match node:
        case ast.Call(ast.Name("all" | "any" | "bool")) | ast.BoolOp() | ast.UnaryOp(ast.Not()):
            return _tidy(_conditions(node) if top else _truth(node))
        case ast.Compare(_, [_, _, *_]) | ast.Compare(
            _, [ast.In() | ast.NotIn()], [ast.Tuple() | ast.List() | ast.Set()]
        ):
            return _tidy(_conditions(node) if top else _truth(node))
        case ast.Compare() if _each_of_extreme(node):
            return _tidy(_conditions(node) if top else _truth(node))
        case ast.Compare(left, [op], [ast.Constant() as right]) if compares_arrays and top:
            return f"[{_text(ast.Compare(ast.Name('s'), [op], [right]))} for s in {_text(left)}]"
        case ast.Call(ast.Attribute(values, "count"), [value]):
            return _tidy(f"sum(x == ({_text(value)}) for x in ({_text(values)}))")
        case ast.IfExp(test, yes, no):
            return _tidy(f"lookup([{_text(no)}, {_text(yes)}], {_truth(test)})")
        case ast.Call(
            ast.Name("sum"), [ast.GeneratorExp(term, [loop]) | ast.ListComp(term, [loop])]
        ) if loop.ifs:
            factors = " * ".join(f"({part})" for part in [_text(term), *map(_truth, loop.ifs)])
            return _tidy(f"sum({factors} for {_text(loop.target)} in {_text(loop.iter)})")
        case ast.If(
            test, [ast.AugAssign(target, ast.Add() | ast.Sub() | ast.BitXor() as op, step)], []
        ):
            scaled = ast.parse(f"({_truth(test)}) * ({_text(step)})", mode="eval").body
            return ast.unparse(ast.AugAssign(target, op, scaled))
        case ast.If(test, [ast.Return(ast.Constant(False) | ast.List([ast.Constant(False)]))], []):
            return f"conditions.append({_tidy(_negation(test))})"
    return None


def _conditions(node: ast.expr) -> str:
    """A truth value or a list of them, which all hold exactly if the node is true."""
    match _each_of_extreme(node) or node:
        case ast.BoolOp(ast.And(), parts):
            return f"[{', '.join(map(_conditions, parts))}]"
        case ast.Call(ast.Name("all"), [values]):
            term, loops = _loop_over(values)
            return f"[{_conditions(term)} {loops}]"
        case ast.UnaryOp(ast.Not(), ast.Call(ast.Name("any"), [values])):
            term, loops = _loop_over(values)
            return f"[{_negation(term)} {loops}]"
        case ast.UnaryOp(
            ast.Not(),
            ast.Call(ast.Attribute(ast.Name("np" | "numpy"), "any"), [array])
            | ast.Call(ast.Attribute(array, "any"), []),
        ):
            return f"[s == 0 for s in ({_text(array)})]"
    return _truth(node)


def _truth(node: ast.expr) -> str:
    """One truth value, which is true exactly if the node is."""
    match _each_of_extreme(node) or node:
        case ast.BoolOp(op, parts):
            return (" & " if isinstance(op, ast.And) else " | ").join(
                f"({_truth(p)})" for p in parts
            )
        case ast.UnaryOp(ast.Not(), operand):
            return _negation(operand)
        case ast.Compare(left, ops, rights) if len(ops) > 1:
            return " & ".join(f"({_text(link)})" for link in _links(left, ops, rights))
        case ast.Compare(
            left,
            [ast.In() | ast.NotIn() as op],
            [ast.Tuple(items) | ast.List(items) | ast.Set(items)],
        ):
            sign, joint = ("==", " | ") if isinstance(op, ast.In) else ("!=", " & ")
            return joint.join(f"(({_text(left)}) {sign} ({_text(item)}))" for item in items)
        case ast.Call(ast.Name("any"), [values]):
            term, loops = _loop_over(values)
            return f"sum({_truth(term)} {loops}) >= 1"
        case ast.Call(ast.Name("all"), [values]):
            term, loops = _loop_over(values)
            return f"sum({_negation(term)} {loops}) == 0"
        case ast.Call(ast.Name("bool"), [value]):
            return _truth(value)
        case ast.Compare():
            return _text(node)
        case ast.Call(ast.Name(name)) if name in _CONDITIONS:
            return _text(node)
    return f"({_text(node)}) != 0"


def _negation(node: ast.expr) -> str:
    match node:
        case ast.Compare(left, [op], rights) if type(op) in _OPPOSITE:
            return _truth(ast.Compare(left, [_OPPOSITE[type(op)]()], rights))
        case ast.UnaryOp(ast.Not(), operand):
            return _truth(operand)
        case ast.BoolOp(op, parts):
            joint = " | " if isinstance(op, ast.And) else " & "
            return joint.join(f"({_negation(part)})" for part in parts)
        case ast.Compare() | ast.Call(ast.Name("all" | "any" | "bool")):
            return f"({_truth(node)}) == 0"
    return f"({_text(node)}) == 0"


def _each_of_extreme(node: ast.AST) -> ast.expr | None:
    """`max(values) <= limit` is `all(x <= limit for x in values)`, and likewise for `min`."""
    match node:
        case ast.Compare(ast.Call(ast.Name("max" | "min" as name), [values], []), [op], [limit]):
            if isinstance(op, ast.Lt | ast.LtE if name == "max" else ast.Gt | ast.GtE):
                term, loops = _loop_over(values)
                each = _text(ast.Compare(term, [op], [limit]))
                return ast.parse(f"all({each} {loops})", mode="eval").body
    return None


def _links(left: ast.expr, ops: list[ast.cmpop], rights: list[ast.expr]) -> Iterator[ast.expr]:
    return (ast.Compare(a, [op], [b]) for a, op, b in zip([left, *rights], ops, rights))


def _loop_over(values: ast.expr) -> tuple[ast.expr, str]:
    """The term and the `for` clauses of a comprehension that gives these values."""
    if isinstance(values, _COMPREHENSIONS):
        return values.elt, "".join(map(ast.unparse, values.generators)).strip()
    return ast.Name("x"), f"for x in ({_text(values)})"


def _tidy(expression: str) -> str:
    """Without the brackets that are not needed."""
    text = _text(ast.parse(expression, mode="eval")).encode()
    doubled = set[int]()  # `ast.unparse` writes sum((x for x in c))
    for node in ast.walk(ast.parse(text, mode="eval")):
        match node:
            case ast.Call(_, [ast.GeneratorExp() as only], []):
                doubled |= {only.col_offset, (only.end_col_offset or 0) - 1}
    return bytes(byte for at, byte in enumerate(text) if at not in doubled).decode()
