"""What a text declares its symbols to be: real, complex, or no numbers at all."""

import re
from collections.abc import Iterable

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading.text.assignments import mentions, spelling, stem
from drsp_alg.reading.ties import Said

_NAME = r"(?:\\[a-z]{2,7}+|[^\W\d])(?:_?\d++|_\w|_\{[\w,]++\})?(?!\w)"
_NAMES = rf"(?<![\w\\])({_NAME}(?:[$ ]*+(?:,|,? ?and\b)[$ ]*+{_NAME}){{0,15}})"
_FORMS = (
    rf"(?<![-+*])(?<![-+*] )(?<!\b[ij] ){_NAMES} *+"
    rf"(?:\\in|∈) *+(?:\\\w++ ?\{{?|\\)?[{{letter}}](?![a-z])",
    rf"{_NAMES}\$? (?:is |are |be )?(?:an? |both |all |arbitrary )?{{word}}\b(?! conj| part| orth)",
    rf"\b{{word}}(?: numbers?| parameters?| symbols?| amplitudes?)? \$?{_NAMES}(?<! a)(?! *[-+])",
    r"[sS]ymbols?\(['\"]([\w ,]++)['\"], *{word} *= *True",
    r"\bsyms ((?:\w++ ++)+?){word}\b",
    r"\b{word}(?:<\w+>|\d+)&? ([A-Za-z]\w*+)(?![\[(])",
)
_IMAGINARY = re.compile(r"\b[\d.]++(?:[ij]|im)\b|\b[ijI] ?\* ?[\w.]*rand|complex\(.*,|qammod")
_BLOCKS = re.compile(
    rf"{_NAMES}\$? (?:is|are|be|the) (?:(?!of|in|entr|elem|real|compl|th)[^\s.,]++ ){{0,4}}"
    r"(?:matri[cx]|block)\w*+(?! e)"
    rf"|{_NAMES}\$? is an? \$?\d ?(?:\\times|x|×) ?\d"
    rf"|(?:Pauli|block) matrices \$?{_NAMES}"
)
_SQUARE_ARRAY = re.compile(r"rand\w*\(\(?([2-9]|[nN]), *\1\)|MatrixSymbol")
_REAL_AGAIN = re.compile(r"(?i)abs|real|imag|angle|arg|norm")


def _declared(text: str, word: str, letters: str) -> set[str]:
    forms = (form.replace("{word}", word).replace("{letter}", letters) for form in _FORMS)
    found = (names for form in forms if text for names in re.findall(form, text))
    return {re.sub(r"_\{[ijkn]\}\Z", "", name) for names in found for name in mentions(names)}


def refuse_blocks(names: Iterable[str], said: Iterable[Said], text: str) -> None:
    """Symbols commute, and so cannot stand for matrices or quaternions."""
    blocks = {it for match in _BLOCKS.finditer(text) for it in mentions("".join(match.groups("")))}
    blocks |= {spelling(each.left) for each in said if _SQUARE_ARRAY.search(each.right)}
    quaternions = _declared(text, "quaternions", "Hℍ") if re.search(r"\{H|ℍ", text) else set()
    for name in names:
        is_capital = name[0].isupper() or name.startswith(("\\sigma", "σ"))
        if spelling(name) in (blocks | quaternions if is_capital else quaternions):
            raise InputError(
                f"the text says that {name} is a matrix or a quaternion, and blocks are not read: "
                "write the whole matrix out in numbers"
            )


def declared_fields(
    names: Iterable[str], said: Iterable[Said], text: str
) -> tuple[set[str], set[str]]:
    """Those of `names` that `text` calls real, and those that it calls complex, but not both."""
    real, unreal = _declared(text, "real", "Rℝ"), _declared(text, "complex", "Cℂ")
    real |= set(map(spelling, re.findall(r"(?<!<)\b(?:double|float) (\w++)", text)))
    if re.search(r"(?i)(?<!\.)\breal\b", text):
        real, unreal = real - unreal, set()  # It may speak of two cases.
    for each in {each.left: each for each in said}.values():
        if _IMAGINARY.search(each.right) and not _REAL_AGAIN.search(each.right):
            unreal |= mentions(each.left)
    spellings = {name: {spelling(name), spelling(stem(name))} for name in names}
    are_real = {name for name, keys in spellings.items() if keys & real}
    are_complex = {name for name, keys in spellings.items() if keys & unreal}
    return are_real - are_complex, are_complex - are_real


def real_as_declared(matrix: Matrix, real: set[str], unreal: set[str]) -> tuple[str, ...] | None:
    """The real symbols of `matrix` by these declarations, or None if they change nothing."""
    values = matrix.values() if real or unreal else ()
    variables = {variable for value in values for variable in value.variables}
    were_complex = {it.name for it in variables if it.is_complex}
    real = real - {it.name for it in variables if it.is_conjugate}
    angles = {name for value in values for name in value.angles}
    if not (real & were_complex or unreal - were_complex - angles):
        return None
    names = {name for value in values for name in value.names if not name.isdecimal()}
    return tuple(sorted(names - unreal - (were_complex - real)))
