"""Imports run one way, from the top floor to the bottom one, and never in a circle.

Imports inside functions and under TYPE_CHECKING count too.
"""

import ast
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter

import pytest
from small_codes import ROOT

LAYERS = ["spec", "definitions", "impl", "verify", "cli"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in LAYERS
    for path in (ROOT / layer).rglob("*.py")
}
# `affixcodes.spec.construction` is public, so that one file fetches it from above when asked.
FETCHED_FROM_ABOVE = "spec"


@cache
def imports_of(importer):
    """(module, name) for every import in the file, with our own modules from their layer on."""
    path, found = FILES[importer], []
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            found += [(alias.name, "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            module = ".".join(filter(None, [*base, node.module]))
            for name in (alias.name for alias in node.names):
                inner = f"{module}.{name}".lstrip(".")
                found.append((inner if inner in FILES else module, name))
    if importer == FETCHED_FROM_ABOVE:
        return [(module, name) for module, name in found if not module.startswith("definitions")]
    return found


def imports(folder):
    inside = (name for name in FILES if f"{name}.".startswith(f"{folder}."))
    return [each for importer in inside for each in imports_of(importer)]


@pytest.mark.parametrize("layer", LAYERS)
def test_no_layer_imports_a_later_one(layer):
    used = {module.split(".")[0] for module, _ in imports(layer)}
    assert layer in used and not used & {"affixcodes", *LAYERS[LAYERS.index(layer) + 1 :]}


@pytest.mark.parametrize(
    ("folder", "above"),
    [
        ("tasks", {"engines", "certification", "guard", "explore"}),
        ("engines", {"certification", "guard", "explore"}),
    ],
)
def test_the_floors_inside_verify(folder, above):
    used = {
        module.split(".")[1] for module, _ in imports(f"verify.{folder}") if module[:7] == "verify."
    }
    assert folder in used and not used & above


def test_no_files_import_each_other_in_a_circle():
    graph = {name: {module for module, _ in imports_of(name)} & FILES.keys() for name in FILES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)  # or CycleError


def test_spec_uses_only_the_standard_library():
    assert {module.split(".")[0] for module, _ in imports("spec")} <= {
        "spec",
        *sys.stdlib_module_names,
    }


def test_impl_takes_only_parameter_records_and_errors_from_spec():
    taken = [(module, name) for module, name in imports("impl") if module.startswith("spec")]
    assert {
        name
        for module, name in taken
        if module not in ("spec.errors", "spec.arguments") and not name.endswith("Params")
    } == {"parse_name"}


def test_every_file_begins_by_saying_what_it_does():
    assert [name for name, path in FILES.items() if not path.read_text().startswith('"""')] == []


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {path.parent.relative_to(ROOT).parts for path in FILES.values()}
    expected = {".".join(["affixcodes", *parts]) for parts in folders}
    assert expected | {"affixcodes", "affixcodes.proofs"} == set(listed)
