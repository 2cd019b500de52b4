"""Write the generated pages and pictures; with --check, fail if one is stale."""

import sys
from pathlib import Path

from drsp_alg.claims import verify
from drsp_alg.claims.workers import default_jobs
from drsp_alg.formats.figures import refutation_figure
from drsp_alg.formats.files import write_text
from drsp_alg.formats.pages import claims_page, errata_page
from drsp_alg.formats.verdicts import summary
from drsp_alg.signing.existence import special_matrix


def main() -> None:
    results = verify(jobs=default_jobs())
    sixteen = special_matrix(16)
    if any(r.problems for r in results) or not (sixteen.pattern and sixteen.answer.refutation):
        raise SystemExit(" ".join(summary(results)))
    pages = {
        "claims.md": claims_page(results),
        "errata.md": errata_page(results),
        "refutation.svg": refutation_figure(sixteen.pattern, sixteen.answer.refutation) + "\n",
    }
    for name, text in pages.items():
        path = Path(__file__).with_name(name)
        if sys.argv[1:] != ["--check"]:
            write_text(path, text)
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            raise SystemExit(f"docs/{name} is stale: run `make docs`")


if __name__ == "__main__":
    main()
