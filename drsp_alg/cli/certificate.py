"""``drsp certificate``: is this saved answer valid?"""

import click

from drsp_alg.cli.output import json_option, print_json, say
from drsp_alg.errors import InputError
from drsp_alg.formats.check_certificate import judge
from drsp_alg.reading.opening import read_bytes


@click.command()
@click.argument("file")
@json_option
def command(file: str, json: bool) -> bool:
    """Re-check a saved answer and say what it proves.

    FILE is a certificate from `drsp solve`; - is standard input.
    """
    data = read_bytes(file)
    try:
        valid, reason = judge(data)
    except (RecursionError, ValueError) as error:
        raise InputError(f"cannot judge {file} as a JSON certificate: {error}") from None
    if json:
        print_json({"valid": valid, "reason": reason})
    else:
        say(f"{'Valid' if valid else 'Invalid'}. {reason}")
    return valid
