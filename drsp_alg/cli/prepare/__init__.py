"""``drsp prepare``: how is this state prepared remotely, and at what cost?"""

from pathlib import Path

import click

from drsp_alg.cli.output import format_option, json_option, output_option
from drsp_alg.cli.source import ReadOptions, load, reads_matrix
from drsp_alg.errors import InputError
from drsp_alg.formats.files import check_outputs


def _not_an_option(context: click.Context, parameter: click.Parameter, state: str) -> str:
    if state == "-h":
        print(context.get_help())
        context.exit()
    if state.startswith("--"):
        raise click.NoSuchOption(state)
    return state


# STATE may begin with a minus sign, and then no letter of it may be taken for a short option.
@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("state", callback=_not_an_option)
@click.option(
    "--scheme",
    type=click.Choice(["basis", "hybrid", "teleportation"]),
    help="By default, the first of these that can take the state.",
)
@click.option(
    "--secret",
    type=click.Choice(["amplitudes", "phases", "moduli"]),
    default="amplitudes",
    help="What Bob does not know. For phases, the moduli must be equal.",
)
@click.option("--support", metavar="BITS,...|all", help="Add these basis states to the family.")
@click.option("--probabilistic", is_flag=True, help="Use fewer Bell pairs, and sometimes fail.")
@click.option("--normalize", is_flag=True, help="Rescale a state of any norm.")
@output_option("--qasm", "Write the circuit as OpenQASM 3.")
@output_option("--protocol", "Write the scheme as a file for `drsp referee`.")
@format_option("latex")
@json_option
@click.option(
    "--matrix", metavar="FILE", help="Use your own matrix, read as the options below say."
)
@reads_matrix
def command(
    state: str,
    scheme: str | None,
    secret: str,
    support: str | None,
    probabilistic: bool,
    normalize: bool,
    qasm: Path | None,
    protocol: Path | None,
    style: str,
    json: bool,
    matrix: str | None,
    reader: ReadOptions,
) -> bool:
    """How is this state prepared remotely, and at what cost?

    STATE is amplitudes such as 0.6,0.8; kets such as '0.6|00> - 0.8|11>', with qubit 0 on the
    right; a file of either; a .npy file; or - for standard input. Amplitudes may be symbols,
    as in 'x|000> + y|011>'.

    Prints Alice's basis and Bob's corrections, and simulates every outcome.
    Exit 1 means that the protocol fails with the matrix of --matrix.
    """
    from drsp_alg.cli.prepare.answering import Outputs, answer, answer_failure
    from drsp_alg.formats.states import is_file, read_state
    from drsp_alg.protocol.own_matrix import UnfitMatrixError
    from drsp_alg.protocol.prepare import prepare

    if json and style == "latex":
        raise InputError("--json and --format latex both replace the output: choose one")
    if state == matrix == "-":
        raise InputError("STATE and --matrix cannot both be read from standard input")
    if matrix is None and reader != ReadOptions(encoding=reader.encoding):
        raise InputError("the options for reading a matrix need --matrix FILE")
    check_outputs([qasm, protocol], [state if is_file(state) else None, matrix])

    wanted = read_state(state, reader.encoding, symbols=True)
    reading = None if matrix is None else load(matrix, reader)
    outputs = Outputs("json" if json else style, qasm, protocol)
    read_as = None if reading is None else reading.summary
    try:
        preparation = prepare(
            wanted,
            scheme=scheme,
            secret=secret,
            support=support,
            probabilistic=probabilistic,
            matrix=None if reading is None else reading.matrix,
            normalize=normalize,
        )
    except UnfitMatrixError as failure:
        answer_failure(wanted.qubits, str(failure), read_as, outputs)
        return False
    answer(preparation, read_as, outputs)
    return True
