PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint format

run: .venv/installed
	$(BIN)/hsmix $(ARGS)

test: .venv/installed-for-tests
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

lint: .venv/installed-for-tests node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npx biome ci --error-on-warnings
	npx tsc

format: .venv/installed-for-tests node_modules/installed
	$(BIN)/ruff format .
	npx biome check --write

node_modules/installed: package.json
	npm install --no-package-lock --no-audit --no-fund --silent
	touch $@

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hsmix needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.txt --editable .
	touch $@

.venv/installed-for-tests: .venv/installed
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.txt --editable '.[test]'
	touch $@
