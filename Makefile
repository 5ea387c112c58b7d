PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
SITE := _build/html/index.html
SOURCES := _config.yml _toc.yml \
	$(shell find chapters data labynb -type f ! -name '*.pyc' ! -path '*/.*' ! -path '* *')

.PHONY: book pdf fields test lab lint tidy wheel bench mutate clean
.DELETE_ON_ERROR:

book: $(READY)
	LABYNB_CHECKS=strict $(BIN)/labynb book .

pdf: $(SITE)
	$(BIN)/python scripts/make_pdf.py

# The browser tests read the built book, so it is rebuilt first if a source is newer.
test: $(SITE)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal --nbmake labynb tests chapters

# Needs OpenFOAM. The results are committed, so no other target does.
fields: $(READY)
	$(BIN)/python scripts/make_fields.py $(CASES)

lab: $(READY)
	$(BIN)/jupyter lab chapters/index.ipynb

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python scripts/tidy_notebooks.py --check

tidy: $(READY)
	$(BIN)/python scripts/tidy_notebooks.py
	$(BIN)/ruff format .

wheel: $(READY)
	PYTHON=$(CURDIR)/$(BIN)/python bash scripts/check_install.sh

bench: $(SITE) .venv-ross/.ready
	$(BIN)/python benchmarks/startup.py
	$(BIN)/python benchmarks/rig_logs.py
	$(BIN)/python benchmarks/real_fluids.py
	$(BIN)/python benchmarks/redraw.py
	$(BIN)/python benchmarks/marching.py --ross-python .venv-ross/bin/python

mutate: $(READY)
	$(BIN)/python scripts/mutate.py

clean:
	rm -rf _build dist

$(SITE): $(READY) $(SOURCES)
	LABYNB_CHECKS=strict $(BIN)/labynb book .
	touch $@

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "labynb needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@

# ROSS has many dependencies of its own, so it gets an environment apart.
.venv-ross/.ready:
	$(PYTHON) -m venv .venv-ross
	.venv-ross/bin/python -m pip install --quiet ross-rotordynamics==2.3.0 'plotly<7'
	touch $@
