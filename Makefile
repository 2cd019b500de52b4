PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test lint kernel proofs docs generated bench oldest

verify: .venv/.base
	$(BIN)/drsp verify

test: .venv/.test
	$(BIN)/pytest -q -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Theorem 1 in Coq. Needs Debian's coq and libcoq-mathcomp-algebra, and no Python.
kernel:
	bash proofs/coq/check

proofs: .venv/.base
	$(BIN)/python proofs/_run.py

docs: .venv/.base
	$(BIN)/python docs/generate.py

# Fails if a generated page or a recorded result differs from a fresh run.
generated: .venv/.base
	$(BIN)/python docs/generate.py --check
	$(BIN)/python proofs/_run.py --check

bench: .venv/.bench
	$(BIN)/python -m compileall -q drsp_alg
	$(BIN)/python -m benchmarks

# The tests, on the lowest version of each direct dependency that pyproject.toml allows.
oldest: $(BIN)/pip
	$(BIN)/pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/oldest
	$(BIN)/uv pip install --quiet --python build/oldest --resolution lowest-direct -e ".[test]"
	build/oldest/bin/pytest -q -n auto

$(BIN)/pip:
	$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11+ is needed')"
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -e .
	touch $@

.venv/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -e ".[$*]"
	touch $@
