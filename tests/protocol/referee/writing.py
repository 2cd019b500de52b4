"""Protocol files, written from plain values. Nothing here uses the package."""

import json
from functools import cache


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(k)} = {toml(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def protocol(party, channel=(), step=(), target=(), **settings):
    """`party` maps a name to its particles and symbols, as in ``"A1 A2: a b"``."""
    settings = {"format": "drsp-protocol", "version": 1, **settings}
    lines = [f"{key} = {toml(value)}" for key, value in settings.items()] + ["[party]"]
    for name, has in party.items():
        holds, _, knows = has.partition(":")
        lines.append(f"{name} = {toml({'holds': holds.split(), 'knows': knows.split()})}")
    for kind, tables in {"channel": channel, "step": step, "target": target}.items():
        for table in tables:
            lines += [f"[[{kind}]]", *(f"{key} = {toml(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"


def state(on, text, **more):
    return {"on": on.split(), "state": text, **more}


def measure(on, outcome, basis=None, **when):
    step = {"measure": on.split(), "outcome": outcome, "basis": basis, "when": when}
    return {key: value for key, value in step.items() if value}


def apply(on, operator, **when):
    return {"on": on.split(), "apply": operator} | ({"when": when} if when else {})


BELL = "(|00> + |11>)/sqrt(2)"
GHZ = "(|000> + |111>)/sqrt(2)"
REAL = "a|0> + b|1>"
REAL_BASIS = [REAL, "b|0> - a|1>"]
CIRCLE = "a^2 + b^2 = 1"


def real_qubit(**changes):
    """The plainest protocol: a real qubit over a Bell pair."""
    parts = {
        "party": {"Alice": "A: a b", "Bob": "B"},
        "channel": [state("A B", BELL)],
        "step": [measure("A", "m", REAL_BASIS)],
        "target": [state("B", REAL)],
        "given": [CIRCLE],
    }
    return protocol(**parts | changes)


@cache
def sign(r, c):
    """The sign of e_r e_c in the Cayley-Dickson algebras."""
    if not r or not c:
        return 1
    half = 1 << (max(r, c).bit_length() - 1)
    if r < half:
        return sign(c - half, r)
    if c < half:
        return -sign(r - half, c)
    return -1 if c == half else sign(c - half, r - half)


def joint_row(m, n, qubits):
    return "".join("IZXY"[2 * (m >> k & 1) + (n >> k & 1)] for k in reversed(range(qubits)))


def joint(qubits, tag="", table=None):
    """The parts of a joint preparation over one GHZ state for each qubit of the target."""
    size = range(2**qubits)
    a, p = [f"a{tag}{j}" for j in size], [f"p{tag}{j}" for j in size]
    held = {who: [f"{who}{tag}{k}" for k in range(1, qubits + 1)] for who in "ABC"}

    def ket(terms):
        text = " ".join(f"{'+-'[s < 0]} {x}|{j:0{qubits}b}>" for j, s, x in sorted(terms))
        return text.removeprefix("+ ")

    def phases(m, n):
        signs = [sign(m, j) * (-1) ** (n & j).bit_count() for j in size]
        return f"({ket((j ^ m, signs[j], f'exp(-i*{p[j]})') for j in size)})/sqrt({len(size)})"

    moduli = [ket((j ^ m, sign(m, j), a[j]) for j in size) for m in size]
    steps = [measure(" ".join(held["A"]), f"m{tag}", moduli)]
    for m in size:
        basis = [phases(m, n) for n in size]
        steps.append(measure(" ".join(held["B"]), f"n{tag}", basis, **{f"m{tag}": m}))
    target = state(" ".join(held["C"]), ket((j, 1, f"{a[j]}*exp(i*{p[j]})") for j in size))
    if table:
        target |= {"outcomes": [f"m{tag}", f"n{tag}"], "recovery": table}
    return {
        "party": {
            f"Alice{tag}": " ".join([*held["A"], ":", *a]),
            f"Bob{tag}": " ".join([*held["B"], ":", *p]),
            f"Charlie{tag}": " ".join(held["C"]),
        },
        "channel": [state(" ".join(trio), GHZ) for trio in zip(*held.values(), strict=True)],
        "step": steps,
        "target": [target],
        "given": [" + ".join(f"{x}^2" for x in a) + " = 1"],
    }


def joint_table(qubits):
    size = range(2**qubits)
    return {f"{m} {n}": joint_row(m, n, qubits) for m in size for n in size}


def side_by_side(first, second):
    return {k: first[k] | second[k] if k == "party" else first[k] + second[k] for k in first}
