"""``drsp check``: is this signed matrix orthogonal? If not, which cell is wrong?"""

from pathlib import Path

import click

from drsp_alg.cli.check.as_json import case_json, survey_json
from drsp_alg.cli.check.as_text import print_case, print_survey
from drsp_alg.cli.check.judging import Request, judge, judge_all, verdict_on_all
from drsp_alg.cli.output import json_option, output_option, print_json, say
from drsp_alg.cli.source import ReadOptions, load_all, reads_matrix, table_option
from drsp_alg.errors import InputError
from drsp_alg.formats.files import check_outputs
from drsp_alg.reading import read_file


@click.command()
@click.argument("file")
@table_option
@click.option("--given", multiple=True, metavar="EQUATION", help="Assume it; repeatable.")
@click.option("--tolerance", type=float, metavar="T", help="For numbers: allow this deviation.")
@click.option("--all", "every", is_flag=True, help="Check every matrix in FILE.")
@output_option("--fix", "Save the mended matrix, written as FILE is.")
@json_option
@reads_matrix
def command(
    file: str,
    table: bool,
    given: tuple[str, ...],
    tolerance: float | None,
    every: bool,
    fix: Path | None,
    json: bool,
    reader: ReadOptions,
) -> bool:
    """Is this matrix orthogonal? If not, which cell is wrong?

    FILE holds a signed matrix; - is standard input. The exit code is the verdict on FILE,
    with or without --fix.
    """
    if every and reader.pick is not None:
        raise InputError("give --all or --pick, not both")
    if every and fix:
        raise InputError("--fix mends one matrix: choose it with --pick, in place of --all")
    request = Request(table, given, tolerance)
    check_outputs([fix], [file])
    if every:
        survey = judge_all(load_all(file, reader, as_table=table), request)
        if json:
            print_json(survey_json(survey))
        else:
            print_survey(survey)
        return verdict_on_all(survey)
    case = judge(read_file(file, reader, as_table=table), request)
    is_saved, remark = False, None
    if fix:
        from drsp_alg.cli.check.fixing import fitted, save

        case = fitted(case)
        is_saved, remark = save(fix, case)
    if json:
        print_json(case_json(case, fixed=fix if is_saved else None))
    else:
        print_case(case)
        if remark:
            say(remark)
    return case.report.orthogonal
