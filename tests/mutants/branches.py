"""Which branches of impl/ the default guard takes, inside compiled kernels too.

Every function, loop body and exception handler gets a mark, and every condition gets two.
`python branches.py OUT.json [PART …]` writes them all, with the runs that reached each.
"""

import ast
import json
import os
import sys
from pathlib import Path

# Marked kernels must never land in the cache of the real ones.
os.environ["NUMBA_CACHE_DIR"] = str(Path(__file__).parents[2] / "build" / "marked-kernels")

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from rewriting import is_kernel, parse, rewrite_imports, sources


class Marker(ast.NodeTransformer):
    def __init__(self, source):
        self.source, self.places, self._names, self._in_kernel = source, [], [], False

    def _mark(self, test, *outcomes):
        """A call that records the truth of `test`. `outcomes` describe true, and then false."""
        index = len(self.places)
        for what, block in outcomes:
            lines = [block[0].lineno, block[-1].end_lineno] if block else None
            place = {"file": self.source, "function": ".".join(self._names)}
            self.places.append(place | {"what": what, "lines": lines})
        name = "_seen_compiled" if self._in_kernel else "_seen"
        truth = ast.IfExp(test, ast.Constant(True), ast.Constant(False))
        return ast.Call(ast.Name(name, ast.Load()), [ast.Constant(index), truth], [])

    def _condition(self, test, body=None, orelse=None):
        text = ast.unparse(test)
        return self._mark(self.visit(test), (text, body), (f"not ({text})", orelse))

    def _entered(self, node, what):
        mark = ast.Expr(self._mark(ast.Constant(True), (what, node.body)))
        self.generic_visit(node)
        node.body.insert(0, mark)
        return node

    def visit_FunctionDef(self, node):
        is_stub = ast.unparse(node.body[-1]) == "..."  # of a protocol
        if is_stub or "abstractmethod" in map(ast.unparse, node.decorator_list):
            return node
        self._names.append(node.name)
        self._in_kernel = is_kernel(node)
        self._entered(node, "called")
        self._names.pop()
        self._in_kernel = False
        return node

    def visit_For(self, node):
        return self._entered(node, f"for {ast.unparse(node.target)}")

    def visit_ExceptHandler(self, node):
        return self._entered(node, f"except {ast.unparse(node.type)}")

    def visit_If(self, node):
        if not self._names or isinstance(node.test, ast.Constant):
            return self.generic_visit(node)
        blocks = () if isinstance(node, ast.IfExp) else (node.body, node.orelse)
        test, node.test = self._condition(node.test, *blocks), ast.Constant(True)
        self.generic_visit(node)
        node.test = test
        return node

    visit_While = visit_IfExp = visit_If


def recorders(source, marks):
    """Machine code finds `marks` by a symbol's name, so that it can be cached."""
    symbol = "marks_of_" + source.replace("/", "_").removesuffix(".py")
    binding.add_symbol(symbol, marks.ctypes.data)

    def seen(index, truth):
        marks[index + (not truth)] = 1
        return truth

    def generate(context, builder, signature, args):
        byte, module = ir.IntType(8), builder.module
        base = module.globals.get(symbol) or cgutils.add_global_variable(module, byte, symbol)
        offset = builder.add(args[0], builder.zext(builder.not_(args[1]), args[0].type))
        address = builder.add(builder.ptrtoint(base, args[0].type), offset)
        builder.store(ir.Constant(byte, 1), builder.inttoptr(address, byte.as_pointer()))
        return args[1]

    def compiled(context, index, truth):
        return types.boolean(types.int64, types.boolean), generate

    return {"_seen": seen, "_seen_compiled": intrinsic(compiled)}


def measure(only=()):
    markers = {source: Marker(source) for source in sources()}
    trees = {source: marker.visit(parse(source)) for source, marker in markers.items()}
    marks = {source: np.zeros(len(m.places) + 1, np.uint8) for source, m in markers.items()}

    def rewrite(source, namespace):
        namespace.update(recorders(source, marks[source]))
        return trees[source]

    rewrite_imports(rewrite)
    from affixcodes.verify.guard.codecs.builtin import BuiltinCodec
    from affixcodes.verify.guard.defaults import chosen, default_runs, groups
    from affixcodes.verify.guard.jobs import checks_of

    for place in (places := [place for m in markers.values() for place in m.places]):
        place["runs"] = []
    runs = default_runs("quick", 100, 0, builtin=True)
    for run in chosen(runs, only, groups(builtin=True)) if only else runs:
        finding = checks_of(run, BuiltinCodec())[-1].finding
        assert finding is None, (run, finding.asked, finding.expected, finding.returned)
        for source, marker in markers.items():
            for index in np.flatnonzero(marks[source]):
                marker.places[index]["runs"].append(run.subject)
            marks[source][:] = 0
    return places


if __name__ == "__main__":
    places = measure(sys.argv[2:])
    Path(sys.argv[1]).write_text(json.dumps(places))
    missed = [place for place in places if not place["runs"]]
    for place in missed:
        print("{file}: {function}: {what}".format(**place))
    print(f"{len(places) - len(missed)} of {len(places)} branches taken")
