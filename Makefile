PYTHON ?= python3
DATA = bundled
BIN := .venv/bin
INSTALL := -m pip install --quiet --disable-pip-version-check
# Tests run side by side, and benchmarks compare on equal threads.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1

.PHONY: book test lint bench evidence

book: .venv/book-installed
	$(BIN)/debtbook build --data "$(DATA)"

test: .venv/dev-installed
	$(ONE_THREAD) $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --quiet

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/book-installed .venv-peers/installed
	$(ONE_THREAD) $(BIN)/python -m benchmarks

evidence: .venv/book-installed
	$(ONE_THREAD) $(BIN)/python -m evidence

.venv/book-installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "debtbook needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python $(INSTALL) --requirement requirements.txt
	$(BIN)/python $(INSTALL) --no-deps --editable .
	@touch $@

.venv/dev-installed: requirements-dev.txt .venv/book-installed
	$(BIN)/python $(INSTALL) --requirement requirements-dev.txt
	@touch $@

# A peer that cannot be installed is skipped by name, and tried again next time.
.venv-peers/installed: benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-peers
	-.venv-peers/bin/python $(INSTALL) --requirement $< && touch $@
