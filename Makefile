PYTHON ?= python3
DATA = bundled
# Options for JupyterLab, such as "--port 8890 --no-browser".
LAB =
BIN := .venv/bin
LOWEST := .venv-lowest/bin
INSTALL := -m pip install --quiet --disable-pip-version-check
# Tests run side by side, and benchmarks compare on equal threads.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1
PYTEST := pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --quiet

.PHONY: book pdf lab test lint bench evidence lowest

book: .venv/book-installed
	$(BIN)/debtbook build --data "$(DATA)"

pdf: .venv/pdf-installed book
	$(BIN)/debtbook pdf

lab: .venv/lab-installed
	$(BIN)/python -m debtbook.build.lab $(LAB)

test: .venv/dev-installed
	$(ONE_THREAD) $(BIN)/$(PYTEST)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/dev-installed .venv-peers/installed
	$(ONE_THREAD) $(BIN)/python -m benchmarks

evidence: .venv/dev-installed
	$(ONE_THREAD) $(BIN)/python -m evidence

# The lower bounds of pyproject.toml, whose wheels are for Python 3.11 and 3.12.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(LOWEST)/python $(INSTALL) uv
	$(LOWEST)/uv pip install --quiet --python $(LOWEST)/python --resolution lowest-direct \
		--compile-bytecode --editable . --requirement pyproject.toml --extra test --extra lab
	$(LOWEST)/debtbook build --out _build/lowest
	$(LOWEST)/debtbook check --out _build/lowest
	$(ONE_THREAD) $(LOWEST)/$(PYTEST) --ignore tests/site --ignore tests/chapters

.venv/book-installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and \
		"The pinned requirements have wheels for Python 3.11 to 3.14, and this is %d.%d. " \
		"Try: make PYTHON=python3.13" % sys.version_info[:2])'
	$(PYTHON) -m venv .venv
	$(BIN)/python $(INSTALL) --requirement requirements.txt
	$(BIN)/python $(INSTALL) --no-deps --editable .
	@touch $@

.venv/%-installed: requirements-%.txt .venv/book-installed
	$(BIN)/python $(INSTALL) --requirement $<
	@touch $@

# A peer that cannot be installed is skipped by name, and tried again next time.
.venv-peers/installed: benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-peers
	-.venv-peers/bin/python $(INSTALL) --requirement $< && touch $@
