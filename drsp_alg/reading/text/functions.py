"""The one-line functions that a text defines, such as ``c = @(x) cos(x)``, and their calls.

Only a function that is defined once, and whose value depends on its arguments alone, is expanded.
No rule of scope can then change what a call means.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Source, Span
from drsp_alg.reading.text.prose import FUNCTIONS
from drsp_alg.reading.text.separators import cell_texts

MAX_EXPANSION = 2**18

_MAX_SEARCHED = 2**18
_MAX_FUNCTIONS = 32
_MAX_DEPTH = 6

_NAME = r"(?<![\w.\\])(?P<name>[A-Za-z]\w{0,30}+)"
_LIST = r"(?P<parameters>[\w\\ ,:]{1,60})"
_BODY = r"(?P<body>(?:[^\n;,$|{}[]|\{[^\n;,$}]*+\}|(?<=\w)\[){1,200}+)"
_END = r"(?=[;$]|,(?=[^,=\n]{1,20}=|\s*+\Z|\s*+[$\\])| *+\Z|\n(?!\s*+[-+*/]))"
_FORMS = {
    "@": rf"{_NAME} *= *@\({_LIST}\){_BODY}{_END}",
    "lambda": rf"{_NAME} *= *lambda {_LIST}:{_BODY}{_END}",
    ">": rf"{_NAME} *= *\(?{_LIST}\)? *[-=]>{_BODY}{_END}",
    "def ": rf"\bdef {_NAME}\({_LIST}\)(?: *-> *\w+)?:\s*+return {_BODY}{_END}",
    "return ": rf"\w {_NAME}\({_LIST}\)\s*+\{{\s*+return {_BODY};?\s*+\}}",
    "#define": rf"#define +{_NAME}\({_LIST}\){_BODY}{_END}",
    ")": rf"{_NAME}\({_LIST}\) *:?=(?!=){_BODY}{_END}",
    "_]": rf"{_NAME}\[{_LIST}\] *:?={_BODY}{_END}",
    "=": rf"{_NAME} *= *(?P<alias>\w+\.(?:cos|sin|exp|sqrt|conj)|@(?:cos|sin|conj))(?=;| *\n)",
}
_WORD = re.compile(r"(?<![\w.\\])(?:\w++(?:\.|::)(?=[A-Za-z]))*+(\\?[^\W\d]\w*+)|(\\[A-Za-z]++)")
_CONSTANT = re.compile(
    r"(?i)\\?(?:(?:cos|sin|tan|exp|sqrt)[fd]?|conj(?:ugate)?|(?:M_)?pi|radians|deg2rad|[dt]?frac|im?)"
)


class Function(NamedTuple):
    """A name, its parameters, what it stands for, and where that is said."""

    name: str
    parameters: list[str]
    body: str
    definition: Cell

    def value(self, arguments: list[str]) -> str:
        """The text of one call. A C macro adds no brackets, and so none are added for it."""
        wrap = "{}" if self.definition.text.startswith("#") else "({})"
        values = dict(zip(self.parameters, arguments, strict=True))

        def argument(word: re.Match[str]) -> str:
            text = values.get(word[0], word[0]).strip()
            return text if _WORD.fullmatch(text) else wrap.format(text)

        return wrap.format(_WORD.sub(argument, self.body))


def _definitions(source: Source) -> Iterator[Function]:
    for mark, form in _FORMS.items():
        for match in re.finditer(form, source.text) if source.has(mark) else ():
            where = Cell(source, *match.span())
            if alias := match.groupdict().get("alias"):
                yield Function(match["name"], ["x"], f"{alias.lstrip('@')}(x)", where)
                continue
            declared = (it.partition(":")[0].split() for it in match["parameters"].split(","))
            parameters = ["".join(it[-1:]).rstrip("_") for it in declared]
            body = re.sub(r"\\\].*|\\q?quad.*|\.\s*\Z", "", match["body"]).strip()
            yield Function(match["name"], parameters, body, where)


def find_functions(source: Source) -> list[Function]:
    """The functions that can be expanded, each of which calls only those before it."""
    functions: dict[str, Function] = {}
    may_define = len(source.text) < _MAX_SEARCHED and re.search("=|return |#", source.text)
    found = list(_definitions(source)) if may_define else []
    for function in sorted(found, key=lambda it: it.definition.start)[:_MAX_FUNCTIONS]:
        name, parameters = function.name, set(function.parameters)
        used = {"".join(word) for word in _WORD.findall(function.body)}
        outside = used - parameters - functions.keys()
        is_closed = parameters <= used and all(map(_CONSTANT.fullmatch, outside))
        # In x(k) = cos(k), the k may well be the index of a loop.
        is_index = parameters <= {*"ijklmn"}
        settings = re.findall(rf"\b{name} *=(?!=)", source.text)
        is_once = sum(it.name == name for it in found) == 1 and len(settings) <= bool(
            re.match(rf"{name} *=", function.definition.text)
        )
        uses = len(re.findall(rf"\b{name}\b", source.text)) * (name.lower() not in FUNCTIONS)
        is_whole = function.body.count("(") == function.body.count(")") and "=" not in function.body
        if is_closed and is_once and is_whole and uses > 1 and not is_index:
            functions[name] = function
    return list(functions.values())


def with_calls_expanded(source: Source, functions: list[Function]) -> Source:
    """`source` without these definitions, and with the value of each call in its place."""
    by_name = {function.name: function for function in functions}
    inside = r"(?:[^\n;()\[\]]|\([^\n;()]*+\)|\[\w++\]){1,200}+"
    call = re.compile(rf"(?<![\w.\\])({'|'.join(by_name)})[(\[]({inside})[)\]]")
    source = source.blanked(function.definition.bounds for function in functions)
    written = 0
    for _ in range(_MAX_DEPTH):
        edits = []
        for match in call.finditer(source.text):
            function, arguments = by_name[match[1]], cell_texts(match[2], ",")
            if len(arguments) == len(function.parameters):
                edits.append((Span(*match.span()), function.value(arguments)))
                written += len(edits[-1][1])
            if written > MAX_EXPANSION:
                raise InputError(f"functions expand past the limit of {MAX_EXPANSION} characters")
        source = source.rewritten(edits)
    return source
