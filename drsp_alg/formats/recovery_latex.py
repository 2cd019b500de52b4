"""The recovery table that the referee derives, as LaTeX."""

from collections.abc import Mapping, Sequence

from drsp_alg.matrices.names import latex_name
from drsp_alg.protocol.referee.phrases import Phrases
from drsp_alg.protocol.referee.protocol_parts import Particles
from drsp_alg.protocol.referee.ruling import Outcome, Ruling

_OPENING = "\\begingroup\n\\renewcommand{\\arraystretch}{1.3}\n"
_PAGE_ROWS = 16
_SHORT_FORMULA = {"P": 70, "U": 130}
"""The most LaTeX that a cell takes, for a probability and a unitary. More goes below the table."""


def render_latex(ruling: Ruling) -> str:
    """The derived table, with a column of recoveries for each target."""
    protocol = ruling.protocol
    phrases = Phrases(protocol, latex=True)
    defined: dict[str, str] = {}

    def cell(formula: str, letter: str) -> str:
        if len(formula) > _SHORT_FORMULA[letter] and not formula.startswith(("I", "X", "Y", "Z")):
            formula = defined.setdefault(formula, f"{letter}^{{({len(defined)})}}")
        return f"${formula}$"

    def recovery(outcome: Outcome, on: Particles) -> str:
        if outcome.status != "succeeds":
            return "fails" if outcome.status == "fails" else outcome.status
        found = next(it for it in outcome.recoveries if on[0] in it.on)
        wider = f" on {_listed(found.on)}" * (found.on != on)
        return cell(phrases.recovery(found), "U") + wider

    targets = [target.state.on for target in protocol.targets]
    names = protocol.outcome_names
    rows = [
        [
            *(str(outcome.named.get(name, "--")) for name in names),
            cell(phrases.formula(outcome.exact), "P"),
            *(recovery(outcome, on) for on in targets),
        ]
        for outcome in ruling.outcomes
        if outcome.status != "never occurs"
    ]
    heading = [*(_listed([name]) for name in names), "Probability"]
    heading += [f"Recovery on {_listed(on)}" for on in targets]
    text = _OPENING + _table(heading, rows) + _definitions(defined) + "\\endgroup\n"
    marks = {"amsmath": ("\\text{", "{pmatrix}"), "longtable": ("{longtable}",)}
    needs = [name for name, signs in marks.items() if any(sign in text for sign in signs)]
    return "".join(f"% Needs \\usepackage{{{name}}}.\n" for name in needs) + text


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"${latex_name(name)}$" for name in names)


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    kind = "longtable" if len(rows) > _PAGE_ROWS else "tabular"
    head, *body = (" & ".join(row) + r" \\" for row in [heading, *rows])
    lines = [rf"\begin{{{kind}}}{{{'c' * len(heading)}}}", r"\hline", head, r"\hline"]
    lines += [r"\endhead"] * (kind == "longtable")
    return "\n".join([*lines, *body, r"\hline", rf"\end{{{kind}}}", ""])


def _definitions(defined: Mapping[str, str]) -> str:
    """Set in the running text, where LaTeX can break a long sum."""
    lines = [f"\\medskip ${name} = {formula}$\\par\n" for formula, name in defined.items()]
    return "".join(["\\par\\raggedright\n", *lines]) if lines else ""
