"""A run of `verify` at a glance: a row for each part of the paper, and a line for each erratum."""

from collections import Counter
from collections.abc import Sequence

from drsp_alg.claims.registry import PARTS
from drsp_alg.claims.runner import Result
from drsp_alg.formats.verdicts import EVIDENCE, errata

HEADER = ("Part of the paper", "claims", *EVIDENCE, "errata")
LEGEND = (
    "Proved means for every order that a claim speaks of; exhaustive, on every case of small "
    "orders; sampled, on seeded cases only. A claim that is false as printed is counted as "
    "repaired."
)


def by_part(results: Sequence[Result]) -> dict[str, list[Result]]:
    """The results under the title of their part, in the order of the paper."""
    part_of = {claim.id: title for title, claims in PARTS.items() for claim in claims}
    parts: dict[str, list[Result]] = {}
    for result in results:
        parts.setdefault(part_of.get(result.id, "Other"), []).append(result)
    return parts


def table(results: Sequence[Result]) -> list[tuple[str, list[int]]]:
    """Each part, and then the whole, with the numbers that `HEADER` names."""
    rows = []
    for title, group in {**by_part(results), "All": list(results)}.items():
        evidence = Counter[str](result.true_form.evidence for result in group)
        faulty = sum(result.claim.erratum is not None for result in group)
        rows.append((title, [len(group), *(evidence[kind] for kind in EVIDENCE), faulty]))
    return rows


def table_lines(results: Sequence[Result]) -> list[str]:
    """The table as aligned text, its header first."""
    rows = [
        HEADER,
        *((title, *(str(n or "-") for n in counts)) for title, counts in table(results)),
    ]
    width = max(len(row[0]) for row in rows)
    widths = [len(heading) + 2 for heading in HEADER[1:]]
    return [title.ljust(width) + "".join(map(str.rjust, cells, widths)) for title, *cells in rows]


def errata_summaries(results: Sequence[Result]) -> dict[str, list[tuple[str, str]]]:
    """Under each heading that has any, the ID and the summary of each erratum."""
    return {
        heading: [(r.id, r.claim.erratum.summary) for r in group if r.claim.erratum]
        for heading, group in errata(results).items()
        if group
    }


def errata_lines(results: Sequence[Result]) -> dict[str, list[str]]:
    """The same as aligned text."""
    return {
        heading: [f"  {id:23} {summary}" for id, summary in summaries]
        for heading, summaries in errata_summaries(results).items()
    }
