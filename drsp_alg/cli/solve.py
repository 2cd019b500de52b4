"""``drsp solve``: can this pattern be signed?"""

from pathlib import Path

import click

from drsp_alg.cli.output import format_option, json_option, output_option, print_json
from drsp_alg.cli.solve_view import as_json, print_outcome
from drsp_alg.cli.source import ReadOptions, load, reads_matrix, table_option
from drsp_alg.errors import InputError
from drsp_alg.formats.certificate import outcome_certificate
from drsp_alg.formats.dimacs import outcome_dimacs
from drsp_alg.formats.files import check_outputs, write_text
from drsp_alg.formats.writer import render
from drsp_alg.signing.existence import MAX_QUBITS
from drsp_alg.signing.questions import about_design, about_order, about_pattern


@click.command()
@click.argument("file", required=False)
@click.option("--qubits", type=click.IntRange(0, MAX_QUBITS), metavar="n", help="Try order 2^n.")
@click.option("--order", type=click.IntRange(1), metavar="N", help="Try order N.")
@click.option("--columns", type=click.IntRange(1), metavar="K", help="Ask for K columns only.")
@click.option("--symbols", type=click.IntRange(1), metavar="K", help="Ask for K symbols and zeros.")
@table_option
@click.option(
    "--method",
    type=click.Choice(["auto", "paper"]),
    default="auto",
    help="paper: Algorithm 1 on the whole system, up to order 64.",
)
@format_option("latex", "csv")
@output_option("--certificate", "Save the answer, to be checked anywhere.")
@output_option("--dimacs", "Save the equations as XOR clauses.")
@click.option("--cnf", is_flag=True, help="With --dimacs: plain CNF instead.")
@json_option
@reads_matrix
def command(
    file: str | None,
    qubits: int | None,
    order: int | None,
    columns: int | None,
    symbols: int | None,
    table: bool,
    method: str,
    style: str,
    certificate: Path | None,
    dimacs: Path | None,
    cnf: bool,
    json: bool,
    reader: ReadOptions,
) -> bool:
    """Find signs that make a pattern orthogonal, or refute it.

    Give one of FILE (- is standard input), --qubits and --order. Signs in FILE are ignored.
    """
    partial = columns is not None or symbols is not None
    for broken, rule in [
        ([file, qubits, order].count(None) != 2, "give exactly one of FILE, --qubits and --order"),
        (columns is not None and symbols is not None, "give --columns or --symbols, not both"),
        (partial and file is not None, "--columns and --symbols go with --order or --qubits"),
        (file is None and reader != ReadOptions(), "the options for reading go with a FILE"),
        (table and file is None, "--table goes with a FILE"),
        (method == "paper" and (partial or table), "--method paper is for square patterns"),
        (cnf and dimacs is None, "--cnf goes with --dimacs OUT"),
        (json and style != "text", "give --json or --format, not both"),
    ]:
        if broken:
            raise InputError(rule)
    check_outputs([certificate, dimacs], [file])

    size, read_as = order if qubits is None else 1 << qubits, None
    if size is None:
        reading = load(str(file), reader, as_table=table)
        outcome = about_pattern(reading.matrix, as_table=table, by_paper=method == "paper")
        read_as = reading.summary
    elif count := columns or symbols:
        outcome = about_design(size, count, dual=symbols is not None)
    else:
        outcome = about_order(size, by_paper=method == "paper")

    # Whatever can be refused is prepared before anything is written or printed.
    answer = outcome.found.answer
    solution = "" if json or answer.matrix is None else render(answer.matrix, style)
    proof = outcome_certificate(outcome) if certificate else ""
    if dimacs:
        write_text(dimacs, outcome_dimacs(outcome, cnf=cnf))
    if certificate:
        write_text(certificate, proof)
    if json:
        print_json(as_json(outcome, read_as))
    else:
        print_outcome(outcome, read_as, solution, style)
    return answer.solvable
