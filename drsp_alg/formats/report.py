"""The report of `verify`: one HTML page that needs no network and runs no script."""

from collections.abc import Iterable, Sequence
from html import escape

from drsp_alg import __version__
from drsp_alg.claims.main_line import MAIN_LINE, Step
from drsp_alg.claims.misprints import READINGS, SLIPS
from drsp_alg.claims.registry import select
from drsp_alg.claims.runner import Result
from drsp_alg.errors import InternalError
from drsp_alg.formats import overview
from drsp_alg.formats.figures import FILLS, dependency_figure, matrix_figure, refutation_figure
from drsp_alg.formats.verdicts import EVIDENCE, count, errata, findings, method, summary
from drsp_alg.signing.existence import special_matrix

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff;
       max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
h4 { margin: 0; }
code { font-size: .85rem; overflow-wrap: anywhere; }
a { color: #14508c; }
nav a { margin-right: 1rem; }
svg { max-width: 100%; height: auto; }
#verdict { padding: .25rem 1rem; border-left: 6px solid #2b7a3d; background: #eef8f0; }
#verdict.astray { border-color: #b2182b; background: #fdeeee; }
.steps { list-style: none; counter-reset: step; padding: 0; }
.steps li { counter-increment: step; position: relative; margin-left: 1rem;
            padding: 0 0 1rem 1.9rem; border-left: 2px solid #b9c7d6; }
.steps li:last-child { border-color: transparent; padding-bottom: 0; }
.steps li::before { content: counter(step); position: absolute; left: -.9rem; width: 1.7rem;
                    line-height: 1.7rem; text-align: center; border-radius: 50%;
                    background: #14508c; color: #fff; }
.steps p { margin: .15rem 0; }
.steps a { display: inline-block; text-decoration: none; white-space: normal; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; }
th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid #e5e5e5; }
th:first-child, td:first-child { text-align: left; padding-left: 0; }
.figures { display: flex; flex-wrap: wrap; gap: 2rem; }
figure { margin: 0; flex: 1 1 20rem; }
figcaption, footer, .note { color: #555; font-size: .9rem; }
.graph { overflow-x: auto; }
.graph svg { max-width: none; }
article { padding: .75rem 0; border-bottom: 1px solid #e5e5e5; }
article:target { background: #fffbe6; }
article p { margin: .25rem 0; }
.tag { font-size: .8rem; font-weight: normal; padding: .1rem .5rem; border-radius: .3rem;
       background: #eee; white-space: nowrap; }
.false-as-printed, .proof-gap { background: #f9d5d5; }
dl { display: grid; grid-template-columns: 10rem 1fr; gap: .2rem 1rem; margin: .5rem 0;
     font-size: .9rem; }
dt { color: #555; }
dd { margin: 0; overflow-wrap: anywhere; }
summary { cursor: pointer; color: #555; font-size: .9rem; }
@media (max-width: 40rem) { dl { display: block; } dd { margin-bottom: .5rem; } }
""" + "".join(f".{evidence} {{ background: {fill}; }}\n" for evidence, fill in FILLS.items())


def _list(lines: Iterable[tuple[str, str]]) -> str:
    return "<dl>" + "".join(f"<dt>{escape(k)}</dt><dd>{escape(v)}</dd>" for k, v in lines) + "</dl>"


def _tag(name: str) -> str:
    return f'<span class="tag {escape(name)}">{escape(name)}</span>'


def _badge(result: Result) -> str:
    """A link to a claim, which says how it was checked and whether anything is amiss."""
    colour: str = result.true_form.evidence
    words = [result.id, result.true_form.evidence]
    if result.problems:
        words, colour = [result.id, "NOT as recorded"], "false-as-printed"
    elif result.verdict != "holds":
        words.append("as repaired" if result.printed.failures else "printed proof has a gap")
    return f'<a class="tag {colour}" href="#{escape(result.id)}">{escape(" · ".join(words))}</a>'


def _step(step: Step, results: Sequence[Result]) -> str:
    claims = select(step.claims)
    ids = [claim.id for claim in claims]
    badges = [_badge(result) for result in results if result.id in ids]
    if len(badges) < len(ids):
        missing = ", ".join(id for id in ids if id not in {result.id for result in results})
        badges.append(f'<span class="note">Not in this run: {escape(missing)}.</span>')
    names = [f"<code>{escape(name)}</code>" for claim in claims for name in claim.coq]
    in_coq = f'<p class="note">In Coq: {", ".join(names)}</p>' if names else ""
    return (
        f"<li><p><strong>{escape(step.title)}.</strong> {escape(step.text)}</p>"
        f"<p>{' '.join(badges)}</p>{in_coq}</li>"
    )


def _main_line(results: Sequence[Result]) -> list[str]:
    return [
        '<ol class="steps">',
        *(_step(step, results) for step in MAIN_LINE),
        '</ol><p class="note">The Coq names belong to the library in the folder proofs/coq of the '
        "repository. <code>make kernel</code> checks it; this run did not.</p>",
    ]


def _table(results: Sequence[Result]) -> str:
    head = "".join(f"<th>{escape(heading)}</th>" for heading in overview.HEADER)
    links = {
        title: f'<a href="#part-{number}">{escape(title)}</a>'
        for number, title in enumerate(overview.by_part(results))
    }
    rows = [
        f"<tr><td>{links.get(title, escape(title))}</td>"
        + "".join(f"<td>{number or '–'}</td>" for number in counts)
        + "</tr>"
        for title, counts in overview.table(results)
    ]
    return f'<div class="scroll"><table><tr>{head}</tr>{"".join(rows)}</table></div>'


def _claims(results: Sequence[Result]) -> list[str]:
    parts = []
    for number, (title, group) in enumerate(overview.by_part(results).items()):
        parts += [f'<h3 id="part-{number}">{escape(title)}</h3>', *map(_claim, group)]
    return parts


def _claim(result: Result) -> str:
    name = escape(result.id)
    erratum = f' <a href="#erratum-{name}">Erratum</a>' if result.claim.erratum else ""
    astray = _list(findings(result)) if result.problems else ""
    return (
        f'<article id="{name}"><h4>{name} {_tag(result.verdict)} {_tag(result.evidence)} '
        f'<span class="tag">{count(result.cases, "case")}</span></h4>'
        f"<p>{escape(result.printed.statement)}{erratum}</p>{astray}"
        f"<details><summary>How it was checked</summary>{_list(method(result))}</details></article>"
    )


def _errata(results: Sequence[Result]) -> list[str]:
    parts = []
    for heading, group in errata(results).items():
        parts += [f"<h3>{heading}</h3>"] if group else []
        parts += [
            f'<article id="erratum-{escape(result.id)}"><h4>{escape(result.id)}: '
            f"{escape(result.claim.erratum.summary)}</h4>"
            f"{_list([('As printed', result.printed.statement), *findings(result)])}</article>"
            for result in group
            if result.claim.erratum
        ]
    slips = "<h3>Smaller slips</h3><p>Found by reading, and model-labelled; not computed.</p>"
    return [*parts, slips, _list(SLIPS.items()), "<h3>Readings</h3>", _list(READINGS.items())]


def _pictures() -> str:
    eight, sixteen = special_matrix(8).answer, special_matrix(16)
    blocks = sixteen.answer.refutation
    if not (eight.matrix and sixteen.pattern and blocks):
        raise InternalError("orders 8 and 16 did not come out as the report describes them")
    return (
        f'<div class="figures"><figure>{matrix_figure(eight.matrix)}<figcaption>Order 8 can be '
        "signed: any two columns are orthogonal, whatever the values of the symbols."
        f"</figcaption></figure><figure>{refutation_figure(sixteen.pattern, blocks)}<figcaption>"
        f"Order 16 cannot. In these cells of its ordered type, each of the {len(blocks)} letters "
        "marks a block <i>x y / y x</i>, which needs an odd number of minus signs, so the total "
        "over all letters is odd. Yet every cell has an even number of letters, so the total is "
        "even.</figcaption></figure></div>"
    )


def render_report(results: Sequence[Result]) -> str:
    """The whole page."""
    title = "Verification of arXiv:2309.14363"
    state = "astray" if any(result.problems for result in results) else "as-recorded"
    *details, headline = map(escape, summary(results))
    legend = "".join(f"<li>{_tag(name)} {escape(text)}</li>" for name, text in EVIDENCE.items())
    sections = ("argument", "pictures", "evidence", "errata", "claims", "dependencies")
    parts = [
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><style>{_STYLE}</style></head><body><h1>{title}</h1>',
        "<p>Liu, Li and Yuan ask when an N × N matrix, each column a signed permutation of a "
        "state's N amplitudes, can be orthogonal for all values of those amplitudes. They call "
        "such a matrix <i>special orthogonal</i>; the term does not mean SO(N).</p>",
        f'<div id="verdict" class="{state}"><p><strong>{headline}</strong></p>',
        f"<p>{' '.join(details)}</p></div>",
        "<nav><p>" + "".join(f'<a href="#{s}">{s.title()}</a> ' for s in sections) + "</p></nav>",
        '<h2 id="argument">The main line of the paper</h2>',
        *_main_line(results),
        f'<h2 id="pictures">Eight and sixteen</h2>{_pictures()}',
        '<h2 id="evidence">Evidence</h2><p>Each claim, repaired where it is false as printed, was '
        f"checked in one of three ways.</p><ul>{legend}</ul>{_table(results)}",
        '<h2 id="errata">Errata</h2>',
        *_errata(results),
        '<h2 id="claims">Claims</h2>',
        *_claims(results),
        '<h2 id="dependencies">Dependencies</h2><p>Each claim stands above those that the paper '
        "uses for it; point at one to trace its lines. The proofs for every order may take another "
        "road. A solid red border marks a claim that is false as printed, and a dashed one a gap "
        "in the proof. The fill shows the evidence.</p>"
        f'<div class="graph">{dependency_figure(results)}</div>',
        f"<footer><p>Written by drsp_alg {__version__}.</p></footer></body></html>\n",
    ]
    return "\n".join(parts)
