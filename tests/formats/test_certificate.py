import copy
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from drsp_alg.formats import check_certificate
from drsp_alg.formats.certificate import order_certificate, pattern_certificate
from drsp_alg.formats.check_certificate import judge
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.signing.existence import special_matrix
from drsp_alg.signing.solve import solve
from tests.oracles import scramble, xor_table


def certify(table, as_table=False):
    pattern = Matrix.from_symbols(table)
    answer = solve(pattern, as_table=as_table)
    return json.loads(pattern_certificate(pattern, answer, as_table=as_table))


def is_valid(certificate):
    return judge(json.dumps(certificate))[0]


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


def alterations(certificate):
    """The certificate with each part in turn deleted, or replaced by something else."""
    for *route, last in list(paths(certificate))[1:]:
        for new in "delete", None, "a1", -1, 0, 1, 3, 1.0, True, False, [], {}:
            altered = holder = copy.deepcopy(certificate)
            for key in route:
                holder = holder[key]
            if new == "delete":
                del holder[last]
            elif repr(holder[last]) == repr(new) or (last, new) == ("version", 3):
                continue
            else:
                holder[last] = new
            yield (*route, last), altered


@pytest.mark.parametrize(
    ("table", "as_table", "proves"),
    [
        (scramble(xor_table(8), 0), False, "This signing of the stored 8 x 8 pattern"),
        (scramble(xor_table(16), 0), False, "No signing of the stored 16 x 16 pattern"),
        (xor_table(16)[:10], False, "makes its rows orthogonal"),
        (xor_table(16)[:10, :10], True, "This signing of the stored 10 x 10"),
        (xor_table(16)[:11, :11], True, "blocks contradict"),
        (np.where(xor_table(4) < 3, xor_table(4), -1), False, "This signing"),
        ([[0, 1], [1, 2]], False, "nothing balances"),
        ([[0, 1, 2], [1, 2, 0]], False, "nothing balances"),
        ([[0, 1], [2, 0]], True, "nothing balances"),
        ([[0, 1], [0, 2]], True, "nothing balances"),
        ([[0, -1], [1, 2]], True, "nothing balances"),
    ],
)
def test_every_kind_of_answer_is_certified(table, as_table, proves):
    valid, reason = judge(json.dumps(certify(table, as_table)))
    assert valid
    assert proves in reason


def test_no_alteration_of_a_signing_or_of_an_order_survives():
    whole_order = json.loads(order_certificate(2**40, special_matrix(2**40).answer))
    for certificate in certify(xor_table(4)), whole_order:
        assert [path for path, altered in alterations(certificate) if is_valid(altered)] == []


def test_a_refutation_survives_only_changes_to_cells_it_does_not_use():
    certificate = certify(xor_table(16)[:, [0, 1, 2, 4, 8, 15]])
    used = {(i, j) for b in certificate["evidence"]["refutation"] for i in b[:2] for j in b[2:]}
    for path, altered in alterations(certificate):
        if is_valid(altered):
            assert path[:2] == ("claim", "pattern")
            assert path[2:] not in used


def test_false_claims_are_rejected():
    signable = certify(xor_table(4))
    signable["claim"]["solvable"] = False
    for evidence in (
        {"refutation": []},
        {"refutation": [[0, 0, 0, 0]]},
        {"refutation": [[0, 1, 0, 1]] * 2},
        {"pair": [0, 1]},
        {"pair": [1, 1]},
    ):
        assert not is_valid({**signable, "evidence": evidence})
    hadamard = certify(xor_table(16))
    hadamard["claim"]["pattern"] = [[f"a{(i ^ j) > 0}" for j in range(16)] for i in range(16)]
    assert not is_valid(hadamard)
    for text in "{}", "[]", "null", '{"version": 1, "version": 1}':
        assert not judge(text)[0]


def test_an_order_that_is_no_power_of_two_claims_no_more():
    certificate = json.loads(order_certificate(12, special_matrix(12).answer))
    assert judge(json.dumps(certificate))[1].startswith(
        "It shows only that 12 is not a power of two"
    )
    certificate["claim"].update(rows=8, columns=8)
    assert not is_valid(certificate)


def test_the_verdict_says_what_kind_of_matrix_it_is():
    full, diagonal = (judge(json.dumps(certify(t)))[1] for t in (xor_table(2), [[0, -1], [-1, 0]]))
    assert "(symbols: 2, zeros: 0)" in full and "special orthogonal" in full
    assert "(symbols: 1, zeros: 2)" in diagonal and "special" not in diagonal


def test_a_sign_cannot_hide_in_a_name():
    certificate = certify([[0, 2], [1, 0]])
    assert is_valid(certificate)
    certificate["claim"]["pattern"] = [["x", "-y"], ["y", "x"]]
    assert not is_valid(certificate)


def test_version_1_stays_readable():
    stored = """{"format": "drsp-certificate", "version": 1, "evidence": {"signs": [[1,1],[1,-1]]},
    "claim": {"solvable": true, "reading": "columns", "rows": 2, "columns": 2,
    "pattern": [["x","y"],["y","x"]]}}"""
    assert judge(stored)[0]
    with pytest.raises(ValueError, match="needs a newer checker"):
        judge(stored.replace('"version": 1', '"version": 2'))


def test_the_checker_runs_alone(tmp_path):
    script = shutil.copy(check_certificate.__file__, tmp_path)
    for text, code in (json.dumps(certify(xor_table(16))), 0), ("{}", 1), ("", 2), ("[" * 10**5, 2):
        Path(tmp_path, "c.json").write_text(text)
        command = [sys.executable, "-I", "-S", "-O", script, "c.json"]
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == code


def one_row(width):
    claim = {"solvable": True, "reading": "columns", "rows": 1, "columns": width}
    certificate = certify(xor_table(2))
    certificate["claim"] = {**claim, "pattern": [["a"] * width]}
    certificate["evidence"] = {"signs": [[1] * width]}
    return json.dumps(certificate)


def test_the_work_limit_from_both_sides(drsp):
    assert judge(one_row(2**15)) == (False, "It proves nothing: an inner product is not zero.")
    result = drsp("certificate", "-", stdin=one_row(2**15 + 1))
    assert result.code == 2
    assert "the limit is 536870912" in result.err


def test_a_symbol_named_zero_is_pointed_out():
    certificate = certify(xor_table(2))
    assert "name of a symbol" not in judge(json.dumps(certificate))[1]
    certificate["claim"]["pattern"] = [["0", "1"], ["1", "0"]]
    assert '"0" is the name of a symbol' in judge(json.dumps(certificate))[1]


def test_running_out_of_memory_is_no_verdict(monkeypatch, tmp_path):
    def exhausted(text):
        raise MemoryError

    monkeypatch.setattr(check_certificate, "judge", exhausted)
    monkeypatch.setattr(sys, "argv", ["check_certificate.py", __file__])
    assert check_certificate.main() == 2


@pytest.mark.parametrize("reading", ["columns", "rows", "table"])
def test_signings_and_pairs_are_judged_as_by_evaluation(reading):
    random, verdicts = np.random.default_rng(0), []
    for _ in range(400):
        shape = random.integers(1, 4, 2).tolist()
        symbols = random.integers(-random.integers(2), random.integers(1, 4), shape)
        if random.random() < 0.3:
            symbols = xor_table(4)[: shape[0], : shape[1]]
        x, y = (random.integers(-(10**4), 10**4, 4) for _ in range(2))

        def works(signs, symbols=symbols, x=x, y=y):
            if reading == "table":
                terms = signs * np.outer(x[: len(signs)], y[: signs.shape[1]])
                squares = sum(int(terms[symbols == z].sum()) ** 2 for z in range(4))
                return squares == sum(int(term) ** 2 for term in terms.flat)
            values = np.where(symbols < 0, 0, signs * x[symbols])
            gram = values @ values.T if reading == "rows" else values.T @ values
            return bool(gram[0, 0] and (gram == gram[0, 0] * np.eye(len(gram), dtype=int)).all())

        signs = random.choice([1, -1], shape)
        certificate = certify(xor_table(2))
        pattern = [[None if k < 0 else f"s{k}" for k in row] for row in symbols.tolist()]
        certificate["claim"].update(reading=reading, rows=shape[0], columns=shape[1])
        certificate["claim"]["pattern"] = pattern
        verdicts.append(is_valid({**certificate, "evidence": {"signs": signs.tolist()}}))
        assert verdicts[-1] == works(signs), (pattern, signs)
        certificate["claim"]["solvable"] = False
        if is_valid({**certificate, "evidence": {"pair": random.integers(0, 2, 2).tolist()}}):
            assert not any(works(random.choice([1, -1], shape)) for _ in range(20))
    assert 20 < sum(verdicts) < 380
