# The quick tests, against the installed wheel. `.ci/run` has the whole suite.
name: quick

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  quick:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Build and install the wheel
        run: |
          python -m pip wheel --no-deps --wheel-dir dist .
          wheels=(dist/*.whl)
          python -m pip install "${wheels[0]}[quick]"
      - name: Run the quick tests
        # Not `python -m pytest`, which would import the checkout in place of the wheel.
        run: pytest --quick --numprocesses 2 --dist worksteal
