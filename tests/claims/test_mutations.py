"""Break a core function in a copy of the package, and see `verify` fail."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import drsp_alg

MUTATIONS = {
    "sign convention": (
        "groups/operators.py",
        "= value, value ^ 1",
        "= value ^ 1, value",
        "remark-2",
    ),
    "product order": (
        "groups/operators.py",
        "[images[j] for j in first.images]",
        "[first.images[j] for j in images]",
        "lemma-2",
    ),
    "equation's constant": ("linalg/equations.py", "(1 + np.sum(", "(0 + np.sum(", "prop-4"),
    "cooperation": (
        "groups/operators.py",
        "return is_matching(b @ a.inverse())",
        "return is_semi_matching((b @ a.inverse()).unsigned())",
        "prop-3",
    ),
    "path length": ("groups/operators.py", "length ^= operator", "length |= operator", "prop-3"),
    "Algorithm 2": (
        "groups/mapping.py",
        "second[size // 2 : size]",
        "second[: size // 2]",
        "prop-7",
    ),
    "reduction": (
        "groups/reduction.py",
        "Reduction(rows, columns)",
        "Reduction(rows, rows)",
        "prop-8",
    ),
    "Definition 2 without its exchanges": (
        "matrices/orthogonality.py",
        "x == y or facing[y] != x",
        "x == y",
        "definition-2",
    ),
    "Definition 2 with fixed rows": (
        "matrices/orthogonality.py",
        "x == y or facing[y] != x",
        "facing[y] != x",
        "definition-2",
    ),
    "performing with self-mappings": (
        "groups/similarity.py",
        " and image(operator, rows) != rows",
        "",
        "definition-14",
    ),
    "performing without bijections": (
        "groups/similarity.py",
        "self.is_bijection(operator, rows) and image(",
        "image(",
        "definition-14",
    ),
    "performing on some tuple": (
        "groups/similarity.py",
        "return all(",
        "return any(",
        "definition-14",
    ),
    "bijection on one half": (
        "groups/similarity.py",
        "and all(self.is_bijection(operator, half)",
        "or all(self.is_bijection(operator, half)",
        "definition-14",
    ),
    "negative coefficients": (
        "matrices/orthogonality.py",
        "coefficients != 0",
        "coefficients > 0",
        "definition-1",
    ),
    "the checkers' own negative coefficients": (
        "claims/columns.py",
        "not any(coefficients.values())",
        "not any(c > 0 for c in coefficients.values())",
        "definition-1",
    ),
    "null-space basis": (
        "linalg/dense.py",
        "basis[:, pivots] = reduced[:, free].T",
        "basis[:, pivots] = 0",
        "section-4.signings",
    ),
    "count of complete sets": (
        "groups/enumeration.py",
        "factorial(order - 1) // bases",
        "factorial(order) // bases",
        "problem-3",
    ),
    "count of semi-orthogonal matrices": (
        "groups/enumeration.py",
        " * sets.count, members",
        ", members",
        "problem-3",
    ),
    "list of generator sets": (
        "groups/enumeration.py",
        "for rest in permutations(range(1, order))",
        "for rest in permutations(range(1, order)) if rest[:1] != (7,)",
        "problem-4",
    ),
    "Radon function too small": (
        "signing/hurwitz_radon.py",
        "8 * periods",
        "7 * periods",
        "radon-bound",
    ),
    "Radon function wrong at large orders": (
        "signing/hurwitz_radon.py",
        "8 * periods",
        "8 * min(periods, 1)",
        "radon-bound.witt",
    ),
    "Radon function wrong from order 128 on": (
        "signing/hurwitz_radon.py",
        "(1 << rest)",
        "(1 << rest) + (periods > 0 and rest == 3)",
        "radon-bound",
    ),
    "Radon function too large": (
        "signing/hurwitz_radon.py",
        "8 * periods",
        "9 * periods",
        "radon-bound",
    ),
}


@pytest.mark.parametrize(("file", "old", "new", "claim"), MUTATIONS.values(), ids=MUTATIONS)
def test_verify_notices(tmp_path, file, old, new, claim):
    path = shutil.copytree(Path(drsp_alg.__file__).parent, tmp_path / "drsp_alg") / file
    source = path.read_text()
    assert source.count(old) == 1
    path.write_text(source.replace(old, new))
    command = [sys.executable, "-m", "drsp_alg", "verify", claim, "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    assert not json.loads(done.stdout)["as_recorded"]
