"""The names of symbols: which spellings mean the same symbol, and how LaTeX sets them."""

import re
from functools import lru_cache
from typing import NamedTuple

_COMMANDS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega "
    "varphi vartheta varepsilon varrho varsigma ell"
)
LETTERS = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩϕϑϵϱςℓ", _COMMANDS.split(), strict=True))
"""The letters that LaTeX writes as commands."""

_BY_COMMAND = {command: letter for letter, command in LETTERS.items()}
_BY_COMMAND |= {name: _BY_COMMAND[name[3:]] for name in _BY_COMMAND if name.startswith("var")}

_UPRIGHT_NAMES = "omicron Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi"
_SPELLED_OUT = dict(zip("οΑΒΕΖΗΙΚΜΝΟΡΤΧ", _UPRIGHT_NAMES.split(), strict=True))
"""The Greek letters that look like Latin ones, and so have no command."""

CYRILLIC_FONT = r"\font\cyr wncyi10 \cyr"
"""Selects the Cyrillic italic of the AMS fonts, which pdflatex sets with no package loaded."""

_FONT_POSITIONS = b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17"
CYRILLIC = dict(zip("АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ", _FONT_POSITIONS, strict=True))
"""The position of each letter in that font."""
CYRILLIC |= {letter.lower(): at + (8 if at < 32 else 32) for letter, at in CYRILLIC.items()}

ACCENTS = {"\u0302": "hat", "\u0303": "tilde"}
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_COMMAND = rf"\\(?:{'|'.join(LETTERS.values())})(?![A-Za-z])"
_GREEK = r"\u0391-\u03c9ϕϑϵϱℓ"
_PLACE = r" *(?:-?[0-9]+|:|(?:[0-9]+\*?)?[a-z](?: *[-+] *[0-9]+)?) *"
_PLACES = rf"{_PLACE}(?:,{_PLACE})*"
_BASE = rf"{_COMMAND}|[A-Za-z]++|[{_GREEK}]|[А-яЁё]++"
_FIELD = r"(?:_(?:[0-9]++|[A-Za-z]++[0-9]*+))"
SUBSCRIPT = (
    rf"{_FIELD}++|_(?:[{_GREEK}]|{_COMMAND}|\{{(?:[A-Za-z0-9{_GREEK},:+\- ]|{_COMMAND})++\}})"
)
PLACE = rf"(?:\[{_PLACES}\])+|\[\[{_PLACES}\]\]|(?<!\b[ijI])(?<![0-9][ij])\({_PLACES}\)"
"""An index as programs write it. After an imaginary unit, round brackets hold a factor."""

_INDEX = rf"{SUBSCRIPT}|[₀-₉]++|[0-9]++(?:{_FIELD}++|(?![ij]\b)[A-Za-z]++(?![\w^(]))?|{PLACE}"
UPPER = r"\^\{\([0-9a-z]+\)\}"
NAME = rf"(?>(?:{_BASE})[\u0302\u0303]?(?:{_INDEX})?(?:{UPPER})?)"
"""One symbol: ``a``, ``a1``, ``a_{10}``, ``s[0]``, ``x(2)``, ``\\alpha_{011}``, ``α₀``."""

_LETTER_AND_NUMBER = re.compile(rf"({_BASE})_?([0-9]+)")
_PARTS = re.compile(rf"({_BASE})([\u0302\u0303]?)({_INDEX})?({UPPER})?")


class Parts(NamedTuple):
    """A name as it is spelled, cut up; joined again, the parts are the name."""

    base: str
    accent: str
    subscript: str
    upper: str


def parts(name: str) -> Parts:
    """The parts of a name. What is not one name is all base.

    >>> parts("x_{10}^{(2)}")
    Parts(base='x', accent='', subscript='_{10}', upper='^{(2)}')
    """
    match = _PARTS.fullmatch(name)
    return Parts(*match.groups("")) if match else Parts(name, "", "", "")


def _letter(base: str) -> str:
    return LETTERS.get(base) or _SPELLED_OUT.get(base) or base.lstrip("\\")


def _index(index: str) -> list[str]:
    """The characters and commands of an index, with a comma between its parts."""
    index = index.translate(_LOWERED).lstrip("_").replace("][", ",").replace("_", ",")
    return re.findall(r"\\[A-Za-z]+|[^\[\](){} *]", index)


def factors(text: str) -> list[tuple[str, str]]:
    """The letter and the index of each name in `text`, however they are spelled.

    >>> factors("α₀ + s[1]")
    [('alpha', '0'), ('s', '1')]
    """
    return [
        (_letter(base) + accent, "".join(map(_letter, _index(index))) + upper)
        for base, accent, index, upper in _PARTS.findall(text)
    ]


def split_names(text: str) -> list[str]:
    """The names that `text` consists of; none if it holds anything else."""
    return [] if _PARTS.sub("", text).strip() else [match[0] for match in _PARTS.finditer(text)]


@lru_cache(maxsize=2**13)
def key(name: str) -> str:
    """One spelling for all the spellings of a name.

    >>> key("α₁₀") == key(r"\\alpha_{10}") == key("alpha[10]")
    True
    """
    if plain := _LETTER_AND_NUMBER.fullmatch(name):
        return f"{_letter(plain[1])}_{{{plain[2]}}}"
    if not split_names(name):
        return name
    return "".join(f"{base}_{{{index}}}" if index else base for base, index in factors(name))


def natural_order(name: str) -> list[tuple[str, int, str]]:
    """A sort key that puts a2 before a10, and Greek letters in the order of their alphabet.

    >>> sorted(["delta", "a10", "γ", "a_2"], key=natural_order)
    ['a_2', 'a10', 'γ', 'delta']
    """
    if name[1:].isdecimal() and name.isascii() and name[0].isalpha():
        return [(name[0] + "_{", len(name) - 1, name[1:]), ("}", 0, ""), ("", 0, "")]
    spelled = re.sub("[A-Za-z]{2,}", lambda word: _BY_COMMAND.get(word[0], word[0]), key(name))
    return [(text, len(digits), digits) for text, digits in re.findall(r"(\D*)(\d*)", spelled)]


def _in_cyrillic(word: str) -> str:
    """The empty braces keep the font from joining two letters into a third."""
    positions = "".join(rf"\char{CYRILLIC[letter]}{{}}" for letter in word)
    return rf"\mbox{{{CYRILLIC_FONT}{positions}}}"


def _latex_base(base: str) -> str:
    letter = _letter(base)
    if letter in LETTERS.values():
        return "\\" + letter
    if letter[0] in CYRILLIC:
        return _in_cyrillic(letter)
    return letter if len(letter) == 1 else rf"\mathrm{{{letter}}}"


def _latex_index(index: str) -> str:
    """A space ends each command, so that a letter after it stays a letter."""
    pieces = (_latex_base(piece) for piece in _index(index))
    return "".join(piece + " " * piece.startswith("\\") for piece in pieces).strip()


def _as_text(character: str) -> str:
    if character in CYRILLIC:
        return _in_cyrillic(character)
    if character in LETTERS:
        return f"${_latex_base(character)}$"
    is_safe = character.isalnum() or character in " .,:;+-*/=()"
    return character if is_safe else f'{{\\char"{ord(character):X}}}'


def latex_name(name: str) -> str:
    r"""A name in LaTeX's math mode. Text that is not a name is set as text, never as commands.

    >>> print(latex_name("a_{αb}"))
    a_{\alpha b}
    """
    if name.isdecimal():
        return name
    if not split_names(name):
        return rf"\text{{{''.join(map(_as_text, name))}}}"
    pieces = []
    for base, accent, index, upper in _PARTS.findall(name):
        letter = _latex_base(base)
        if accent:
            letter = rf"\{ACCENTS[accent]}{{{letter}}}"
        pieces.append(letter + (f"_{{{_latex_index(index)}}}" if index else "") + upper)
    return r"\,".join(pieces)
