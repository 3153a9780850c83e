"""Import impl/ with its syntax trees changed on the way. No file is touched."""

import ast
import sys
from importlib.machinery import PathFinder, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path

IMPL = Path(find_spec("affixcodes.impl").origin).parent
# These decide how kernels are compiled and how many threads run. They compute no answer.
PLUMBING = ("jit.py", "cache.py", "cores.py")


def sources():
    paths = (path.relative_to(IMPL).as_posix() for path in sorted(IMPL.rglob("*.py")))
    return [path for path in paths if path not in PLUMBING]


def parse(source):
    return ast.parse((IMPL / source).read_text())


def is_kernel(node):
    return isinstance(node, ast.FunctionDef) and "kernel" in map(ast.unparse, node.decorator_list)


def rewrite_imports(rewrite):
    """`rewrite(source, namespace)` gives a module's tree, or None to leave the module alone."""
    assert "affixcodes.impl" not in sys.modules

    class Loader(SourceFileLoader):
        def exec_module(self, module):
            source = Path(self.path).relative_to(IMPL).as_posix()
            if source in PLUMBING or (tree := rewrite(source, vars(module))) is None:
                return super().exec_module(module)
            return exec(compile(ast.fix_missing_locations(tree), self.path, "exec"), vars(module))

    class Finder:
        def find_spec(self, name, path, target=None):
            found = name.startswith("affixcodes.impl.") and PathFinder.find_spec(name, path)
            if not found:
                return None
            found.loader = Loader(name, found.origin)
            return found

    sys.meta_path.insert(0, Finder())
