"""The files that were asked for, and the answer in the chosen style."""

from pathlib import Path
from typing import NamedTuple

from drsp_alg.cli.output import print_json, say
from drsp_alg.cli.prepare.as_json import failure_json, preparation_json
from drsp_alg.cli.prepare.as_text import print_preparation
from drsp_alg.formats.files import write_text
from drsp_alg.formats.scheme_latex import render_latex
from drsp_alg.formats.scheme_tables import gate_counts
from drsp_alg.protocol.prepare import Preparation


class Outputs(NamedTuple):
    """The `style` of standard output, which is text, latex or json, and the files to write."""

    style: str
    qasm: Path | None
    protocol: Path | None

    def remark(self, *paragraphs: str | None) -> None:
        """Tell the user these, but keep them out of LaTeX."""
        for paragraph in filter(None, paragraphs):
            say(paragraph, aside=self.style == "latex")


def answer(preparation: Preparation, read_as: str | None, outputs: Outputs) -> None:
    """Give the scheme. `read_as` says how the user's own matrix was read, if there is one."""
    counts = None if outputs.qasm is None else gate_counts(preparation)
    written = _write_files(preparation, outputs)
    if outputs.style == "json":
        _print_object(preparation_json(preparation, counts), read_as)
        return
    outputs.remark(read_as, *(f"Note: {note}" for note in preparation.notes))
    if outputs.style == "latex":
        print(render_latex(preparation, counts), end="")
    else:
        print_preparation(preparation, counts, own_matrix=read_as is not None)
    outputs.remark(*written)


def answer_failure(qubits: int, reason: str, read_as: str | None, outputs: Outputs) -> None:
    """Say why the protocol fails with the user's matrix."""
    if outputs.style == "json":
        _print_object(failure_json(qubits, reason), read_as)
    else:
        outputs.remark(read_as, f"The protocol fails with this matrix: {reason}.")


def _print_object(keys: dict[str, object], read_as: str | None) -> None:
    print_json(keys if read_as is None else keys | {"read_as": read_as})


def _write_files(preparation: Preparation, outputs: Outputs) -> list[str]:
    """Write both files or, if one is refused, neither. Returns what to tell the user."""
    files = []
    if outputs.qasm is not None:
        from drsp_alg.formats.qasm import render_qasm

        files.append(("circuit", outputs.qasm, render_qasm(preparation)))
    if outputs.protocol is not None:
        from drsp_alg.formats.scheme_toml import render_protocol

        files.append(("protocol", outputs.protocol, render_protocol(preparation)))
    for _, path, text in files:
        write_text(path, text)
    return [f"Wrote the {what} to {path}." for what, path, _ in files]
