PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: demo app test sweep lowest bench

demo: $(READY)
	mkdir -p build
	$(BIN)/paretosched solve examples/print-shop.csv --machines 2 --pick knee --out build/print-shop.html
	@echo "Open build/print-shop.html in a browser to compare the plans."

app: $(READY)
	@$(BIN)/paretosched app

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	-$(BIN)/python -m tests.report.chromium
	$(BIN)/pytest -n auto --dist loadfile

sweep: $(READY)
	$(BIN)/pytest -n auto -m sweep

lowest:
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/python tests/lowest.py

bench: $(READY)
	$(BIN)/python -m benchmarks

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --disable-pip-version-check --editable '.[dev]'
	$(BIN)/python -m compileall -q src
	touch $@
