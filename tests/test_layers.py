"""Imports run one way: cli → verify → impl → spec."""

import ast
import sys
import tomllib

import pytest
from small_codes import ROOT

LAYERS = ["spec", "impl", "verify", "cli"]


def imports(layer):
    """(module, name) for every import in the layer, with our own modules from their layer on."""
    for path in (ROOT / layer).rglob("*.py"):
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from ((alias.name, "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = package[: len(package) + 1 - node.level] if node.level else ()
                for alias in node.names:
                    yield ".".join(filter(None, [*base, node.module])) or alias.name, alias.name


@pytest.mark.parametrize("layer", LAYERS)
def test_no_layer_imports_a_later_one(layer):
    used = {module.split(".")[0] for module, _ in imports(layer)}
    assert layer in used and not used & {"affixcodes", *LAYERS[LAYERS.index(layer) + 1 :]}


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


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {
        path.parent.relative_to(ROOT).parts
        for layer in LAYERS
        for path in (ROOT / layer).rglob("*.py")
    }
    assert {".".join(["affixcodes", *parts]) for parts in folders} == set(listed) - {
        "affixcodes.proofs"
    }
