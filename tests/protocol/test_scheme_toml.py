"""The protocol files that `prepare` writes, judged by the referee, which shares no code with it."""

import tomllib
from fractions import Fraction

import numpy as np
import pytest

from drsp_alg import referee
from drsp_alg.errors import InputError
from drsp_alg.formats.scheme_toml import render_protocol
from drsp_alg.formats.states import parse_state
from drsp_alg.protocol.prepare import prepare
from drsp_alg.signing.hurwitz_radon import column_design, symbol_design
from tests.protocol.states import ghz, matrix_of, random_state, shuffled, w_state

HYBRID, TELEPORTATION = {"scheme": "hybrid"}, {"scheme": "teleportation"}


@pytest.fixture
def verdict_on(tmp_path):
    def judge(text):
        (path := tmp_path / "scheme.toml").write_text(text, encoding="utf-8")
        return referee(path)

    return judge


@pytest.mark.parametrize(
    ("state", "options"),
    [
        *((random_state(qubits), {}) for qubits in (1, 2, 3, 5)),
        (random_state(3, size=1), {}),
        (random_state(3, size=5), {}),
        (random_state(4, size=9), {}),
        (random_state(4, size=10), {}),
        (w_state(5), {}),
        ({"0" * 50: 0.6, "1" * 50: 0.8}, {}),
        (random_state(2, kind=complex), {}),
        (random_state(4, size=3, kind=complex), {}),
        (random_state(4), {"probabilistic": True}),
        (random_state(4), HYBRID),
        (random_state(4, size=3), HYBRID),
        (random_state(5, size=10), HYBRID),
        (random_state(5, size=18), HYBRID),
        (random_state(5, size=19), HYBRID),
        (random_state(2), TELEPORTATION),
        (random_state(3, size=3, kind=complex), TELEPORTATION),
        (np.exp(1j * np.arange(8) ** 2) / np.sqrt(8), {"secret": "phases"}),
        (ghz(4), {"secret": "phases"}),
        (random_state(3, size=4, kind=complex), {"secret": "moduli"}),
        (random_state(4, kind=complex), {"secret": "moduli", **HYBRID}),
        (random_state(3), {"matrix": shuffled(column_design(8, 8), 1)}),
        (random_state(2, kind=complex), {"matrix": shuffled(column_design(4, 4), 2)}),
        (random_state(2), {"matrix": symbol_design(12, 4), "probabilistic": True}),
        (random_state(3), {"matrix": shuffled(symbol_design(4, 3), 3), **HYBRID}),
        ([0.6, 0.8], {"matrix": matrix_of('i e"; -e" i')}),
    ],
)
def test_the_referee_accepts_every_scheme(verdict_on, state, options):
    preparation = prepare(state, **options)
    text = render_protocol(preparation)
    verdict = verdict_on(text)
    assert (verdict.valid, list(verdict.notes)) == (True, []), verdict.faults
    assert float(Fraction(verdict.success_probability)) == preparation.success_probability
    assert verdict.classical_bits == preparation.classical_bits
    rows = tomllib.loads(text)["target"][0]["recovery"]
    assert len(rows) == preparation.success_probability * 2**preparation.classical_bits


@pytest.mark.parametrize("text", ["x|000> - y|011>", r"\alpha|0> + \beta_1|1>", "p0|0> + p1|1>"])
def test_the_file_keeps_the_symbols_of_the_state(verdict_on, text):
    state = parse_state(text, symbols=True)
    written = render_protocol(prepare(state))
    assert verdict_on(written).valid
    assert parse_state(tomllib.loads(written)["target"][0]["state"], symbols=True) == state


@pytest.mark.parametrize(
    ("state", "options", "right", "wrong", "kind"),
    [
        (random_state(4), HYBRID, '"1 2" = "ZIIY"', '"1 2" = "XIIY"', "recovery"),
        (random_state(4), HYBRID, '"0000" = "u0*|0000> + u1', '"0000" = "u0*|0000> - u1', "basis"),
        (w_state(3), {}, 'apply = "IY"', 'apply = "IX"', "recovery"),
    ],
)
def test_the_verdict_covers_our_corrections(verdict_on, state, options, right, wrong, kind):
    text = render_protocol(prepare(state, **options))
    assert right in text
    assert kind in {fault.kind for fault in verdict_on(text.replace(right, wrong)).faults}


def test_what_the_referee_would_not_read_is_not_written():
    with pytest.raises(InputError, match=r"131072 outcomes.*at most 65536"):
        render_protocol(prepare(random_state(10)))
    partial = {"matrix": column_design(16, 9), "probabilistic": True, **HYBRID}
    with pytest.raises(InputError, match="no formula"):
        render_protocol(prepare(random_state(5), **partial))
