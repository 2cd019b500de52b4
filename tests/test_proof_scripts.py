"""The scripts in proofs/ are cited and copied, so they use the public API alone."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SCRIPTS = sorted((ROOT / "proofs").glob("*.py"))
PUBLIC = {
    name: import_module(name).__all__
    for name in [
        "drsp_alg",
        "drsp_alg.claims",
        "drsp_alg.claims.search",
        "drsp_alg.claims.strategies",
        "drsp_alg.groups",
        "drsp_alg.linalg",
    ]
}


def is_public(path):
    module, _, name = path.rpartition(".")
    return path in PUBLIC or name in PUBLIC.get(module, ())


def internals(source):
    """What this code imports from the package, or takes from one of its modules, in private."""
    nodes, bound, used = list(ast.walk(ast.parse(source))), {}, set()
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                within = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                bound[alias.asname or alias.name] = within + alias.name
    for node in nodes:
        if isinstance(node, ast.Attribute):
            owner = ast.unparse(node.value)
            if (module := bound.get(owner, owner)) in PUBLIC:
                used.add(f"{module}.{node.attr}")
            elif node.attr.startswith("_"):
                used.add(f"drsp_alg ... {node.attr}")
    ours = (path for path in {*bound.values(), *used} if path.startswith("drsp_alg"))
    return sorted(path for path in ours if not is_public(path))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_a_script_uses_the_public_api_alone(script):
    assert internals(script.read_text()) == []


@pytest.mark.parametrize(
    "source",
    [
        "from drsp_alg.claims.registry import select",
        "from drsp_alg.claims import runner",
        "import drsp_alg.formats.files",
        "from drsp_alg.claims import search as s; s.signings",
        "import drsp_alg; drsp_alg.groups.reduction",
        "from drsp_alg import groups; groups.complete_sets(8)._draw",
    ],
)
def test_an_internal_name_is_noticed(source):
    assert internals(source)


@pytest.mark.parametrize("module", ["drsp_alg.claims", "drsp_alg.claims.search"])
def test_the_public_names_of_claims_exist_and_are_documented(module):
    manual = (ROOT / "docs" / "verify.md").read_text()
    for name in PUBLIC[module]:
        assert hasattr(import_module(module), name)
        assert re.search(rf"`(search\.)?{name}\b", manual)
