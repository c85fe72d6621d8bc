PYTHON ?= python3
VENV ?= .venv
WORKERS ?= 2
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed

.PHONY: demo lab quick oldest test bounds lint docs

demo: $(INSTALLED)
	$(BIN)/python -m actors.run scenarios/ring_migrants.yaml

lab: $(INSTALLED)
	$(BIN)/python -m actors.lab

# Every command, and every plugin of the manual.
quick: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses $(WORKERS) -m quick

# Puts the lower bounds of our dependencies into a VENV, for a `make quick` there.
oldest:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(VENV) --resolution lowest-direct --editable .
	$(BIN)/uv pip freeze --quiet --python $(VENV) --exclude-editable > $(VENV)/oldest.txt
	$(BIN)/uv pip install --quiet --python $(VENV) --constraint $(VENV)/oldest.txt --editable '.[test]'
	@touch $(INSTALLED)

test: bounds
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -m 'not bounds'

# Compiled code checks no bounds, so the kernels' tests and the fuzzing run with checks on.
bounds: $(INSTALLED)
	NUMBA_BOUNDSCHECK=1 $(BIN)/python -m pytest --numprocesses 2 --dist worksteal -m bounds

lint: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --editable '.[lint]'
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Writes the generated pages of docs/reference/ from the parameters' declarations.
docs: $(INSTALLED)
	$(BIN)/python docs/tables.py

$(INSTALLED): pyproject.toml antsat.py
	$(PYTHON) -m venv $(VENV)
	@echo "Installing antsat into $(VENV)"
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	@touch $@
