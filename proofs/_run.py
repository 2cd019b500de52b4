"""Run every script here and record its output in results/; with --check, compare instead."""

import hashlib
import json
import os
import platform
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import _page

from drsp_alg import claims

HERE = Path(__file__).parent
RESULTS = HERE / "results"
MANIFEST = RESULTS / "manifest.json"
PACKAGES = ("drsp_alg", "galois", "numpy", "sympy", "z3-solver")


def compute() -> dict[str, str]:
    """Each script's output, and the certificates, by file name."""
    with TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:

        def run(script: Path) -> tuple[str, str]:
            command = [sys.executable, str(script), folder]
            done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
            if done.returncode:
                raise SystemExit(f"{script.name} failed")
            print(f"{script.name}: ok", flush=True)
            return f"{script.stem}.txt", done.stdout.lstrip("\n")

        results = dict(pool.map(run, sorted(HERE.glob("[a-z]*.py"))))
        return results | {path.name: path.read_text() for path in sorted(Path(folder).iterdir())}


def main() -> None:
    results = compute()
    hashes = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in results.items()}
    if sys.argv[1:] == ["--check"]:
        stored = {path.name: path.read_text() for path in RESULTS.iterdir() if path != MANIFEST}
        stale = [name for name in stored | results if stored.get(name) != results.get(name)]
        if stale or json.loads(MANIFEST.read_text())["sha256"] != hashes:
            raise SystemExit(f"differs from proofs/results: {', '.join(stale) or MANIFEST.name}")
        return
    manifest = {
        "format": "drsp-proofs",
        "version": 1,
        "versions": {"python": platform.python_version()} | {p: version(p) for p in PACKAGES},
        "seeds": {"scripts": _page.SEED, "claims": claims.SEED},
        "sha256": hashes,
    }
    RESULTS.mkdir(exist_ok=True)
    for name, text in {**results, MANIFEST.name: json.dumps(manifest, indent=2) + "\n"}.items():
        draft = RESULTS / f".{name}.part"
        draft.write_text(text)
        draft.replace(RESULTS / name)


if __name__ == "__main__":
    main()
