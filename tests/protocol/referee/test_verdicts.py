"""Protocols of the kinds that papers print, with answers worked out by hand."""

import random
import re
from math import log2
from pathlib import Path

import pytest
import sympy

from drsp_alg import UndecidedError, referee
from tests.protocol.referee.writing import (
    BELL,
    CIRCLE,
    GHZ,
    REAL,
    REAL_BASIS,
    apply,
    joint,
    joint_row,
    joint_table,
    measure,
    protocol,
    real_qubit,
    side_by_side,
    state,
)

EXAMPLES = Path(__file__).parents[3] / "examples"
ANY = "cos(t)|0> + sin(t)*exp(i*p)|1>"
ANY_BASIS = [ANY, "sin(t)|0> - cos(t)*exp(i*p)|1>"]
SINGLET = "(|01> - |10>)/sqrt(2)"
PARTLY = {
    "channel": [state("A B", "u|00> + v|11>")],
    "given": [CIRCLE, "u^2 + v^2 = 1"],
    "public": ["u", "v"],
}


def ends(ruling):
    return [outcome.recovery or outcome.status for outcome in ruling.outcomes]


def kinds(ruling):
    return [fault.kind for fault in ruling.faults]


def equal(text, expected):
    return sympy.simplify(sympy.sympify(text) - sympy.sympify(expected)) == 0


def test_teleportation():
    ruling = referee(EXAMPLES / "teleportation.toml")
    assert ruling.valid and ends(ruling) == ["I", "Z", "X", "Y"]
    assert [outcome.probability for outcome in ruling.outcomes] == ["1/4"] * 4
    assert (ruling.success_probability, ruling.classical_bits) == ("1", 2)


def test_bidirectional():
    ruling = referee(EXAMPLES / "bidirectional.toml")
    assert ruling.valid and ruling.classical_bits == 3
    table = ["II", "ZX", "IZ", "ZY", "YI", "XX", "YZ", "XY"]
    assert ends(ruling) == [" ⊗ ".join(row) for row in table]


def test_the_nine_particle_example():
    ruling = referee(EXAMPLES / "joint_three_qubits.toml")
    assert ruling.valid and ruling.classical_bits == 6
    assert ends(ruling) == [joint_row(m, n, 3) for m in range(8) for n in range(8)]
    assert {outcome.probability for outcome in ruling.outcomes} == {"1/64"}


def test_every_planted_typo_is_found_with_its_right_row(rule):
    draw, right = random.Random(12), joint_table(3)
    typos = {
        key: draw.choice(sorted(set(right.values()) - {right[key]}))
        for key in draw.sample(sorted(right), 11)
    }
    ruling = rule(protocol(**joint(3, table=right | typos)))
    found = {"{} {}".format(*fault.outcome): fault.recovery for fault in ruling.faults}
    assert found == {key: right[key] for key in typos}
    assert set(kinds(ruling)) == {"recovery"} and ruling.success_probability == "1"


@pytest.mark.parametrize("entry", [r"a\1|", r"a\1*exp(i*p\1)|"])
def test_the_four_qubit_form_is_refuted(rule, entry):
    parts = joint(4)
    basis = [re.sub(r"a(\d+)\|", entry, vector) for vector in parts["step"][0]["basis"]]
    parts["step"] = [parts["step"][0] | {"basis": basis}]
    parts["public"] = [f"p{j}" for j in range(16)]
    ruling = rule(protocol(**parts))
    (fault,) = ruling.faults
    assert fault.kind == "basis" and "--scheme hybrid" in fault.message
    assert len(fault.report.refutation) % 2 == 1
    assert ruling.outcomes == [] and ruling.success_probability is None


def test_the_refutation_is_not_claimed_where_constraints_could_escape_it(rule):
    parts = joint(4)
    parts["step"], parts["given"] = parts["step"][:1], [*parts["given"], "a15 = a14"]
    (fault,) = rule(protocol(**parts)).faults
    assert fault.kind == "basis" and "No choice of signs" not in fault.message


def test_independent_parts_multiply(rule):
    table = joint_table(2)
    ruling = rule(
        protocol(**side_by_side(joint(2, "1", table), joint(2, "2", table | {"1 2": "II"})))
    )
    assert len(ruling.outcomes) == 256 and ruling.classical_bits == 8
    for outcome in ruling.outcomes:
        m, n, k, j = outcome.outcome
        assert outcome.recovery == f"{joint_row(m, n, 2)} ⊗ {joint_row(k, j, 2)}"
    assert [(fault.outcome, fault.recovery) for fault in ruling.faults] == [([1, 2], "ZX")]


def test_a_mirror_image_takes_three_points_to_refute(rule):
    parts = {"Alice": "A: t p", "Bob": "B"}, [state("A B", SINGLET)], [measure("A", "m", ANY_BASIS)]
    ruling = rule(protocol(*parts, [state("B", ANY)], success="1/2"))
    assert ruling.valid and ends(ruling) == ["fails", "I"]
    assert len(ruling.outcomes[0].obstacle.probes) == 3
    assert kinds(rule(protocol(*parts, [state("B", ANY)]))) == ["success"]


@pytest.mark.parametrize("known", ["p", "t", "t p"])
def test_what_the_receiver_knows_can_mend_a_mirror_image(rule, known):
    party = {"Alice": "A: t p", "Bob": f"B: {known}"}
    steps = [measure("A", "m", ANY_BASIS)]
    ruling = rule(protocol(party, [state("A B", SINGLET)], steps, [state("B", ANY)]))
    # A half-turn takes a known meridian to its antipodes. No rotation does so for a latitude.
    assert ruling.success_probability == ("1/2" if known == "t" else "1")


def test_a_partly_entangled_pair_needs_a_filter(rule):
    ruling = rule(real_qubit(**PARTLY))
    assert ends(ruling) == ["fails", "fails"] and ruling.success_probability == "0"
    assert equal(ruling.outcomes[0].probability, "a**2*u**2 + b**2*v**2")


def test_a_filter(rule):
    root = "sqrt(1 - v^2/u^2)"
    sift = {"00": f"v/u|00> + {root}|01>", "01": f"v/u|01> - {root}|00>"}
    steps = [measure("A", "m", REAL_BASIS), apply("B E", sift), measure("E", "e")]
    target = state("B", REAL, outcomes=["m"], recovery={"0": "I", "1": "ZX"})
    party = {"Alice": "A: a b", "Bob": "B E"}
    ruling = rule(real_qubit(**PARTLY, party=party, step=steps, target=[target], success="2 v^2"))
    assert ruling.valid and ends(ruling) == ["I", "fails", "Y", "fails"]
    assert ruling.success_probability == "2*v^2" and len(ruling.assumptions) == 2


def test_a_controlled_protocol_with_probabilities_that_depend_on_the_channel(rule):
    channel = state("A B C", "(|000> + cos(2*c)|110> + sin(2*c)|111>)/sqrt(2)")
    control = measure("C", "k", ["cos(c)|0> + sin(c)|1>", "sin(c)|0> - cos(c)|1>"])
    party = {"Alice": "A: a b", "Bob": "B", "Charlie": "C: c"}
    steps = [control, measure("A", "m", REAL_BASIS)]
    ruling = rule(real_qubit(party=party, channel=[channel], step=steps))
    assert ruling.valid and ends(ruling) == ["I", "Y", "Z", "X"]
    assert equal(ruling.outcomes[0].probability, "cos(c)**2/2")


def test_a_controller_who_does_not_measure_blocks_the_protocol(rule):
    party = {"Alice": "A: a b", "Bob": "B", "Charlie": "C"}
    ruling = rule(real_qubit(party=party, channel=[state("A B C", GHZ)]))
    assert ends(ruling) == ["fails", "fails"] and "entangled with C" in ruling.outcomes[0].reason


def test_the_receiver_may_disentangle_a_particle_of_his_own(rule):
    party = {"Alice": "A: a b", "Bob": "B C"}
    ruling = rule(real_qubit(party=party, channel=[state("A B C", GHZ)]))
    assert ruling.valid and [it.recoveries[0].on for it in ruling.outcomes] == [("B", "C")] * 2


def test_a_spare_particle_does_not_hide_a_failure(rule):
    party = {"Alice": "A: a b", "Bob": "B D", "Charlie": "C"}
    ruling = rule(real_qubit(party=party, channel=[state("A B D C", "(|0000> + |1111>)/sqrt(2)")]))
    assert ends(ruling) == ["fails", "fails"]
    assert (
        ends(rule(real_qubit(**PARTLY, party={"Alice": "A: a b", "Bob": "B E"}))) == ["fails"] * 2
    )


def test_the_receiver_may_take_the_better_of_two_attempts(rule):
    channels = [state("A1 B1", SINGLET), state("A2 B2", SINGLET)]
    steps = [measure("A1", "m", ANY_BASIS), measure("A2", "n", ANY_BASIS)]
    party = {"Alice": "A1 A2: t p", "Bob": "B1 B2"}
    ruling = rule(protocol(party, channels, steps, [state("B1", ANY)], success="3/4"))
    assert ruling.valid and [it.status for it in ruling.outcomes] == ["fails", *["succeeds"] * 3]


def test_two_targets_that_arrive_on_each_others_particles(rule):
    other = "c|0> + d|1>"
    ruling = rule(
        protocol(
            {"Alice": "A1 A2: a b c d", "Bob": "B1 B2"},
            [state("A1 B2", BELL), state("A2 B1", BELL)],
            [measure("A1", "m", REAL_BASIS), measure("A2", "n", [other, "d|0> - c|1>"])],
            [state("B1", REAL), state("B2", other)],
            given=[CIRCLE, "c^2 + d^2 = 1"],
        )
    )
    assert ruling.valid
    assert ruling.outcomes[0].recovery == "[[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]"


def test_a_recovery_that_is_no_pauli_string_is_a_matrix(rule):
    ruling = rule(real_qubit(channel=[state("A B", "(|00> + |01> + |10> - |11>)/2")]))
    hadamard = sympy.Matrix([[1, 1], [1, -1]]) / sympy.sqrt(2)
    found = sympy.Matrix(sympy.sympify(ruling.outcomes[0].recovery))
    assert ruling.valid and found in (hadamard, -hadamard)


@pytest.mark.parametrize(
    "channel, settings",
    [
        ("(|00> + exp(i*c)|11>)/sqrt(2)", {}),
        ("(cos(c)|00> + sin(c)|01> - sin(c)|10> + cos(c)|11>)/sqrt(2)", {}),
        ("(c|00> + d|01> - d|10> + c|11>)/sqrt(2)", {"given": [CIRCLE, "c^2 + d^2 = 1"]}),
        ("(|00> + c|11>)/sqrt(2)", {"given": [CIRCLE, "c^2 = 1"]}),
        ("(|00> + c/abs(c)|11>)/sqrt(2)", {}),
    ],
)
def test_a_recovery_may_use_what_the_receiver_knows_and_nothing_else(rule, channel, settings):
    parts = {"channel": [state("A B", channel)], **settings}
    assert rule(real_qubit(public=["c", "d"], **parts)).valid
    secret = rule(real_qubit(party={"Alice": "A: a b c d", "Bob": "B"}, **parts))
    assert ends(secret) == ["fails", "fails"]


def test_a_symbol_that_is_tied_to_a_known_one_is_not_thereby_known(rule):
    nothing_sent = {"channel": [], "step": [], "party": {"Alice": ": b", "Bob": "B: a"}}
    assert ends(rule(real_qubit(**nothing_sent))) == ["fails"]
    assert rule(real_qubit(**nothing_sent | {"party": {"Bob": "B: a b"}})).valid


def test_a_failure_on_one_piece_of_the_allowed_values_is_found(rule):
    """Where c is 0 the channel is a Bell pair; where d is 0, it is not."""
    channel = state("A B", "((1 - c)|00> + |11> + c|10>)/sqrt(2)")
    given = [CIRCLE, "c*(c - 1) = 0"]
    ruling = rule(real_qubit(channel=[channel], given=given, public=["c"]))
    assert ends(ruling) == ["fails", "fails"]
    assert all(probe.values["c"] == 1 for probe in ruling.outcomes[0].obstacle.probes)


def test_outcomes_of_probability_zero(rule):
    steps = [measure("E", "e"), measure("A", "m", REAL_BASIS, e=0)]
    target = state("B", REAL, recovery={"0 0": "I", "0 1": "Y", "1": "X"})
    ruling = rule(real_qubit(party={"Alice": "A E: a b", "Bob": "B"}, step=steps, target=[target]))
    assert ruling.valid and ends(ruling) == ["I", "Y", "never occurs"]
    assert (ruling.outcomes[2].outcome, ruling.outcomes[2].probability) == ([1], "0")


def test_complex_amplitudes_arrive_conjugated(rule):
    settings = {"complex": ["a", "b"], "given": ["|a|^2 + |b|^2 = 1"], "success": "1/2"}
    basis = [REAL, "conj(b)|0> - conj(a)|1>"]
    ruling = rule(real_qubit(step=[measure("A", "m", basis)], **settings))
    assert ruling.valid and ends(ruling) == ["fails", "Y"]
    assert kinds(rule(real_qubit(**settings))) == ["basis"]


@pytest.mark.parametrize("d", [3, 4, 5])
def test_qudit_teleportation(rule, d):
    names = [f"x{k}" for k in range(d)]
    secret = " + ".join(f"{x}|{k}>" for k, x in enumerate(names))
    pair = f"({' + '.join(f'|{k}{k}>' for k in range(d))})/sqrt({d})"
    table = {str(d * s + c): f"Z^{c} X^{-s}" for s in range(d) for c in range(d)}
    ruling = rule(
        protocol(
            {"Victor": ": " + " ".join(names), "Alice": "Q A", "Bob": "B"},
            [state("Q", secret), state("A B", pair)],
            [measure("Q A", "m", "Bell")],
            [state("B", secret, recovery=table)],
            dimension=d,
            complex=names,
            given=[" + ".join(f"|{x}|^2" for x in names) + " = 1"],
        )
    )
    assert ruling.valid and ruling.classical_bits == pytest.approx(2 * log2(d))
    assert ruling.outcomes[d + 1].recovery == f"X^{d - 1} Z"


def test_a_qutrit_with_a_qubit_beside_it(rule):
    target = "(|0> + exp(i*p)|1> + exp(i*q)|2>)/sqrt(3)"
    phases = "|0><0| + exp(i*p)|1><1| + exp(i*q)|2><2|"
    steps = [apply("A", phases), measure("A", "m", "Fourier"), apply("E", "H"), measure("E", "e")]
    party = {"Alice": "A: p q", "Bob": "B E"}
    channel = state("A B", "(|00> + |11> + |22>)/sqrt(3)")
    ruling = rule(
        protocol(party, [channel], steps, [state("B", target)], dimension=3, levels={"E": 2})
    )
    assert ruling.valid and ends(ruling) == ["I", "I", "Z", "Z", "Z^2", "Z^2"]


def test_a_basis_that_is_incomplete_on_purpose(rule):
    step = measure("A", "m", [REAL])
    assert kinds(rule(real_qubit(step=[step]))) == ["basis"]
    ruling = rule(real_qubit(step=[step | {"rest": "fail"}], success=0.5))
    assert ruling.valid and ends(ruling) == ["I", "fails"]
    assert [outcome.probability for outcome in ruling.outcomes] == ["1/2", "1/2"]


def test_a_sparse_state_on_many_qubits(rule):
    names = " ".join(f"B{k}" for k in range(40))
    spread = apply(names, {"1" + "0" * 39: f"|{'1' * 40}>", "1" * 40: f"|1{'0' * 39}>"})
    text = real_qubit(
        party={"Alice": "A: a b", "Bob": names},
        channel=[state("A B0", BELL)],
        step=[measure("A", "m", REAL_BASIS), spread],
        target=[state(names, f"a|{'0' * 40}> + b|{'1' * 40}>")],
    )
    assert ends(rule(text, at="a=0.6,b=0.8")) == ["I" * 40, "Y" + "X" * 39]


def test_an_inequality_narrows_the_allowed_values(rule):
    basis = ["abs(a)|0> + abs(b)|1>", "abs(b)|0> - abs(a)|1>"]
    steps = [measure("A", "m", basis)]
    assert ends(rule(real_qubit(step=steps))) == ["fails", "fails"]
    assert ends(rule(real_qubit(step=steps, given=[CIRCLE, "a >= 0", "0 < b"]))) == ["I", "Y"]


def test_a_secret_with_two_values(rule):
    channel, target = "(|0> + s|1>)/sqrt(2)", "((1 + s)|0> + (1 - s)|1>)/2"
    party = {"Alice": ": s", "Bob": "B"}
    assert rule(protocol(party, [state("B", channel)], [], [state("B", target)], given="s^2 = 1"))


def test_a_sign_that_the_receiver_does_not_know(rule):
    party, target = {"Alice": ": s", "Bob": "B"}, state("B", "(|0> + s|1>)/sqrt(2)")
    assert ends(rule(protocol(party, [], [], [target], given="s^2 = 1"))) == ["fails"]


def test_the_authors_row_can_supply_the_proof(rule):
    """Bob knows b, as it is the positive root, but only the table says so."""
    parts = {"party": {"Alice": ": b", "Bob": "B: a"}, "channel": [], "step": []}
    parts["given"] = [CIRCLE, "b >= 0"]
    with pytest.raises(UndecidedError):
        rule(real_qubit(**parts))
    table = {"": [["a", "-sqrt(1 - a^2)"], ["sqrt(1 - a^2)", "a"]]}
    assert rule(real_qubit(**parts, target=[state("B", REAL, recovery=table)])).valid


def test_a_claim_must_be_defined_for_all_allowed_values(rule):
    """For c >= 0 this row is right, and for c < 0 no recovery exists."""
    channel = state("A B", "((abs(c) + c)(|00> + |11>)/sqrt(2) + (abs(c) - c)|00>)/(2 abs(c))")
    target = state("B", REAL, recovery={"0": "sqrt(c)/sqrt(abs(c))*I"})
    ruling = rule(real_qubit(channel=[channel], target=[target], public=["c"], success=0))
    assert ends(ruling) == ["fails", "fails"] and kinds(ruling) == ["recovery"]
    ruling = rule(real_qubit(target=[target], public=["c"], success="sqrt(c)^2/c"))
    assert kinds(ruling) == ["recovery", "success"]


def test_a_formula_that_divides_by_zero_somewhere_is_settled_there_too(rule):
    target = state("B C", "a|00> + b|01> + c|10>")
    text = protocol({"Bob": "B C: a b c"}, [], [], [target], given="a^2 + b^2 + c^2 = 1")
    ruling = rule(text, at="a=1,b=0,c=0", noise="bit-flip=0.25:B")
    assert ruling.valid and "b^2 + c^2 is 0" in ruling.notes[0] and ruling.at.fidelity == 0.75


@pytest.mark.parametrize("size", [12, 16])
def test_a_defect_that_floating_point_cannot_see_is_a_proved_failure(rule, size):
    channel = state("A B", f"sqrt(1/2 + 10^-{size})|00> + sqrt(1/2 - 10^-{size})|11>")
    ruling = rule(real_qubit(channel=[channel]))
    assert [it.status for it in ruling.outcomes] == ["fails", "fails"]


def test_a_defect_that_the_balls_cannot_see_is_undecided_and_never_a_success(rule):
    turned = "(|00> + exp(i*p*q^7*r^7)|11>)/sqrt(2)"
    given = [CIRCLE, "q = 10^-12", "r = 10^-12"]
    party = {"Alice": "A: a b p q r", "Bob": "B"}
    text = real_qubit(party=party, channel=[state("A B", turned)], given=given)
    with pytest.raises(UndecidedError, match="m = 0"):
        rule(text)


def test_a_recovery_uses_no_known_amplitude_where_a_known_phase_will_do(rule):
    basis = ["a|0> + b*exp(-i*p)|1>", "b|0> - a*exp(-i*p)|1>"]
    target = state("B", "a|0> + b*exp(i*p)|1>")
    text = real_qubit(step=[measure("A", "m", basis)], target=[target], public=["a", "b", "p"])
    ruling = rule(text)
    assert ruling.valid and not ruling.notes
    assert "p" in ruling.outcomes[1].recovery and not {"a", "b"} & set(ruling.outcomes[1].recovery)


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"given": []}, "a^2 + b^2; if that is meant to be 1"),
        ({"channel": [state("A B", "|00> + |11>")]}, "channel[0]: the state is not normalised"),
        ({"step": [measure("A", "m", [REAL, "b|0> + a|1>"])]}, "inner product 2*a*b"),
        ({"step": [measure("A", "m", [*REAL_BASIS, REAL])]}, "too many vectors"),
        ({"step": [measure("A", "m", ["2|0>", "2|1>"])]}, "has the squared norm 4"),
        ({"step": [apply("A", "[[1, 1], [1, -1]]")]}, "not unitary"),
        ({"step": [apply("A", {"0": "|1>"})]}, "not unitary"),
        ({"step": [apply("A", "2*X")]}, "not unitary"),
    ],
)
def test_faults_of_states_bases_and_operations(rule, changes, words):
    ruling = rule(real_qubit(**changes))
    assert set(kinds(ruling)) == {"basis"} and words in ruling.faults[0].message


def test_no_repair_is_offered_that_leaves_the_norms_equal_but_not_1(rule):
    basis = ["(|0> + |1>)/sqrt(2)", "(|0> - |1>)/2"]
    (fault,) = rule(real_qubit(step=[measure("A", "m", basis)])).faults
    assert fault.message.endswith("vector 1 has the squared norm 1/2.")


def test_the_wrong_cell_of_a_basis_is_named(rule):
    parts = joint(3)
    parts["step"] = parts["step"][:1]
    basis = parts["step"][0]["basis"]
    assert "a5|110>" in basis[3]
    basis[3] = basis[3].replace("a5|110>", "a4|110>")
    (fault,) = rule(protocol(**parts)).faults
    assert "the coefficient of |110> in vector 3 should be" in fault.message
    assert fault.report.repair.cells[0].entry.lstrip("-") == "a5"


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"party": {"Alice": "A: a", "Bob": "B", "Eve": ": b"}}, "uses b, which Alice does not"),
        ({"step": [apply("A B", "CZ")]}, "Alice holds A and Bob holds B"),
        ({"step": [apply("B", "[[a, b], [b, -a]]")]}, "uses a, b, which Bob does not know"),
        ({"step": [], "target": [state("A B", BELL)]}, "no one party can end"),
        ({"target": [state("B", REAL, recovery={"0": "exp(i*a)*I"})]}, "which Bob does not know"),
    ],
)
def test_faults_of_knowledge(rule, changes, words):
    fault = rule(real_qubit(**changes)).faults[0]
    assert fault.kind == "knowledge" and words in fault.message


@pytest.mark.parametrize(
    "row, words",
    [("X", "it should be Y"), ("fail", "yet it succeeds"), ("2*Y", "which is not unitary")],
)
def test_faults_of_rows(rule, row, words):
    (fault,) = rule(real_qubit(target=[state("B", REAL, recovery={"0": "I", "1": row})])).faults
    assert (fault.kind, fault.outcome, fault.recovery) == ("recovery", [1], "Y")
    assert words in fault.message


def test_a_row_for_an_outcome_that_fails_is_wrong_and_a_missing_row_is_noted(rule):
    target = state("B", REAL, recovery={"0": "I"})
    (fault,) = rule(real_qubit(**PARTLY, target=[target], success=0)).faults
    assert (fault.outcome, fault.recovery) == ([0], None) and "no recovery exists" in fault.message
    ruling = rule(real_qubit(target=[target]))
    assert ruling.valid and "no row for 1 of the outcomes" in ruling.notes[0]
