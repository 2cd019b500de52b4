import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drsp_alg.errors import InputError
from drsp_alg.formats.states import parse_state, read_state
from drsp_alg.matrices.state import State

H = 0.5**0.5


def vector(state):
    return [state.amplitudes.get(index, 0) for index in range(2**state.qubits)]


@pytest.mark.parametrize(
    "text",
    [
        "0.6,-0.8",
        " 0.6 -0.8 ",
        "0.6\t-0.8",
        "0.6; −0.8;",
        "0.6\r\n\r\n-0.8\r\n",
        "0.6,\n-0.8,\n",
        '"0.6","-0.8"\n,\n',
        "# amplitudes\n0.6  # first\n-0.8",
        "[0.6, -0.8]",
        "[\n 0.6,\n -0.8\n]",
        "[ 0.6\n -0.8]",
        "(0.6, -0.8)",
        "{3/5, -4/5}",
        "(sqrt(0.36), -sqrt(0.64))",
        "```json\n// amplitudes\n[0.6, -0.8]\n```",
        "psi = np.array([6e-1, -np.sqrt(0.64)])",
        " (6.0e-01+0.0e+00j)\n (-8.0e-01+0.0e+00j)\n",
        "[3, -4]/5",
        "psi = 1/5*[3; -4];",
        "-0.2 * np.array([-3, 4], dtype=complex)",
        "np.array([3, -4]) / np.sqrt(25)",
        "Statevector([ 0.6+0.j,\n             -0.8+0.j],\n            dims=(2,))",
        r"$\frac35\ket{0} - \frac45\ket{1}$.",
        "0.6|0> - 0.8|1>",
        "-.8 * |1> + .6 * |0>",
        "0.6|0>\n - 0.8|1>",
        "0.6|0> + -0.8|1>",
        "|ψ⟩ = 0.6|0⟩ − 0.8|1⟩",
        "(3|0> + 4e^(i pi)|1>)/5",
        r"\[ |\phi\rangle_A = 0.6 \left| {0} \right\rangle_A - 0.8 \left| {1} \right\rangle_A \]",
        "a = 0.6\nb = sqrt(1 - a^2)\npsi = a|0> - b|1>",
        "a = 0.6\npsi = [a, -a*4/3]",
        r"$|\psi\rangle = \frac{3}{5}\ket{0} - \tfrac{4}{5}\left|1\right\rangle$",
    ],
)
def test_spellings_of_one_state(text):
    assert vector(parse_state(text)) == pytest.approx([0.6, -0.8])


@pytest.mark.parametrize(
    ("text", "amplitudes"),
    [
        ("(|00> + |11>)/sqrt(2)", [H, 0, 0, H]),
        ("1/sqrt(2)(|00> - i|11>)", [H, 0, 0, -1j * H]),
        ("1/√2 |01⟩ + i/√2 |10⟩", [0, H, 1j * H, 0]),
        (r"\frac{1}{\sqrt{2}}(|0\rangle + e^{i\pi/2}|1\rangle)", [H, 1j * H]),
        ("|1>|0>", [0, 0, 1, 0]),
        ("|-> ⊗ |1>", [0, H, 0, -H]),
        ("|0,1>", [0, 1, 0, 0]),
        ("(0.6+0.8i)|0> + 0|1>", [0.6 + 0.8j, 0]),
        ("cos(pi/3)|0> + exp(2 pi i/4) sin(π/3)|1>", [0.5, 0.75**0.5 * 1j]),
        ("1/sqrt(2), 2^-0.5", [H, H]),
        ("1/sqrt(2) -1/sqrt(2)", [H, -H]),
        ("sqrt(-4), -2**2", [2j, -4]),
        ("0.6 + 0.1i, 1/2*I", [0.6 + 0.1j, 0.5j]),
        ("0.6 +0.1i\n0.8 -0.1i", [0.6 + 0.1j, 0.8 - 0.1j]),
        ("[0.6+0.j  0.+0.8j]", [0.6, 0.8j]),
        ("[ 0.5 +0.j    0.75-0.25j -0.  +0.5j\n  0.  +0.j ]", [0.5, 0.75 - 0.25j, 0.5j, 0]),
        (r"\cos\frac{\pi}{3}|0> + \mathrm{i}\sin\frac\pi3|1>", [0.5, 0.75**0.5 * 1j]),
        ("(" * 3000 + "|1>" + ")" * 3000, [0, 1]),
    ],
)
def test_expressions(text, amplitudes):
    assert vector(parse_state(text)) == pytest.approx(amplitudes)


def test_blank_lines_in_a_column_are_noted():
    assert "not read as zeros" in parse_state("0.6\n\n\n0.8\n").notes[0]
    assert parse_state("\n# amplitudes\n0.6\n0.8\n\n").notes == ()


def test_a_repeated_ket_is_added_with_a_note():
    state = parse_state("0.2|0> + 0.8|1> + 0.4|0>")
    assert vector(state) == pytest.approx([0.6, 0.8])
    assert "|0> occurs more than once" in state.notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" # nothing", "empty"),
        ("0.6,,0.8,0", "amplitude 1 is empty"),
        ("0.6,0.8,,", "amplitude 2 is empty"),
        ("0.6\t\t\t0.8", "amplitude 1 is empty"),
        ("0.6,(0.8)", "means as negative"),
        ("0.6,0.8,#DIV/0!,0", "amplitude 2, '#DIV/0!'"),
        ("(0.6,0)\n(0,0.8)", "one row or one column"),
        ("0,6;0,8", "decimals with a point"),
        ("0,6\n0,8", "one row or one column"),
        ("0.6 0\n0 0.8", "one row or one column"),
        ("0.6 -0.1\n0.1 -0.8", "one row or one column"),
        ("[[0.6, 0], [0, 0.8]]", "amplitude 0"),
        ("[0.5  +0.j 0.75+0.j 0.5  +0.j]", "power of two"),
        ("[0.5 +0.5j 0.5 -0.5j]", "amplitude 0"),
        ("1 + [0.6, 0.8]", "amplitude 0"),
        ("[3, 4]/5 + 1", "amplitude 0"),
        ("2*[0.5, 0.5]", "amplitude 0"),
        ("a|0> + b|1>", "not a symbol"),
        ("|0>_A|1>_B + |0>_B|1>_A", "differ in their subscripts"),
        ("nan, 1", "NaN"),
        ("1e999|0>", "NaN or infinite"),
        ("9^(9^9)|0>", "too large"),
        ("|0>/0", "divides by zero"),
        ("|0> - |0>", "every amplitude is zero"),
        ("|0> + |11>", r"\|0> has 1 and \|11> has 2"),
        ("0.6+0.8i|0>", "bracket a complex coefficient"),
        ("1/2i|0>", "ambiguous"),
        ("1/2sqrt(2)|0>", "ambiguous"),
        ("e^i pi|0>", "ambiguous"),
        ("|2>", "string of 0s and 1s"),
        ("| >", "ket is empty"),
        ("|0> +", "ends too early"),
        ("|0>\n+ x|1>", "cannot read 'x\\|1>'"),
        ("|0>\n|1>", "must begin with"),
        ("1/|0>", "number is needed"),
        ("|" + "+" * 50 + ">", "family is too large"),
        ("|" + "0" * 1025 + ">", "limit is 1024"),
        ("0," * 2**20, "too long"),
        ("__import__('os').getcwd(), 1", "cannot read"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_state(text)


@given(st.lists(st.complex_numbers(min_magnitude=1e-3, max_magnitude=1e3), min_size=4, max_size=4))
def test_python_numbers_survive_as_a_list_and_as_kets(numbers):
    kets = " + ".join(f"({number})|{index:02b}>" for index, number in enumerate(numbers))
    assert vector(parse_state(str(numbers))) == vector(parse_state(kets)) == numbers


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_in_unicode(tmp_path, encoding):
    (tmp_path / "state").write_text("0.6|0⟩ − 0.8|1⟩\r\n", encoding)
    assert vector(read_state(str(tmp_path / "state"))) == [0.6, -0.8]


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("shape", [(2,), (2, 1), (1, 2)])
def test_npy_vectors(tmp_path, shape):
    (tmp_path / "s.npy").write_bytes(npy(np.reshape([0.6, 0.8j], shape)))
    assert vector(read_state(str(tmp_path / "s.npy"))) == [0.6, 0.8j]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (npy(np.array([0.6, 0.8], object)), "holds objects"),
        (npy(np.ones(4))[:-3], "damaged"),
        (npy(np.ones((2, 2))), "must form a vector"),
        (npy(np.array(["1", "0"])), "list of numbers"),
    ],
    ids=["pickle", "cut", "table", "strings"],
)
def test_bad_npy_files(tmp_path, data, cause):
    (tmp_path / "s.npy").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_state(str(tmp_path / "s.npy"))


@pytest.mark.parametrize("name", ["missing.npy", "./missing", "data/missing"])
def test_a_missing_file_is_not_parsed_as_a_state(name):
    with pytest.raises(InputError, match="No such file"):
        read_state(name)


@pytest.mark.parametrize(
    "text", ["x|00> + iy|11>", r"x\ket{00} + y e^{i\pi/2}\ket{11}", "[2*x, 0, 0, 2j*y]/2"]
)
def test_symbols_are_kept_exactly(text):
    state = parse_state(text, symbols=True)
    values = {index: value.evaluate({"x": 2, "y": 3}) for index, value in state.exact.items()}
    assert values == {0: 2, 3: 3j} and state.family(None) == (0, 3)


def test_numbers_stay_numbers_where_symbols_are_allowed():
    assert parse_state("0.6|0> + 0.8i|1>", symbols=True) == parse_state("0.6, 0.8j")
    with pytest.raises(InputError, match="ambiguous"):
        parse_state("1/2i|0>", symbols=True)


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_rounding_is_judged_by_the_precision_of_the_numbers(dtype):
    random = np.random.default_rng(0)
    for _ in range(50):
        real = random.normal(size=8) * (random.random(8) < 0.7) + np.eye(8)[0]
        rounding = np.finfo(dtype).eps * abs(real).max() * random.random(8)
        turned = (real * np.exp(1j * random.random()) + rounding).astype(dtype)
        state = State.from_vector(turned).normalised(any_norm=True)
        assert state.family(None) == tuple(np.flatnonzero(real))
        assert state.real_phase() is not None
    assert State.from_vector(np.array([1, 1e-4j], dtype)).normalised(True).real_phase() is None


@pytest.mark.parametrize("form", ["[x, {}]", "x|0> + {}|1>"])
@pytest.mark.parametrize("word", ["null", "n/a", "NA", "half"])
def test_a_word_is_no_symbol(form, word):
    with pytest.raises(InputError, match="neither a number nor a symbol"):
        parse_state(form.format(word), symbols=True)


def test_a_letter_among_numbers_is_no_symbol():
    with pytest.raises(InputError, match="amplitude 2, 'x': it is not a number"):
        parse_state("0.5, 0.5, x, 0.5", symbols=True)
