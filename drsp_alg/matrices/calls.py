"""Symbols that are written like the value of a function, as f(t) and log(x) are.

An identity in such a symbol holds whatever the function is. The failure of one proves less: log(4)
is twice log(2), and the square of sign(x) is 1.
"""

import re
from collections import Counter
from collections.abc import Collection

_SMOOTH = r"ln|lg|log(?:2|10|1p)?|expm1|cbrt|erfc?|sinc|a(?:rc?)?(?:sin|cos|tan|cot)h?"
_OTHER = r"sign|sgn|floor|ceil|round|trunc|arg|angle|norm|min|max|mod|atan2|factorial"

UNKNOWN_FUNCTION = re.compile(f"(?i)(?P<smooth>{_SMOOTH})|{_OTHER}")
"""The functions of mathematics that the algebra does not have."""

_CALL = re.compile(r"([^(]+)\((.*)\)")


def function_of(name: str) -> str | None:
    """The f of a name such as f(t) or f(2)."""
    return call[1] if name.endswith(")") and (call := _CALL.fullmatch(name)) else None


def calls(names: Collection[str]) -> list[str]:
    """The names that are written as calls. In x(2), the brackets merely hold an index."""
    found = (_CALL.fullmatch(name) for name in names if name.endswith(")"))
    return sorted(
        call[0]
        for call in found
        if call and (UNKNOWN_FUNCTION.fullmatch(call[1]) or re.search("[a-z]", call[2]))
    )


def dependent_call(names: Collection[str]) -> str | None:
    """A value of a mathematical function that may not be free to vary apart from the other names.

    It is free if the function is smooth, and its argument is a letter that occurs nowhere else.
    """
    found = [call for name in calls(names) if (call := _CALL.fullmatch(name))]
    uses = Counter(letter for call in found for letter in re.findall("[a-z]", call[2]))
    for call in found:
        if function := UNKNOWN_FUNCTION.fullmatch(call[1]):
            argument = call[2].strip()
            if not function["smooth"] or uses[argument] != 1 or argument in names:
                return call[0]
    return None
