import pytest

from drsp_alg import InputError, Matrix, check, parse
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Expression
from drsp_alg.signing.check import check_over

PADDED = "[[a, b, 0], [-b, a, 0], [0, 0, 1]]"
THREE_ANGLES = """[[cx*cy, cx*sy*sz - sx*cz, cx*sy*cz + sx*sz],
                   [sx*cy, sx*sy*sz + cx*cz, sx*sy*cz - cx*sz],
                   [-sy, cy*sz, cy*cz]]"""
UNIT_QUATERNION = """[[1-2*(y^2+z^2), 2*(x*y-w*z), 2*(x*z+w*y)],
                      [2*(x*y+w*z), 1-2*(x^2+z^2), 2*(y*z-w*x)],
                      [2*(x*z-w*y), 2*(y*z+w*x), 1-2*(x^2+y^2)]]"""
AXIS_AND_ANGLE = """[[p+x^2*(1-p), x*y*(1-p)-z*q, x*z*(1-p)+y*q],
                     [x*y*(1-p)+z*q, p+y^2*(1-p), y*z*(1-p)-x*q],
                     [x*z*(1-p)-y*q, y*z*(1-p)+x*q, p+z^2*(1-p)]]"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PADDED, ["a^2 + b^2 = 1"]),
        (UNIT_QUATERNION, ["w^2 + x^2 + y^2 + z^2 = 1"]),
        (THREE_ANGLES, ["cx^2 + sx^2 = 1", "cy^2 + sy^2 = 1", "cz^2 + sz^2 = 1"]),
        (AXIS_AND_ANGLE, ["p^2 + q^2 = 1", "x^2 + y^2 + z^2 = 1"]),
        ("a 0\nb 0\n0 c\n0 d", ["a^2 + b^2 = 1", "c^2 + d^2 = 1"]),
        ("a 0\nb 0\nb 0\n0 1", ["a^2 + 2*b^2 = 1"]),
        ("[[1, z], [-conj(z), 1], [w, 0], [0, 1]]", ["w*conj(w) = 1"]),
        ("[[a*r, b*r, 0], [-b*r, a*r, 0], [0, 0, r]]", ["a^2 + b^2 = 1"]),
    ],
)
def test_the_usual_equations_are_found_and_can_be_given(text, expected):
    report = check(parse(text))
    assert not report.orthogonal and list(report.holds_given) == expected
    assert check(parse(text), given=report.holds_given).orthogonal


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb a",
        "a 0\n0 b",
        "[[2*a, 0], [0, 1]]",
        "[[a, 0], [b, 0], [1-a^2-b^2, 1]]",
        THREE_ANGLES.replace("[-sy", "[sy"),
    ],
    ids=["needs a zero", "fixes two", "fixes one", "makes an entry zero", "wrong sign"],
)
def test_nothing_false_or_degenerate_is_suggested(text):
    report = check(parse(text))
    assert not report.orthogonal and report.holds_given is None


def test_a_suggestion_keeps_what_was_given():
    report = check(parse(THREE_ANGLES), given="cy^2 = 1 - sy^2")
    assert report.holds_given == ("cy^2 + sy^2 = 1", "cx^2 + sx^2 = 1", "cz^2 + sz^2 = 1")
    matrix = parse("[[a, c, 0], [-b, a, 0], [0, 0, 1]]")
    assert check(matrix, given=check(matrix, given="b = c").holds_given).orthogonal
    assert check(parse(PADDED), given="a = b").holds_given is None  # It would fix both.


@pytest.mark.parametrize(
    ("text", "given", "orthogonal"),
    [
        (PADDED, "a^2 + b^2 = 1", True),
        (PADDED, "a^2 + b^2 = 2", False),
        (PADDED, "(a^2 + b^2)^2 = 1", True),
        (PADDED, "(a^2 + b^2 - 1) * a = 0", False),
        (PADDED, ["a = cos(t)", "b = sin(t)"], True),
        ("a b\nb a", "a*b = 0", True),
        ("a b\nc a", "(b + c)^2 = 0", True),
        ("a b\nc d", "(b + c)^2 + (a - d)^2 = 0", True),
    ],
)
def test_the_verdict_is_for_all_real_values_that_meet_the_equations(text, given, orthogonal):
    report = check(parse(text), given=given)
    assert report.orthogonal == orthogonal and not report.special


def test_a_norm_that_may_vanish_is_stated_and_one_that_must_is_refused():
    assert check(parse(PADDED), given="a^2 + b^2 = 1").assumptions == ()
    report = check(parse("a 0\n0 a\nb 0\n0 0"), given="b = 0")
    assert report.orthogonal and report.assumptions == ("the squared norm, a^2, is not 0",)
    assert check(parse("a 0\n0 b"), given="b = 0").unequal_norms == [1]
    with pytest.raises(InputError, match="every entry is zero for all the allowed values"):
        check(parse("a b\n-b a"), given="a^2 + b^2 = 0")


def test_signs_are_not_ruled_out_by_a_pattern_that_equations_change():
    assert check(parse("a b\nc d\ne f\ng h")).unsignable
    report = check(parse("a b c d\nb a d c\nc d a b\nd c b x"), given="x = a")
    assert report.unsignable is None and report.repair


@pytest.mark.parametrize(
    ("text", "right", "wrong", "given"),
    [
        (UNIT_QUATERNION, "2*(x*y+w*z)", "2*(x*y-w*z)", "w^2 + x^2 + y^2 + z^2 = 1"),
        (UNIT_QUATERNION, "1-2*(x^2+z^2)", "1-2*(x^2+y^2)", "w^2 + x^2 + y^2 + z^2 = 1"),
        (THREE_ANGLES, "sx*sy*cz - cx*sz", "sx*sy*cz - cx*sy", [f"c{k}^2+s{k}^2=1" for k in "xyz"]),
    ],
)
def test_a_repair_under_equations_is_the_entry_that_was_meant(text, right, wrong, given):
    repair = check(parse(text.replace(right, wrong)), given=given).repair
    assert repair.matrix == parse(text) and repair.unique


def test_what_quotients_and_roots_assume_is_stated():
    report = check(parse("[[b/a, sqrt(1-b^2/a^2)], [-sqrt(1-b^2/a^2), b/a]]"))
    assert report.orthogonal and report.assumptions[0] == "a is not 0"
    assert "is not negative" in report.assumptions[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"given": ["a = 1", "a = 2"]}, "contradictory"),
        ({"given": "a^2 + b^2 = -1"}, "contradictory"),
        ({"given": "a^2 + c^2 = 1"}, "names c, which is not in the matrix"),
        ({"given": "a^2 + b^2"}, "cannot read the given equation"),
        ({"given": 1}, "given must be text"),
        ({"given": "a = 1", "as_table": True}, "neither given equations nor a tolerance"),
        ({"tolerance": 1e-9}, "for a matrix of numbers, and this one holds a"),
        *(({"tolerance": it}, "from 0 up to") for it in (-1, 1, float("nan"), "0.1", True)),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        check(parse("a b\n-b a"), **options)


def test_with_a_tolerance_integers_are_numbers():
    matrix = Matrix.from_numpy([[64, 83], [83, -65]])
    assert check(matrix).deviation is None
    report = check(matrix, tolerance=0.02)
    assert report.orthogonal and report.deviation == pytest.approx(129 / (83**2 + 65**2))


def test_a_domain_need_not_know_every_symbol_of_the_matrix():
    a, b = Expression.symbol("a"), Expression.symbol("b")
    circle = Domain([a * a + b * b - Expression.number(1)])
    report = check_over(parse("[[a*r, b*r, 0], [b*r, a*r, 0], [0, 0, r]]"), circle)
    assert report.failing_pairs == [[0, 1]] and not report.unequal_norms and report.repair.ties == 4


def test_an_angle_in_the_value_of_a_symbol_is_no_slip():
    matrix = parse("a, b, 0\n-conj(b), conj(a), 0\n0, 0, 1")
    report = check(matrix, given=["a = cos(t)*exp(i*p)", "b = sin(t)*exp(i*q)"])
    assert report.orthogonal and report.given[0] == "a = exp(i*p)*cos(t)"


def test_probabilities_are_suggested_to_add_up_to_one():
    matrix = parse("sqrt(p), sqrt(q), 0\nsqrt(q), -sqrt(p), 0\n0, 0, 1")
    assert check(matrix).holds_given == ("p + q = 1",)


def test_a_limit_of_the_algebra_is_not_called_a_contradiction():
    with pytest.raises(InputError, match="too fine"):
        check(parse("1/cos(t), 1\n1, 1"), given="t = pi/1009")
