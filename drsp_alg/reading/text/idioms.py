"""What one programming language spells in its own way, respelled as the others have it.

Only the groups of a pattern are replaced. So all else keeps its place in the user's text, where a
repair is written.
"""

import re
from typing import NamedTuple

from drsp_alg.reading.stages import Source, Span
from drsp_alg.reading.text.comments import is_fortran


class _Idiom(NamedTuple):
    """A pattern, and the new text of each of its groups. A group that has none is blanked.

    Every match holds `mark`, which is much faster to rule out.
    """

    mark: str
    pattern: str
    texts: tuple[str, ...] = ()


_REAL = r"(?i:(?:gl)?float\d*|double|f32|f64|real(?:_t)?|\w*scalar|number|int64_t|long(?: double)?)"
_VALUE = r"(?![)}]|\w++ \w)[^;,{}]{1,2000}?"
_ANGLE = r"[^;,\n]{1,80}?"
_NUMBER = r"\d(?<![\w.]\d)\d*+(?:\.\d*+)?"
_BOTH = r"sin(\2), cos(\2)"

_ANY_LANGUAGE = (
    # Casts and annotations that keep a value: (float)x, x as f32, x: f32 = and (*p)[0].
    _Idiom("(", rf"(\((?<![\w)\]>]\()(?:{_REAL}|T)\))(?= *+[\w(])"),
    _Idiom(" as ", r"( as f(?:32|64))\b"),
    _Idiom(":", rf"(:(?<=\w:) *+{_REAL}) *+=(?!=)"),
    _Idiom("(", r"(\((?<![\w)\]>]\()\*?([A-Za-z_]\w*+)\))(?=\[|\.[A-Za-z])", (r"\2",)),
    _Idiom("()", r"(\.(?:clone|into)\(\))"),
    # Constants of a generic type, and an index on the last of several axes.
    _Idiom("static_cast", r"((?:static_cast<\w++>|\bT)\(([\d.]++)\))", (r"\2",)),
    _Idiom("zero", r"\b(\w++::zero\(\)|(?:\w++\.)?zeros_like\(\w++\))(?= *+[,;)\]\n])", ("0",)),
    _Idiom("one", r"\b(\w++::one\(\)|(?:\w++\.)?ones_like\(\w++\))(?= *+[,;)\]\n])", ("1",)),
    _Idiom("[:,", r"\[(:, *+(?::, *+)++)\d++\]", (":,",)),
    # The continuation of a line in MATLAB, and in Python or a C macro.
    _Idiom("...", r"(?<=[^\s:]) *+(\.\.\. *+\n)"),
    _Idiom("\\", r"(\\(?<!\\\\) *+\n)"),
    # Assignments without an equals sign: double c{...}; and r.setW(...);
    _Idiom(";", rf"(?:auto|double|float)(?: const)? ++\w++ *+([({{]){_VALUE}([)}}]) *+;", ("=",)),
    _Idiom(".set", rf"\.set[A-Z]\d{{0,2}}(\(){_VALUE}(\)) *+;", ("=",)),
    _Idiom("()", r"(?<![\w.)\]])(([A-Za-z_][\w.]*?)\.(cos|sin)\(\))", (r"\3(\2)",)),
    _Idiom("arm_", r"\b(arm_(cos|sin)_f32)\(", (r"\2",)),
    # A sine and a cosine from one call.
    _Idiom("cos(", rf"= *+((?:\w++[.:]++)?[sS]in_?cos\(({_ANGLE})\))(?=[; ]*+\n)", (_BOTH,)),
    _Idiom("sin_cos", rf"= *+(({_ANGLE})\.sin_cos\(\))", (_BOTH,)),
    _Idiom("sincos", rf"\b(sincosf?\(({_ANGLE}), *&(\w++), *&(\w++)\))", (rf"\3, \4 = {_BOTH}",)),
)
# In Julia, which ends no line with a semicolon, 2f is twice f.
_WITH_SEMICOLONS = (_Idiom(";", rf"{_NUMBER}([fFdDL])\b"),)
# A formula that goes on in the next statement. Each round joins one more to it.
_PRODUCTS = r"[\w.\[\] ]++\*[\w.\[\] ]++"
_SET = r"(?m)^( *+)(?:(?:double|float|let|var|auto) )?([\w.\[\]]++) *=[-+*\w.\[\]() ]{1,2000}+"
_NEXT = r"(;? *\n\1\2 *)[-+](=)(?![^\n]*(?<![\w.])\2(?!\w))"
_CONTINUED = (
    _Idiom("= ", rf"{_SET}{_NEXT}{_PRODUCTS}(?=;? *$)", (r"\1", r"\2")),
    _Idiom(
        "= ",
        rf"{_SET}{_NEXT}(?:{_PRODUCTS}[-+])+{_PRODUCTS}()(?=;? *$)",
        (r"\1", r"\2", "", "(", ")"),
    ),
    _Idiom(
        ".append(",
        rf"(?m)^( *+)(\w++)\.append\((?:-?{_PRODUCTS}[-+,])++{_PRODUCTS}(\) *\n\1\2\.append\()",
        (r"\1", r"\2", ","),
    ),
)
_MAX_CONTINUED = 8
_FORTRAN = (
    _Idiom("\n", r"(&\s*\n\s*+&?|\n {5}[&$])"),
    _Idiom("%", r"(?<=[\w)])(%)", (".",)),
    _Idiom("(/", r"(\(/)", ("[",)),
    _Idiom("/)", r"(/\))", ("]",)),
    _Idiom("=", rf"{_NUMBER}([dD]\+?0++|_\w++)\b"),
    _Idiom("(", r"(?i)\b(d)(?:cos|sin|sqrt|exp)\("),
)


def _respelled(source: Source, idiom: _Idiom) -> Source:
    edits: list[tuple[Span, str]] = []
    for match in re.finditer(idiom.pattern, source.text):
        for group in range(1, len(match.groups()) + 1):
            span = Span(*match.span(group))
            if not edits or edits[-1][0].end <= span.start:  # It is not within another group.
                text = idiom.texts[group - 1] if group <= len(idiom.texts) else None
                edits.append((span, match.expand(text) if text else " " * len(match[group])))
    return source.rewritten(edits)


def without_idioms(code: Source) -> Source:
    """The same program in the spellings that the later stages know. Its comments must be blank."""
    idioms = [*_ANY_LANGUAGE]
    idioms += _FORTRAN if is_fortran(code.text) else ()
    idioms += _WITH_SEMICOLONS if re.search(r"(?m); *$", code.text) else ()
    for idiom in idioms:
        code = _respelled(code, idiom) if code.has(idiom.mark) else code
    if re.search(r"[-+]= |\.append\(", code.text):
        for idiom in _CONTINUED * _MAX_CONTINUED:
            code = _respelled(code, idiom) if code.has(idiom.mark) else code
    return code
