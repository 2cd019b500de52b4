"""From the text of a cell to tokens. Fonts and spacing go; names are put together."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from drsp_alg.matrices import names
from drsp_alg.reading.meaning.characters import plain_text
from drsp_alg.reading.meaning.lexicon import FONT, KET, PRIVATE, SPACING, Kind, token_pattern
from drsp_alg.reading.stages import Span

__all__ = ["KET", "MAX_ENTRY", "PLAIN", "Token", "scan", "tidy", "without_braces"]

MAX_ENTRY = 400
"""The most characters in one entry."""

PLAIN = re.compile(
    r"""(["'$]?)(?P<signed>(?P<sign>[-+]?)"""
    r"(?:(?P<name>[A-Za-zα-ορ-ω](?:_?[0-9]++|_\{[0-9]++\}|\[[0-9]++\])?)"
    r"|(?P<number>[0-9]++(?:\.[0-9]*+(?:e[-+][0-9]++)?)?)))\1"
)
"""The usual cell, which needs no scanner."""

_BY_POSITION = {str(position): letter for letter, position in names.CYRILLIC.items()}
_SYNONYMS = {
    **dict.fromkeys(("bar", "overline", "conjugate"), "conj"),
    **dict.fromkeys(("√", "csqrt"), "sqrt"),
    **dict.fromkeys(("fabs", "cabs"), "abs"),
    "cexp": "exp",
    "real": "re",
    "imag": "im",
    "fraction": "rational",
    "deg2rad": "radians",
}
_KINDS: dict[str | None, Kind] = {kind.value: kind for kind in Kind}
_UNIT_COMMANDS = {"\\imath": "i", "\\jmath": "j", "%i": "i"}
_SET_IN_A_FONT = Kind.NUMBER, Kind.FUNCTION, Kind.TRIGONOMETRIC
_SHAPES = {Kind.SIGN: "s", Kind.NAME: "n", Kind.NUMBER: "0"}
_UPRIGHT = ("\\mathrm", "\\mathit", "\\text", "\\operatorname")
_BOLD = ("\\mathbf", "\\mathcal", "\\mathbb", "\\mathfrak", "\\bm", "\\boldsymbol", "\\vec")


class Token(NamedTuple):
    """One unit of the grammar, spelled one way, and where it stands in the text.

    `style` is how it was set, where that bears on its meaning: a name may be "upright", "bold"
    or "dotted", and a mark of conjugation a "dagger".
    """

    kind: Kind
    text: str
    start: int
    end: int
    style: Literal["", "upright", "bold", "dotted", "dagger"] = ""


def _function_name(written: str) -> str:
    name = written.strip("\\.()").partition("<")[0].lower().removesuffix("f")
    return _SYNONYMS.get(name, name)


def _ket_label(written: str) -> str:
    frame = r"^(?:\||\\(?:[lr]?vert|mid|[kK]et))|(?:\\rangle|[>⟩〉〉›])$"
    if written[1:-1].isdecimal():
        return written[1:-1]
    return re.sub(rf"{frame}|{FONT}|{SPACING}|[{{}}]", "", written)


def _subscript(written: str) -> str:
    """A subscript with no fonts or spaces, and with braces around it at most."""
    if "{" not in written:
        return re.sub("_([-+])", r"_{\1}", "".join(written.split()))
    inner = re.sub(rf"{FONT}|\\rm|[{{}}]", "", written[1:])
    return f"_{{{inner.strip()}}}"


def _mathematica_name(written: str) -> str:
    def letter(match: re.Match[str]) -> str:
        command = match[1][7:] if match[1].startswith("Capital") else match[1].lower()
        return next((it for it, name in names.LETTERS.items() if name == command), match[1])

    name = re.sub(r"\\\[(\w+)\]", letter, written).replace(" ", "")
    return re.sub(r"Subscript\[(\w+),(.*)\]", r"\1_{\2}", name)


def _path_name(written: str) -> str:
    """``q.v[0]`` and ``q->v(0)`` are the name ``q_v_0``, and ``this._x`` is ``self_x``."""
    if names.parts(written).subscript:
        return written
    fields = re.findall("[A-Za-z0-9]+", written)
    if written.startswith("_"):
        fields.insert(0, "self")
    return "_".join(["self" if fields[0] == "this" else fields[0], *fields[1:]])


_RESPELLINGS: dict[Kind, Callable[[str], str]] = {
    Kind.SIGN: lambda written: "+" if written == "+" else "-",
    Kind.KET: _ket_label,
    Kind.FUNCTION: _function_name,
    Kind.TRIGONOMETRIC: _function_name,
    Kind.COPIES: lambda written: re.sub(r"\D", "", written),
    Kind.POWER: lambda _: "^",
}
"""The one spelling of each token that depends on no other."""


@dataclass
class _Scanner:
    """Reads tokens from left to right. A later one may be merged into the name before it."""

    text: str
    position: int = 0
    tokens: list[Token] = field(default_factory=list)
    after_fraction: list[bool] = field(default_factory=list)
    """For each open brace, whether it holds the numerator of a ``\\frac``."""

    def run(self) -> list[Token]:
        pattern, start = token_pattern(), 0
        while match := pattern.match(self.text, self.position):
            self.position, kind = match.end(), _KINDS[match.lastgroup]
            if kind in _RESPELLINGS:
                self.tokens.append(Token(kind, _RESPELLINGS[kind](match[0]), start, self.position))
            elif kind is Kind.PREFIX:
                continue  # The np. of np.cos says nothing, but is part of that token's stretch.
            elif kind is not Kind.LAYOUT:
                self._take(Token(kind, match[0], start, self.position))
            start = self.position
        return [token for token in self.tokens if token.kind is not Kind.FONT]

    def _take(self, token: Token) -> None:
        written = token.text
        match token.kind:
            case Kind.NAME:
                self._name(token, _UNIT_COMMANDS.get(written, written))
            case Kind.PATH:
                is_dotted = re.search(r"\.|->", written)
                self._name(token._replace(style="dotted" if is_dotted else ""), _path_name(written))
            case Kind.MATHEMATICA:
                self._name(token, _mathematica_name(written))
            case Kind.CYRILLIC:
                positions = re.findall(r"char(\d+)", written)
                self._name(token, "".join(_BY_POSITION.get(it, "?") for it in positions))
            case Kind.SUBSCRIPT | Kind.UPPER:
                self._index(token)
            case Kind.NUMBER if self._continues_conjugate(token):
                self._index(token)
            case Kind.FRACTION:
                self.tokens.append(token)
                if self._unbraced_argument():
                    self._unbraced_argument()
            case Kind.OPEN if written == "{":
                self.after_fraction.append(self._ends_with(Kind.FRACTION))
                self.tokens.append(token)
            case Kind.CLOSE if written == "}":
                self._close_brace(token)
            case Kind.NUMBER if "f" in written:
                self.tokens.append(token._replace(text=written.partition("f")[0].rstrip("_")))
            case Kind.METHOD:
                function = _function_name(written) if written.startswith(".") else "conj"
                is_dagger = re.search("dag|†|H", written)
                self.tokens.append(
                    token._replace(text=function, style="dagger" if is_dagger else "")
                )
            case _:
                self.tokens.append(token)

    def _ends_with(self, *kinds: Kind) -> bool:
        return tuple(token.kind for token in self.tokens[-len(kinds) :]) == kinds

    def _following(self, pattern: str) -> re.Match[str] | None:
        """Read on, if the text goes on with `pattern`."""
        match = re.compile(pattern).match(self.text, self.position)
        self.position = match.end() if match else self.position
        return match

    def _unbraced_argument(self) -> bool:
        """Without braces, ``\\frac`` takes one character or command, as in ``\\frac12``."""
        match = self._following(r"\s*([^\W_]|\\(?!sqrt|left)[A-Za-z]++)")
        if match:
            (token,) = scan(match[1])[:1] or [Token(Kind.UNKNOWN, match[1], 0, 0)]
            brace = Token(Kind.OPEN, "{", match.start(1), match.start(1))
            self.tokens += [
                brace,
                token._replace(start=match.start(1), end=match.end()),
                Token(Kind.CLOSE, "}", match.end(), match.end()),
            ]
        return bool(match)

    def _name(self, token: Token, name: str) -> None:
        token = Token(Kind.NAME, name, *token[2:])
        while self.tokens and self.tokens[-1].kind in (Kind.FONT, Kind.ACCENT):
            token = _decorated(token, self.tokens.pop())
        self.tokens.append(token)

    def _close_brace(self, brace: Token) -> None:
        is_numerator = bool(self.after_fraction) and self.after_fraction.pop()
        last = [token.text for token in self.tokens[-3:]]
        if last[-1:] == ["{"] and last[-2:-1] != ["^"] and not is_numerator:
            self.tokens.pop()
        elif last[-2:] in (["{", "-"], ["{", "+"]) and last[0] != "^":
            self.tokens[-2:] = [self.tokens[-1]]
        elif any(self._ends_with(it, Kind.OPEN, Kind.NAME) for it in (Kind.FONT, Kind.ACCENT)):
            name = self.tokens.pop()
            self.tokens.pop()
            self._name(name._replace(end=brace.end), name.text)
            self._place_after_brace()
        elif any(self._ends_with(Kind.FONT, Kind.OPEN, it) for it in _SET_IN_A_FONT):
            font, _, inside = self.tokens[-3:]
            self.tokens[-3:] = [inside._replace(start=font.start, end=brace.end)]
        else:
            self.tokens.append(brace)
            if is_numerator:
                self._unbraced_argument()

    def _place_after_brace(self) -> None:
        """The index in ``\\mathbf{x}[0]``."""
        name = self.tokens[-1]
        if name.text in "ijI" or names.parts(name.text).subscript:
            return
        if self.text.startswith(("(", "["), self.position) and (it := self._following(names.PLACE)):
            self._index(Token(Kind.SUBSCRIPT, it[0], *it.span()))

    def _continues_conjugate(self, number: Token) -> bool:
        """Is this the index in ``z∗1``, which is how a PDF gives the conjugate of z1?"""
        is_glued = number.text.isdecimal() and self.tokens and self.tokens[-1].end == number.start
        return bool(is_glued) and self._ends_with(Kind.NAME, Kind.METHOD)

    def _indexed_name(self) -> int | None:
        """Where the name is that an index belongs to: ``z^*_1``, ``\\bar{z}_1``, ``z^2_1``."""
        last = len(self.tokens) - 1
        kinds = [token.kind for token in self.tokens[-5:]]
        for raised in [Kind.NUMBER], [Kind.OPEN, Kind.NUMBER, Kind.CLOSE]:
            if kinds[-len(raised) - 2 :] == [Kind.NAME, Kind.POWER, *raised]:
                return last - len(raised) - 1
        braces = 0
        while last >= 0 and self.tokens[last].text in ("}", "conj", "*"):
            braces += self.tokens[last].text == "}"
            last -= 1
        if last < 0 or self.tokens[last].kind is not Kind.NAME:
            return None
        before = [it.text for it in self.tokens[max(0, last - 2 * braces) : last]]
        before = [it for it in before if it != "conj"]
        return last if before[len(before) - braces :] == ["{"] * braces else None

    def _index(self, token: Token) -> None:
        """Give the index to its name. After a ket or a bracket it stays a token."""
        if self._starts_private_name(token):
            return
        index = _subscript(token.text) if token.text.startswith("_") else token.text
        place = self._indexed_name()
        name = place is not None and _with_index(self.tokens[place].text, index)
        if place is None or not name:
            self.tokens.append(token._replace(kind=Kind.SUBSCRIPT, text=index))
            return
        self.tokens[place] = self.tokens[place]._replace(text=name)
        self.tokens[-1] = self.tokens[-1]._replace(end=token.end)
        if self._ends_with(Kind.STAR):
            self.tokens[-1] = self.tokens[-1]._replace(kind=Kind.METHOD, text="conj")

    def _starts_private_name(self, token: Token) -> bool:
        operators = Kind.SIGN, Kind.STAR, Kind.TIMES, Kind.OVER, Kind.OPEN, Kind.COMMA
        if self.tokens and self.tokens[-1].kind not in operators:
            return False
        if match := re.compile(PRIVATE).match(self.text, token.start):
            self.position = match.end()
            self._name(token._replace(end=match.end(), style="dotted"), _path_name(match[0]))
        return bool(match)


def _decorated(name: Token, mark: Token) -> Token:
    """The name in a font, or under an accent."""
    name = name._replace(start=mark.start)
    if mark.kind is Kind.ACCENT:
        accent = next(it for it, command in names.ACCENTS.items() if command in mark.text)
        return name._replace(text="".join(names.parts(name.text)._replace(accent=accent)))
    if mark.text.startswith(_UPRIGHT):
        return name._replace(style="upright")
    return name._replace(style="bold") if mark.text.startswith(_BOLD) else name


def _with_index(name: str, index: str) -> str | None:
    """The name with an index added, if it has room for one and the result is a name."""
    old = names.parts(name)
    if old.upper if index.startswith("^") else old.subscript:
        return None
    new = old._replace(upper=index) if index.startswith("^") else old._replace(subscript=index)
    return "".join(new) if names.parts("".join(new)) == new else None


def scan(text: str) -> list[Token]:
    """The tokens of `text`. Nothing is refused here: what is not known is a token too.

    >>> [token.text for token in scan(r"-\\mathbf{s}^{\\ast}_{1}")]
    ['-', 's_{1}', 'conj']
    """
    if plain := PLAIN.fullmatch(text):
        kinds = (kind for kind in (Kind.SIGN, Kind.NAME, Kind.NUMBER) if plain[kind])
        return [Token(kind, plain[kind], *plain.span(kind)) for kind in kinds]
    source = plain_text(text)
    tokens = _Scanner(source.text).run()
    if source.parent is None:
        return tokens
    spans = (source.locate(Span(token.start, token.end)) for token in tokens)
    return [it._replace(start=at.start, end=at.end) for it, at in zip(tokens, spans, strict=True)]


def without_braces(tokens: list[Token]) -> list[Token]:
    """The tokens of a lone signed name or number, without the brackets that say nothing."""
    if len(tokens) < 3 or tokens[-1].kind is not Kind.CLOSE:
        return tokens
    shape = "".join(_SHAPES.get(token.kind, token.text) for token in tokens)
    inner = [token for token in tokens if token.kind not in (Kind.OPEN, Kind.CLOSE)]
    is_lone = re.fullmatch(r"\{*s?\{*[n0]\}+|s?\(n\)|\(s[n0]\)", shape)
    return inner if is_lone and shape.count("{") == shape.count("}") else tokens


def tidy(text: str) -> str:
    """A cell without its typography, and with ``'`` for every mark of conjugation.

    >>> tidy(r" -$\\mathbf{s}^{\\ast}_{1}$ ")
    "-s_{1}'"
    """
    if plain := PLAIN.fullmatch(text):
        return plain["signed"]
    if len(text) > MAX_ENTRY:
        return text
    pieces: list[str] = []
    tokens = without_braces(scan(text))
    for before, token in zip([None, *tokens], tokens, strict=False):
        is_signed = before is tokens[0] and before.kind is Kind.SIGN
        if before and before.end < token.start and not is_signed:
            pieces.append(" " * any(map(str.isspace, text[before.end : token.start])))
        if token.kind is Kind.KET:
            pieces.append(f"|{token.text}>")
        else:
            pieces.append("'" if token.kind is Kind.METHOD else token.text)
    return "".join(pieces)
