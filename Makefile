PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
INSTALLER := $(BIN)/pip install --quiet --no-compile --disable-pip-version-check

# The install compiles no bytecode, so Python must keep what it compiles, or each new process does it all again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo app test sweep lowest bench

demo: $(READY)
	mkdir -p build
	$(BIN)/paretosched solve examples/print-shop.csv --machines 2 --pick knee --out build/print-shop.html
	@echo "Open build/print-shop.html in a browser to compare the plans."

app: $(READY)
	@$(BIN)/paretosched app

# mypy runs beside pytest and reports after it. Either can fail the target.
test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	-$(BIN)/python -m tests.report.chromium
	mkdir -p build
	$(BIN)/mypy > build/mypy.log 2>&1 & \
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder; tests=$$?; \
	wait $$!; types=$$?; \
	echo "mypy:"; cat build/mypy.log; \
	[ $$tests = 0 ] && [ $$types = 0 ]

sweep: $(READY)
	$(BIN)/pytest -n auto -m sweep

lowest:
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/python tests/lowest.py

bench: $(READY)
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	$(PYTHON) -m venv .venv

$(READY): pyproject.toml | $(BIN)/pip
	$(INSTALLER) --editable '.[dev]'
	$(BIN)/python -m compileall -q src
	touch $@
