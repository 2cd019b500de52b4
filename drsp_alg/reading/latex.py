"""Finding the rows of a LaTeX matrix, array or tabular."""

import re

from drsp_alg.reading.cells import Layout
from drsp_alg.reading.source import MAX_DEPTH, Span, blank, fault, pieces
from drsp_alg.reading.surroundings import describe_surroundings, too_many

ROW_END = r"\\\\|\\(?:cr|tabularnewline)(?![A-Za-z])"

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,99}\}){0,99}\}){0,400}+\}"
_ENVIRONMENT = re.compile(
    r"\\(begin|end)\s*\{(\w{0,9}[mM]atrix\*?|\w{0,9}[aA]rray|tabular[x*]?|longtable)(?<!eqnarray)\}"
)
_PLAIN_TEX = re.compile(r"\\(?:[pb]|border)?matrix\s*\{")
_FURNITURE = (
    r"(?<=\\\\)\*?(?: *\[ *-?[\d.]+ *[a-z]{2} *\])?"
    r"|\\(?:hline|hdashline|toprule|midrule|bottomrule|addlinespace|nonumber|notag)(?![A-Za-z])"
    rf"|\\(?:cline|cmidrule(?:\(\w+\))?|hhline|noalign|rowcolor|label|tag|caption)\s*{_GROUP}"
)
_PUNCTUATION = r"[.,;](?<![\\.].)(?<!\\right.)(?=\s*+(?:\\\\|\\end\b))"
_MAX_ENVIRONMENTS = 1000


def without_furniture(text: str) -> str:
    """Blank out rules, labels and row spacing."""
    return blank(text, _FURNITURE) if "\\" in text else text


def _body_start(text: str, begin: re.Match[str]) -> int:
    """Skip the options and the column specification."""
    name = begin[2]
    groups = 2 if name in ("tabularx", "tabular*") else 0 if "matrix" in name.lower() else 1
    arguments = re.compile(rf"(?:\s*\[[a-z|* ]{{1,40}}\])?(?:\s*{_GROUP}){{0,{groups}}}")
    match = arguments.match(text, begin.end())
    return match.end() if match else begin.end()


def _environments(text: str) -> list[tuple[Span, Span]]:
    """The whole and the body of each innermost environment."""
    found: list[tuple[Span, Span]] = []
    opened: list[re.Match[str]] = []
    for match in _ENVIRONMENT.finditer(text):
        if len(opened) > MAX_DEPTH or len(found) > _MAX_ENVIRONMENTS:
            raise fault(text, match.start(), "too many matrix environments")
        if match[1] == "begin":
            opened.append(match)
        elif not opened:
            raise fault(text, match.start(), f"{match[0]} has no \\begin")
        else:
            begin = opened.pop()
            if not found or found[-1][0].start < begin.start():
                body = Span(_body_start(text, begin), match.start())
                found.append((Span(begin.start(), match.end()), body))
            elif re.search(r"&(?!\s*=)", text[begin.end() : found[-1][0].start].split("=")[-1]):
                raise fault(text, begin.start(), "a matrix of blocks: write it out as one matrix")
    if opened:
        raise fault(text, opened[-1].start(), f"{opened[-1][0]} has no \\end")
    return found


def _plain_tex(text: str) -> list[tuple[Span, Span]]:
    found = []
    for match in list(_PLAIN_TEX.finditer(text))[:MAX_DEPTH]:
        depth = 1
        for brace in re.compile(r"[{}]").finditer(text, match.end()):
            depth += 1 if brace[0] == "{" else -1
            if depth == 0:
                found.append((Span(match.start(), brace.end()), Span(match.end(), brace.start())))
                break
    return found


def has_matrix(text: str) -> bool:
    """Is there an environment of rows and columns, rather than one that aligns equations?"""
    bodies = (text[start:end] for _, (start, end) in _environments(text))
    return any("&" in body and "=" not in body for body in bodies)


def find_latex(text: str) -> Layout | None:
    """The one matrix in `text`. Vectors beside it, as in a change of basis, are left out."""
    if "&" not in text and "\\begin" not in text and "matrix{" not in text:
        return None
    text = blank(text, _PUNCTUATION)
    found = _environments(text) or _plain_tex(text)
    if not found:
        if 2 * text.count("&") < text.strip().count("\n") + 2 - ("\\\\" in text):
            return None
        rows = pieces(text, Span(0, len(text)), ROW_END if "\\\\" in text else "\n")
        return Layout("LaTeX", text, rows, "&") if text.count("&") > 1 else None
    candidates = [(whole, pieces(text, body, ROW_END)) for whole, body in found]
    matrices = [
        (whole, rows) for whole, rows in candidates if len(rows) > 1 and text.find("&", *whole) >= 0
    ]
    if len(matrices or candidates) > 1:
        raise too_many(text, [whole.start for whole, _ in matrices or candidates])
    whole, rows = (matrices or candidates)[0]
    for row in [] if matrices else rows:
        if gap := re.compile(r"[\w}*]\s++(?:\\\s++)?[-\w\\]").search(text, *row):
            raise fault(text, gap.start(), "one row or column only: an & or a \\\\ is missing")
    notes = describe_surroundings(text, whole)
    if len(candidates) > 1:
        notes.append("left out the vectors beside the matrix")
    return Layout("LaTeX", text, rows, "&", notes)
