"""Every example in the README and the docs runs, and every link leads somewhere."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import drsp_alg
from drsp_alg import groups, linalg
from drsp_alg.claims import strategies

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = [
        (page.name, text)
        for page in PAGES
        for text in re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())
    ]
    assert found
    return pytest.mark.parametrize("block", [b for _, b in found], ids=[n for n, _ in found])


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


@blocks("console")
def test_commands(drsp, block):
    for example in re.split(r"(?m)^\$ ", block)[1:]:
        command, _, expected = example.partition("\n")
        result = drsp(*shlex.split(command)[1:])
        assert result.code in (0, 1), result.err
        pattern = ".*".join(re.escape(part.strip("\n")) for part in expected.split("..."))
        assert re.fullmatch(pattern, result.out.strip("\n"), re.DOTALL), result.out


@blocks("pycon")
def test_doctests(block):
    examples = doctest.DocTestParser().get_doctest(block, {}, "docs", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


@blocks("python")
def test_programs(block):
    if "@claim" in block:
        block += "from drsp_alg.claims.runner import run_claim\n"
        block += "def test_claim(): assert not run_claim(anticommute).problems\n"
    Path("test_example.py").write_text(block)
    command = [sys.executable, "-m", "pytest", "-q", "--hypothesis-seed=0"]
    assert "1 passed" in subprocess.run(command, capture_output=True, text=True).stdout


@blocks("json")
def test_certificates(drsp, block):
    assert drsp("certificate", "-", stdin=block).code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize("module", [drsp_alg, groups, linalg, strategies])
def test_every_public_name_exists_and_is_documented(module):
    manual = (ROOT / "docs" / "api.md").read_text()
    for name in module.__all__:
        assert getattr(module, name).__doc__
        assert f"`{name}" in manual


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, drsp_alg; drsp_alg.solve, drsp_alg.check; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"galois", "sympy", "z3", "hypothesis", "qiskit"} & set(loaded)
