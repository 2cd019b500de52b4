"""The kinds of token, and every way in which LaTeX, programs and plain text spell each."""

import re
from enum import StrEnum, auto
from functools import cache

from drsp_alg.matrices.names import CYRILLIC_FONT, NAME, UPPER


class Kind(StrEnum):
    """What a token is. The kinds down to `DEGREES` are the terminals of the grammar."""

    NUMBER = auto()
    NAME = auto()
    PI = auto()
    KET = auto()
    FUNCTION = auto()
    TRIGONOMETRIC = auto()
    METHOD = auto()  # a function written after its argument, as every mark of conjugation is
    FRACTION = auto()
    SIGN = auto()
    TIMES = auto()
    OVER = auto()
    ATOP = auto()
    POWER = auto()
    OPEN = auto()
    CLOSE = auto()
    COMMA = auto()
    SUBSCRIPT = auto()
    COPIES = auto()
    DEGREES = auto()

    # The dialect or the caller settles these before the grammar sees them.
    STAR = auto()
    BAR = auto()
    EQUALS = auto()

    # The scanner merges these into other tokens, or drops them.
    PATH = auto()
    CYRILLIC = auto()
    MATHEMATICA = auto()
    UPPER = auto()
    FONT = auto()
    ACCENT = auto()
    PREFIX = auto()
    LAYOUT = auto()

    # These are refused, each with its own cause.
    DOTS = auto()
    BLOCK = auto()
    TWO_SIGNS = auto()
    HIGHER_ROOT = auto()
    UNKNOWN = auto()


_END = "(?![A-Za-z])"
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_BAR = rf"(?:\||\\(?:[lr]?vert|mid){_END})"
_RANGLE = r"(?:\\rangle|[>⟩〉〉›])"
_KET = (
    rf"{_BAR}(?:(?!{_BAR})[^=\n>⟩〉〉›]){{0,4096}}?{_RANGLE}(?<![A-Za-z]->)"
    rf"|\\[kK]et\s*(?:{_BRACED}|[0-9+-]|\\[A-Za-z]++)"
)
KET = re.compile(_KET)

FONT = (
    r"\\(?:math(?:bf|rm|it|sf|tt|normal|cal|bb|frak)|text(?:bf|rm|it|tt)?|bm|boldsymbol|pmb|mbox"
    r"|operatorname|emph|underline|boxed|vec|ensuremath|textcolor\{[^{}]*+\}"
    rf"|multicolumn\{{1\}}\{{[^{{}}]*+\}}){_END}"
)
SPACING = (
    r"[\s$]++|\\[,;:! ()]|\\(?:[hv]?phantom|hspace\*?|color|cellcolor)\s*\{[^{}]*+\}"
    r"|\\(?:left|right)\.|\\(?:q?quad|(?:display|text|script)style|hfill?|left|right|middle"
    rf"|[bB]igg?[lrm]?|bf|rm|it|cal|small){_END}"
)
_LIBRARY = (
    r"(?:np|jnp|numpy|torch|tf|sp|scipy|sympy|sym|c?math|cmplx|Math[fF]?|Base|mpmath)\."
    r"|(?:[A-Za-z]\w{0,20}+)?::"
)
_REAL_TYPE = (
    r"(?:double|float[0-9]*|int[0-9]+|complex(?:64|128)|str_|Scalar|Integer|real_t|(?<=[py]\.)S)"
)
_CAST = rf"{_REAL_TYPE}(?=\()|\((?:double|float)\)|static_cast<[\w: ]{{1,40}}>"

_METHODS = r"(?:conj|conjugate|sqrt|exp|cos|sin|tan|abs)\(\)"
_GETTER = r"(?:[A-Za-z]|get\w{1,9}|\w*component\w*|real|imag|scalar|vec)\(\)"
_ACCESS = (
    rf"(?:\.|->)(?!{_METHODS}|pow[if]?\(|[TH]\b)(?:{_GETTER}|[A-Za-z_]\w*+|[0-3](?![0-9]))"
    r"""|\[(?:(?:\.\.\.|:), *)?(?:[0-9]++|[A-Z]\w*+|'\w+'|"\w+")\]|\([0-9]++\)"""
)
_IDENTIFIER = r"[A-Za-z]{1,40}+[0-9]*+(?:_++(?:[A-Za-z]++[0-9]*+|[0-9]++)){0,9}+"
PRIVATE = rf"_++{_IDENTIFIER}(?:{_ACCESS})*+"
"""A member such as ``_x``. It looks like a subscript, but has nothing to stand under."""

_CONJUGATE = rf"(?:\*|\\ast|\\star|\\dagger|\\dag|∗|†|H){_END}"
_TRANSPOSE = rf"(?:{FONT}|\\rm|\\sf)?\s*\{{?\s*(?:T\b|\\top|\\intercal)"
_CALLED = r"(?!\s*+(?:[-+*/,)\]]|$))"
"""Programs name variables cos or real. Such a word is a function only if something follows."""
_TRIGONOMETRIC = r"(?i:cos|sin|tan)f?"
_FUNCTIONS = (
    rf"(?i:c?sqrtf?|c?expf?|conj(?:ugate)?|[fc]?abs|powf?)|Re|Im|(?:real|imag){_CALLED}"
    r"|(?:Rational|Fraction|[Cc]omplex(?:<\w+>)?|polar|cis|hypot|abs2|radians|deg2rad)(?=[(\[])"
    r"|(?:[Cc]os[hd]|[Ss]in[hd]|[Tt]anh|(?:[Ss]ec|[Cc]sc|[Cc]ot)h?)(?=[(\[}])"
)

# The first pattern that matches wins.
_SPELLINGS = {
    Kind.KET: _KET,
    Kind.PREFIX: rf"\\(?:left|right)(?=[(\[)\]])|(?:{_LIBRARY})(?=[A-Za-z])|{_CAST}",
    Kind.LAYOUT: SPACING,
    Kind.DOTS: r"\.\.\.|\\[a-z]?dots|[…⋯⋮⋱]",
    Kind.NUMBER: r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+][0-9]++)?(?:_?f(?:32|64))?",
    Kind.SIGN: r"[-+]|\\text(?:minus|endash)(?:\{\})?",
    Kind.BLOCK: (
        rf"(?<![eE])\^\s*\{{?\s*{_TRANSPOSE}|(?<=[A-DF-Z])\^\{{?t\b|\.(?:'|[TH]\b)"
        r"|(?:eye|zeros|ones|identity|kron|diag|[Tt]ranspose)(?=[(\[])"
    ),
    Kind.HIGHER_ROOT: r"\\sqrt\s*\[",
    Kind.TRIGONOMETRIC: (
        rf"\\(?:(?:cos|sin|tan|sec|csc|cot)h?){_END}"
        rf"|{_TRIGONOMETRIC}{_CALLED}(?![A-Za-z_]|[0-9]++(?![^\W\d]))"
    ),
    Kind.FUNCTION: (
        rf"\\(?:sqrt|exp|abs|Re|Im|bar|overline|conj){_END}|√|sqrt(?=[0-9])"
        rf"|(?:{_FUNCTIONS})(?![A-Za-z0-9_.])"
    ),
    Kind.CYRILLIC: rf"\\mbox\{{{re.escape(CYRILLIC_FONT)}(?:\\char[0-9]{{1,3}}\{{\}})++\}}",
    Kind.MATHEMATICA: r"\\\[[A-Z][a-z]++\]|Subscript\[\s*(?:[^\W\d]++|\\\[\w++\])\s*,[\w, ]++\]",
    Kind.PATH: (
        rf"(?![ijI]\(|[ij][0-9]++\.[0-9]|[a-z](?:cos|sin|exp|sqrt)\()"
        rf"{_IDENTIFIER}(?:{_ACCESS})++"
    ),
    # A letter may run into the name of a function, as in isin(t).
    Kind.NAME: (
        r"(?!a(?:cos|sin)\()[A-Za-z](?=(?i:cos|sin|exp|sqrt|conj)(?:[(\[]|\s*[\\α-ω]))"
        rf"|[ij](?=sqrt[0-9])|\\[ij]math{_END}|%i\b|{NAME}"
    ),
    Kind.FRACTION: rf"\\(?:[dtc]|nice)?frac{_END}|frac(?=\{{)",
    Kind.UPPER: UPPER,
    Kind.COPIES: r"\^\s*\{?\s*(?:\\otimes|⊗)\s*[0-9]{1,4}(?:\s*\})?",
    Kind.DEGREES: r"°|\^\s*(?:\\circ|\{\s*\\circ\s*\})",
    Kind.METHOD: (
        rf"\^\s*(?:{_CONJUGATE}|\{{\s*{_CONJUGATE}\s*\}}|\(\*\))|['†\u0304]|(?<=\S)∗|\.{_METHODS}"
    ),
    Kind.POWER: r"\.?\^|\.pow[if]?(?=\()|\*\*(?!\s*(?:\||\\ket))",
    Kind.STAR: r"\*",
    Kind.TIMES: rf"\.\*|[·⋅×∗⊗]|\\(?:cdot|times|otimes){_END}",
    Kind.OVER: r"\.?/",
    Kind.ATOP: rf"\\over{_END}",
    Kind.OPEN: r"[(\[{]|\\\{",
    Kind.CLOSE: r"[)\]}]|\\\}",
    Kind.BAR: _BAR,
    Kind.COMMA: ",",
    Kind.EQUALS: "==?",
    Kind.SUBSCRIPT: (
        rf"_\s*(?:(?:{FONT}\s*)?{_BRACED}|[0-9]++|[A-Za-z]++[0-9]*+|\\[A-Za-z]++|[^\W_]|[-+])"
        r"|[₀-₉]++"
    ),
    Kind.FONT: FONT,
    Kind.ACCENT: rf"\\(?:wide)?(?:hat|tilde){_END}",
    Kind.TWO_SIGNS: rf"[±∓]|\\(?:pm|mp){_END}",
    Kind.UNKNOWN: r"\\[A-Za-z]++|(?s:.)",
}


@cache
def token_pattern() -> re.Pattern[str]:
    """Matches any one token, in the group that is named for its kind."""
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _SPELLINGS.items()))
