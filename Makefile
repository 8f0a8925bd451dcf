PYTHON ?= python3
BIN := .venv/bin
NODE_BIN := tools/node_modules/.bin
PYTEST := $(BIN)/pytest --numprocesses 2 --dist worksteal
BIOME = $(NODE_BIN)/biome $(1) --config-path tools assets/scripts

.PHONY: run quick test coverage lint format

run: .venv/installed
	$(BIN)/hsmix $(ARGS)

quick: .venv/installed-for-tests
	$(PYTEST) --quick $(ARGS)

test: .venv/installed-for-tests
	$(PYTEST) $(ARGS)

# The browser's tests add nothing to it, since their server is another process.
coverage: .venv/installed-for-tests
	$(PYTEST) --cov --ignore tests/browser $(ARGS)

lint: .venv/installed-for-tests tools/node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(call BIOME,ci --error-on-warnings)
	$(NODE_BIN)/tsc --project tools

format: .venv/installed-for-tests tools/node_modules/installed
	$(BIN)/python -m hsmix_app.settings.manual docs/teaching.md
	$(BIN)/ruff check --fix-only --select I --quiet .
	$(BIN)/ruff format .
	$(call BIOME,check --write)

# Not in the top folder, where Heroku would take it for a Node app's.
tools/node_modules/installed: tools/package.json
	npm install --prefix tools --no-package-lock --no-audit --no-fund --silent
	touch $@

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hsmix needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.txt --editable .
	touch $@

.venv/installed-for-tests: .venv/installed
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.txt --editable '.[test]'
	touch $@
