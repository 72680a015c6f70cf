PYTHON ?= python3
BIN := .venv/bin

PINNED := --quiet --universal --python-version 3.11 --fork-strategy fewest --no-annotate \
	--custom-compile-command 'make constraints'

.PHONY: run test quick check windows baseline messages constraints

run: .venv/.installed  ## Set up and open the dashboard
	$(BIN)/dogpop serve

# In their own order the slow browser tests start early, and no worker is left with them at the end.
test: .venv/.installed-dev  ## Set up and run the tests
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

QUICK := tests/models tests/settings tests/text tests/store tests/ui/web tests/test_install.py \
	--ignore tests/store/test_crashes.py
quick: .venv/.installed-dev  ## Style and the fast tests, in about a minute. Add more with ALSO=PATH
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	OMP_NUM_THREADS=1 $(BIN)/pytest --quiet --numprocesses 2 --dist loadfile $(QUICK) $(ALSO)

check: .venv/.installed-dev  ## Style, types and the directions of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

windows: .venv/.installed-dev  ## Types as Windows sees them, and a Windows wheel of each dependency
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/windows
	for python in 3.11 3.12 3.13 3.14; do \
	  $(BIN)/uv pip compile --quiet --python-platform windows --python-version $$python \
	    --only-binary :all: --constraints constraints-dev.txt requirements.txt requirements-dev.txt \
	    >/dev/null || exit; \
	done

baseline: .venv/.installed-dev  ## Renew the stored figures, after a change of method
	OMP_NUM_THREADS=1 $(BIN)/python -m tests.baseline.figures

messages: .venv/.installed  ## Bring the catalogues up to the source, and write messages.pot
	$(BIN)/python -m dogpop_core.text.extraction

UPGRADE ?= --upgrade
constraints: | $(BIN)/pip  ## Pin the newest versions allowed. With UPGRADE= only new ones are added
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile $(PINNED) $(UPGRADE) requirements.txt requirements-dev.txt -o constraints-dev.txt
	$(BIN)/uv pip compile $(PINNED) requirements.txt --constraints constraints-dev.txt -o constraints.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("DogPop needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml requirements.txt constraints.txt | $(BIN)/pip
	$(BIN)/pip install --constraint constraints.txt --editable .
	touch $@

.venv/.installed-dev: pyproject.toml requirements*.txt constraints*.txt | $(BIN)/pip
	$(BIN)/pip install --constraint constraints-dev.txt --editable '.[dev]'
	touch .venv/.installed $@
