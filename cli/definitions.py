"""Add the options `--define FILE.py` and `--codebook FILE -t T` to a command.

Both only make a name stand for the user's code, so a command treats it as any other.
"""

import ast
import logging
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from copy import copy
from importlib.util import find_spec
from math import inf
from pathlib import Path
from traceback import walk_stack
from types import ModuleType
from typing import TYPE_CHECKING, Any

import click

from ..definitions import register
from ..definitions.mistakes import DefinitionError, mistake, place
from ..definitions.time_limit import StoppedError, call_stoppably, time_limit
from ..spec.errors import InputError
from ..spec.names import name_with
from ..spec.verdicts import Verdict
from .options import COLUMN_HELP, refuse_column_without
from .writing import check_writable, write_json

if TYPE_CHECKING:
    from ..definitions.decorator import Construction

_MOST_BYTES = 2**26
_CODE_ARGUMENTS = ("code", "codes", "grids")
_TIMED_AS_A_WHOLE = ("certify", "distance", "recheck")
_IN_SHARDS = ("shards", "results", "retry", "workers", "scheduler")
_WRITTEN = ("output", "results")


class _WithUserCodes(click.Command):
    """A command with --define, and perhaps with --codebook in place of its code."""

    code_argument: click.Parameter | None = None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With --codebook there is no name, and the next argument must not be taken for one."""
        if self.code_argument and self._names_codebook(ctx, args):
            args = ["codebook", *args]
        return super().parse_args(ctx, args)

    def _names_codebook(self, ctx: click.Context, args: list[str]) -> bool:
        options = copy(self)
        options.params = [p for p in self.params if isinstance(p, click.Option)]
        given, positional, _ = options.make_parser(ctx).parse_args(list(args))
        if not isinstance(given.get("codebook_file"), str):
            return False
        arguments = [p for p in self.params if isinstance(p, click.Argument)]
        if arguments[0].nargs == 1 and len(positional) >= len(arguments):
            raise click.UsageError("give either a code name or --codebook FILE", ctx)
        return True

    def invoke(self, ctx: click.Context) -> Any:
        values = ctx.params
        files, codebook, t = (
            values.pop(key, None) for key in ("define", "codebook_file", "codebook_t")
        )
        if (codebook is None) != (t is None):
            cause = "a codebook promises no number of errors, so give -t"
            raise click.UsageError(cause if t is None else "-t goes with --codebook FILE", ctx)
        for key in _WRITTEN if files or codebook else ():
            check_writable(values.get(key), *files, codebook)
        column = self._codebook_column(values, codebook)
        with (
            register.temporarily(),
            register.one_run(),
            self._in_time(values, files),
            defined(files),
        ):
            if codebook is not None and self.code_argument:
                from .readers import read_codebook

                words = read_codebook(codebook, column)
                logging.getLogger("affixcodes").info(f"read {words.what_was_read()}")
                name, key = name_with(words, {"t": t}), self.code_argument.name
                several = self.code_argument.nargs != 1
                values[key] = (name, *values[key][1:]) if several else name
                if values.get("replay"):  # the finding names the code
                    values[key] = values[key][1:]
            return super().invoke(ctx)

    @contextmanager
    def _in_time(self, values: dict[str, Any], files: Sequence[str]) -> Iterator[None]:
        """Stop a user's code that runs past --timeout, be that for the whole run or each task."""
        whole = self.name in _TIMED_AS_A_WHOLE and not any(map(values.get, _IN_SHARDS))
        try:
            with time_limit(values.get("timeout", inf) if files else inf, each_call=not whole):
                yield
        except StoppedError as error:
            if values.get("as_json"):
                write_json(None, {"verdict": Verdict.UNDECIDED, "note": str(error)})
            raise

    def _codebook_column(self, values: dict[str, Any], codebook: str | None) -> tuple[str, ...]:
        """Where a command reads another file of words too, --column is about the codebook."""
        if "codebook_column" in values:
            refuse_column_without(codebook, values["codebook_column"], "--codebook")
            return values.pop("codebook_column")
        column = values["column"] if codebook else ()
        values |= {"column": ()} if codebook else {}
        return column


def with_user_codes(command: click.Command, codebook: bool) -> click.Command:
    extended: Any = copy(command)
    extended.__class__ = _WithUserCodes
    added = [
        click.Option(
            ["--define"], metavar="FILE.py", multiple=True, help="Load your own constructions."
        )
    ]
    if codebook:
        extended.code_argument = next(p for p in command.params if p.name in _CODE_ARGUMENTS)
        added += [
            click.Option(
                ["--codebook", "codebook_file"],
                metavar="FILE",
                help="Your own codewords, one a line, in place of a code name.",
            ),
            click.Option(
                ["-t", "codebook_t"],
                type=click.IntRange(0),
                metavar="T",
                help="The errors that the codebook is to correct.",
            ),
        ]
        if all(p.name != "column" for p in command.params):
            names = ["--column", "codebook_column"]
            added.append(click.Option(names, metavar="NAME", multiple=True, help=COLUMN_HELP))
    extended.params = [*command.params, *added]
    return extended


@contextmanager
def defined(files: Sequence[str]) -> Iterator[None]:
    """Run each file. It may import the modules beside it."""
    paths = {Path(file).resolve(): file for file in files}
    folders = [str(path.parent) for path in paths if str(path.parent) not in sys.path]
    modules = {file: ModuleType(f"affixcodes_defined_{i}") for i, file in enumerate(paths.values())}
    imported = set(sys.modules)
    sys.path += folders
    try:
        made = [found for file, module in modules.items() for found in _run(file, module)]
        _refuse_repeated_names(made)
        with redirect_stdout(_ResultsOnly(sys.stdout) if files else sys.stdout):
            yield
    finally:
        sys.path[:] = [folder for folder in sys.path if folder not in folders]
        homes = {path.parent for path in paths}
        for name in sys.modules.keys() - imported if files else ():
            if _folder_of(sys.modules[name]) in homes:  # so that a later command reads it anew
                del sys.modules[name]


def _folder_of(module: Any) -> Path | None:
    file = getattr(module, "__dict__", {}).get("__file__")
    return Path(file).resolve().parent if isinstance(file, str) else None


class _ResultsOnly:
    """Stands for stdout, and sends what a user's function prints to stderr, on any thread."""

    def __init__(self, stdout: Any) -> None:
        self._stdout = stdout

    def write(self, text: str) -> int:
        from ..definitions import functions

        files = (frame.f_code.co_filename for frame, _ in walk_stack(sys._getframe()))
        return (sys.stderr if functions.__file__ in files else self._stdout).write(text)

    def flush(self) -> None:
        self._stdout.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stdout, name)


def _run(file: str, module: ModuleType) -> list["Construction"]:
    from ..definitions.decorator import Construction, collecting  # it loads numpy
    from .readers.text import encoding_of, read_bytes

    if file == "-":
        raise InputError("--define needs a file")
    text, module.__file__ = read_bytes(file, _MOST_BYTES), file
    if (encoding := encoding_of(text)) != "utf-8":
        cause = f"the file is saved as {encoding[:6].upper()}, which Python does not read"
        raise DefinitionError(f"{file}: {cause}. Save it as UTF-8")
    try:
        code = compile(text, file, "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        where, cause = place(file, getattr(error, "lineno", 1)), getattr(error, "msg", error)
        raise DefinitionError(f"{where}: {type(error).__name__}: {cause}") from None
    _refuse_hidden_helpers(Path(file), text, {Path(file).resolve()})
    sys.modules[module.__name__] = module
    try:
        with collecting() as made, redirect_stdout(sys.stderr):  # stdout is for our result
            call_stoppably(exec, code, vars(module))
    except (Exception, SystemExit) as error:
        raise mistake(error, file, file) from None
    if not made and not any(isinstance(value, Construction) for value in vars(module).values()):
        raise DefinitionError(f"{file}: no function in it is marked with @construction")
    return made


def _refuse_hidden_helpers(file: Path, text: bytes, seen: set[Path]) -> None:
    """Refuse the import of a helper beside the file, if another module would be loaded for it."""
    for name, line in _imports(text):
        candidates = file.with_name(f"{name}.py"), file.with_name(name) / "__init__.py"
        helper = next(filter(Path.is_file, candidates), None)
        if helper is None or helper.resolve() in seen:
            continue
        seen.add(helper.resolve())
        origin = getattr(None if name == "__main__" else find_spec(name), "origin", None)
        if origin is None or Path(origin).resolve() != helper.resolve():
            standard = name in sys.stdlib_module_names
            other = "a module of Python's standard library" if standard else f"the module {origin}"
            raise DefinitionError(
                f"{place(str(file), line)}: {helper} has the same name as {other}, which would "
                f"be imported in its place. Rename it, for example to my_{name}"
            )
        if helper.parent == file.parent:
            _refuse_hidden_helpers(helper, helper.read_bytes(), seen)


def _imports(text: bytes) -> Iterator[tuple[str, int]]:
    """The top-level modules that this source imports, each with its line."""
    with suppress(SyntaxError, ValueError):  # importing the file reports that, with its line
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                yield from ((alias.name.partition(".")[0], node.lineno) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0], node.lineno


def _refuse_repeated_names(made: list["Construction"]) -> None:
    """One file may import another, and so run it twice."""
    first: dict[str, Construction] = {}
    for construction in made:
        earlier = first.setdefault(construction.name, construction)
        if earlier.source != construction.source:
            raise DefinitionError(
                f"{construction.place}: the name {construction.name} is taken, by {earlier.place}"
            )
