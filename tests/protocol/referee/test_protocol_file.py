"""Malformed files, the limits, and tables kept beside the protocol."""

import pytest

from drsp_alg import InputError
from drsp_alg.protocol.referee.protocol_parts import MAX_PARTICLES
from tests.protocol.referee.writing import (
    BELL,
    REAL,
    REAL_BASIS,
    apply,
    joint,
    measure,
    protocol,
    real_qubit,
    state,
)

ALICE = measure("A", "m", REAL_BASIS)


def with_table(table):
    return real_qubit(target=[state("B", REAL, recovery=table)])


def idle(count, steps=()):
    party = {"Alice": "A " + " ".join(f"E{k}" for k in range(count)) + ": a b", "Bob": "B"}
    return real_qubit(party=party, step=[ALICE, *steps])


MALFORMED = {
    "line 3": real_qubit().replace("given =", "given"),
    "single quotes": real_qubit().replace("b|1>", r"\beta|1>"),
    "write LaTeX in": real_qubit().replace("sqrt", r"\sqrt"),
    'format = "drsp-protocol"': real_qubit(format="other"),
    "a newer drsp": real_qubit(version=2, novelty=1),
    'unknown key "sucess"; the nearest is "success"': real_qubit(sucess=1),
    'step[0]: unknown key "bassis"; the nearest is "basis"': real_qubit().replace(
        "basis", "bassis"
    ),
    'party.Alice: unknown key "know"': real_qubit().replace("knows", "know"),
    "move success above": real_qubit() + "success = 1",
    "[[target]], in double brackets": real_qubit().replace("[[target]]", "[target]"),
    "there is no [[target]]": real_qubit(target=[]),
    "the key step[0].outcome is missing": real_qubit(step=[{"measure": ["A"]}]),
    "either measure or apply": real_qubit(step=[ALICE | {"apply": "X"}]),
    "dimension: expected a whole number": real_qubit(dimension=1),
    'unknown particle "a"; the nearest is "A"': real_qubit(step=[measure("a", "m")]),
    "particle A is listed twice": real_qubit(step=[measure("A A", "m")]),
    "particle A already belongs to Alice": real_qubit(party={"Alice": "A: a b", "Bob": "A B"}),
    "already belongs to channel[0]": real_qubit(channel=[state("A B", BELL), state("B", "|0>")]),
    "channel[0].state: the kets have 2 digit(s)": real_qubit(channel=[state("A", BELL)]),
    'target[0].state: unknown symbol "b1"; the nearest is "b"': real_qubit(
        target=[state("B", "a|0> + b1|1>")]
    ),
    'complex: unknown symbol "z"': real_qubit(complex=["z"]),
    "is not the name of one symbol": real_qubit(public=["u + v"]),
    "given: the given equations are contradictory": real_qubit(given=["a^2 + b^2 = -1"]),
    'unknown basis "Bel"; the nearest is "Bell"': real_qubit(step=[measure("A", "m", "Bel")]),
    "step[1]: particle A is measured twice": real_qubit(step=[ALICE, measure("A", "n")]),
    "is acted on after it was measured at step[0]": real_qubit(step=[ALICE, apply("A", "X")]),
    "no branch reaches this step with m = 2": real_qubit(step=[ALICE, apply("B", "X", m=2)]),
    "no branch reaches this step with m = 1 and n = 0": idle(
        1, [measure("E0", "n", m=0), apply("B", "X", m=1, n=0)]
    ),
    'unknown earlier outcome "n"': real_qubit(step=[ALICE, apply("B", "X", n=0)]),
    "is also named m": idle(1, [measure("E0", "m")]),
    "particle A is gone": real_qubit(target=[state("A", REAL)]),
    'recovery."2": unknown outcome "2"': with_table({"2": "X"}),
    "already has a row": with_table({"1": "X", "m=1": "Y"}),
    'recovery."1": unknown gate "Q"': with_table({"1": "Q"}),
    "cannot read": with_table("absent.csv"),
    f"the limit is {MAX_PARTICLES}": idle(MAX_PARTICLES - 1),
    "limit of 1024 named gates": real_qubit(step=[apply("A", "X " * 1025)]),
    "the limit is 4096, so measure": idle(13, [measure(" ".join(f"E{k}" for k in range(13)), "n")]),
    "131072 outcomes or more": idle(16, [measure(f"E{k}", f"e{k}") for k in range(16)]),
    "4097 steps": idle(0, [apply("B", "X")] * 4096),
}


@pytest.mark.parametrize("words", MALFORMED)
def test_a_malformed_file_is_refused_with_its_place(rule, words):
    with pytest.raises(InputError) as refusal:
        rule(MALFORMED[words])
    assert words in str(refusal.value)


def test_the_most_particles(rule):
    assert rule(idle(MAX_PARTICLES - 2)).valid


def test_latex_greek_names_and_numbered_particles(rule):
    text = protocol(
        {"Alice": "1: α beta", "Bob": "2"},
        [state("1 2", r"\frac{1}{\sqrt{2}}(|00\rangle + |11\rangle)_{12}")],
        [measure("1", "m", r"\begin{pmatrix} \alpha & \beta \\ \beta & -\alpha \end{pmatrix}")],
        [{"on": [2], "state": ["alpha", "β"]}],
        given=r"\alpha^2 + \beta^2 = 1",
    )
    assert [outcome.recovery for outcome in rule(text).outcomes] == ["I", "Y"]


TABLES = {
    "plain.csv": "0,0,I\n0,1,Z\n1,0,Z\n1,1,Y\n",
    "swapped.csv": "No.;n;m;Recovery;Remark\n1;0;0;I;x\n2;1;0;Z;x\n3;0;1;Z;x\n4;1;1;Y;x\n",
    "one_cell.csv": 'Table 1\n\noutcome,gate\n00,I\n"0, 1","[[1,0],[0,-1]]"\n1 0,Z\n11,XZ\n',
    "exported.csv": "recovery,m,n\nI,0.0,０\nZ,0.0,1\nZ,1.0,0\nY,1.0,1\n",
    "notes.md": "| m | n | U |\n|---|---|---|\n|0|0|I|\n| |1|Z|\n|1|0|Z|\n| |1|Y|\n",
    "parties.csv": "Bob's result,Alice's result,Charlie's gate\n0,0,I\n1,0,Z\n0,1,Z\n1,1,Y\n",
    "counted.csv": "No.,first,second,U\n1,0,0,I\n2,0,1,Z\n3,1,0,Z\n4,1,1,Y\n",
    "halves.csv": "m,n,U,m,n,U\n0,0,I,1,0,Z\n0,1,Z,1,1,Y\n",
    "paper.tex": r"""
        \begin{table}\caption{Charlie's operations}
        \begin{tabular}{cccc}\toprule
        Alice & Bob & Charlie's state & Operation \\ \midrule
        \multirow{2}{*}{$|\mu_0\rangle$} & $|\nu_0\rangle$ & $a|0\rangle + b|1\rangle$ & $I$ \\
         & $|\nu_{1}\rangle_B$ & $a|0\rangle - b|1\rangle$ & $\sigma_z$ \\
        \multirow{2}{*}{$|\mu_1\rangle$} & $|\nu_0\rangle$ & $b|0\rangle$ & $\sigma_z$ \\
         & $|\nu_1\rangle$ & $a|1\rangle - b|0\rangle$ & $i\sigma_y$ \\ \bottomrule
        \end{tabular}\end{table}""",
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_in_a_file(rule, tmp_path, name):
    (tmp_path / name).write_text(TABLES[name])
    ruling = rule(protocol(**joint(1, table=name)))
    (fault,) = ruling.faults
    assert (fault.outcome, fault.recovery) == ([1, 0], "X") and f"{name}, line" in fault.message
    assert not ruling.notes


@pytest.mark.parametrize(
    "table, words",
    [
        ("m,n,U\n1,1,I\n1,2,Z\n", 'line 3: unknown outcome "1 2"'),
        ("m,n,U\n0,0,I\n0,1,\n", "line 3: the row has no recovery"),
        ("0,0,I\nup,1,Z\n", "line 2: the row must begin with its outcomes"),
        ("m,n,U\nNaN,none,I\n0,1,Z\n", "line 2: the outcomes m, n must be numbers"),
        ("up,down\nleft,right\n", "has no row that begins with outcomes"),
    ],
)
def test_a_bad_table_in_a_file(rule, tmp_path, table, words):
    (tmp_path / "table.csv").write_text(table)
    with pytest.raises(InputError, match=words):
        rule(protocol(**joint(1, table="table.csv")))


def helped(table, basis=REAL_BASIS):
    """A real qubit over a GHZ state. Alice's second vector and Charlie's plus call for Y."""
    return real_qubit(
        party={"Alice": "A: a b", "Bob": "B", "Charlie": "C"},
        channel=[state("A B C", "(|000> + |111>)/sqrt(2)")],
        step=[measure("A", "m", basis), measure("C", "n", "Hadamard")],
        target=[state("B", "a|0> + b|1>", recovery=table)],
    )


NAMED = [rf"|\mu_{k}\rangle = {vector}" for k, vector in enumerate(REAL_BASIS, 1)]


@pytest.mark.parametrize(
    "key", ["|μ₂>|+>", r"$\ket{\mu_{2}}_A \otimes \ket{+}_C$", "|mu_2>, 0", "n = |+>, m = 1"]
)
def test_a_row_may_call_the_vectors_by_their_names(rule, key):
    (fault,) = rule(helped({key: "I", "|μ_1>|->": "Z"}, NAMED)).faults
    assert (fault.outcome, fault.recovery) == ([1, 0], "Y")


@pytest.mark.parametrize(
    "key, basis", [(r"|\mu_0>|+>", NAMED), ("|u_1>|+>", NAMED), ("|u_0^1>|+>", REAL_BASIS)]
)
def test_a_ket_is_never_read_by_a_number_that_may_mean_something_else(rule, key, basis):
    with pytest.raises(InputError, match="unknown outcome"):
        rule(helped({key: "I"}, basis))


def test_a_ket_of_digits_is_that_vector_wherever_the_basis_lists_it(rule):
    text = real_qubit(
        step=[measure("A", "m", ["|1>", "|0>"])],
        target=[state("B", "|0>", recovery={"|1>": "X", "|0>": "I"})],
    )
    assert rule(text).valid


@pytest.mark.parametrize(
    "row",
    [
        r"U_{10} = i\sigma_y",
        r"\sigma_z \circ \sigma_x.",
        r"\boldsymbol{\sigma}_{\rm y}",
        r"\sigma_{xz}",
        r"\sigma^{B}_{y}",
        r"U = |0\rangle\langle 1| - |1\rangle\langle 0|",
    ],
)
def test_more_spellings_of_one_recovery(rule, row):
    (fault,) = rule(helped({"1 0": row, "1 1": row})).faults
    assert fault.outcome == [1, 1]


def test_a_run_that_is_heading_past_the_limit_on_terms_is_refused_early(rule):
    chain = [f"Q{k}" for k in range(16)]
    links = [apply(f"Q{k} Q{k + 1}", "CZ") for k in range(15)]
    steps = [apply(particle, "H") for particle in chain] + links * 8
    with pytest.raises(InputError, match=r"step\[2\d\]: the states are too large"):
        rule(protocol({"Bob": " ".join(chain)}, [], steps, [state("Q0", "|0>")]))


def test_a_file_past_its_limit_is_refused(rule):
    with pytest.raises(InputError, match="16 MiB"):
        rule(real_qubit() + "#" * 2**24)


def test_a_matrix_past_its_limit_is_not_derived_but_a_row_is_still_proved(rule):
    on = " ".join(f"Q{k}" for k in range(9))
    ket = f"a|{'0' * 9}> + b|{'1' * 9}>"

    def turned(**table):
        parts = [state(on, ket)], [apply("Q0", "H")], [state(on, ket, **table)]
        return protocol({"Alice": ": a b", "Bob": on}, *parts, given="a^2 + b^2 = 1")

    with pytest.raises(InputError, match="limit of 256 x 256"):
        rule(turned())
    assert rule(turned(recovery={"": "H_{Q0}"})).valid


@pytest.mark.parametrize(
    "given, allows_zero",
    [
        ("a, b >= 0", True),
        ("a,b > 0", False),
        ("a, b in [0, 1]", True),
        (r"a, b \in (0, 1]", False),
        ("b ∈ [0, sqrt(2))", True),
    ],
)
def test_ranges_as_papers_give_them(rule, given, allows_zero):
    text = real_qubit(given=["a^2 + b^2 = 1", given])
    assert rule(text, at="a=0.6,b=0.8").valid
    for point in ["a=0.6,b=-0.8"] + ["a=1,b=0"] * (not allows_zero):
        with pytest.raises(InputError, match="does not allow"):
            rule(text, at=point)
    assert not allows_zero or rule(text, at="a=1,b=0").valid


def test_a_norm_that_is_off_by_rounding_gets_advice(rule):
    (fault,) = rule(real_qubit(channel=[state("A B", "0.707|00> + 0.707|11>")])).faults
    assert "decimals are taken as exact" in fault.message


def test_a_decimal_comma_is_not_taken_for_a_list(rule):
    with pytest.raises(InputError, match=r"given\[1\]"):
        rule(real_qubit(given=["a^2 + b^2 = 1", "0,5 < a"]))


@pytest.mark.parametrize(
    "heading",
    ["Bob's result,Alice's result,Alice's operation,Bob's operation", "Bob,Alice,Alice,Bob"],
)
def test_two_receivers_share_a_table(rule, tmp_path, heading):
    (tmp_path / "both.csv").write_text(f"{heading}\n0,0,I,I\n0,1,I,Y\n1,0,Z,I\n1,1,Y,Y\n")
    other = ["cos(t)|0> + sin(t)|1>", "sin(t)|0> - cos(t)|1>"]
    pair = "(|00> + |11>)/sqrt(2)"
    text = real_qubit(
        party={"Alice": "A1 A2: a b", "Bob": "B1 B2: t"},
        channel=[state("A1 B1", pair), state("A2 B2", pair)],
        step=[measure("A1", "m", REAL_BASIS), measure("B2", "n", other)],
        target=[
            state("B1", REAL_BASIS[0], recovery="both.csv"),
            state("A2", other[0], recovery="both.csv"),
        ],
    )
    (fault,) = rule(text).faults
    assert (fault.outcome, fault.recovery) == ([0, 1], "Y") and "line 4" in fault.message


@pytest.mark.parametrize("phase", ["e^{ip}", "e^(i*p)", "e^{-i p}", "e^{2ip}"])
def test_an_amplitude_may_run_into_its_phase(rule, phase):
    channel = state("B", f"a|0> + b{phase}|1>")
    target = state("B", f"a|0> + b*{phase}|1>", recovery={"": "I"})
    assert rule(protocol({"Bob": "B: a b p"}, [channel], [], [target], given="a^2+b^2=1")).valid
