PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check baseline messages

run: .venv/.installed  ## Set up and open the dashboard
	$(BIN)/dogpop serve

# In their own order the slow browser tests start early, and no worker is left with them at the end.
test: .venv/.installed-dev  ## Set up and run the tests
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

check: .venv/.installed-dev  ## Style, types and the directions of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

baseline: .venv/.installed-dev  ## Renew the stored figures, after a change of method
	OMP_NUM_THREADS=1 $(BIN)/python -m tests.baseline.figures

messages: .venv/.installed  ## Bring the catalogues up to the source, and write messages.pot
	$(BIN)/python -m dogpop_core.text.extraction

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("DogPop needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --editable .
	touch $@

.venv/.installed-dev: pyproject.toml requirements.txt requirements-dev.txt | $(BIN)/pip
	$(BIN)/pip install --editable '.[dev]'
	touch .venv/.installed $@
