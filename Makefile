# Every target installs what it needs into a virtual environment of its own.
PYTHON ?= python3
BENCH_PYTHON ?= python3.12
VENV := .venv
BIN := $(VENV)/bin
WORK := .work

PXDS := $(wildcard convroute/*/*.pxd)
COMPILED := pyproject.toml convroute/_compile.py $(PXDS) $(PXDS:.pxd=.py)

.PHONY: demo test lint bench sanitize fuzz clean

demo: $(VENV)/.installed
	@mkdir -p $(WORK)
	$(BIN)/convroute build "$(or $(MAP),fixtures/sample.osm)" -o $(WORK)/demo.convroute
	@echo
ifdef MAP
	@$(BIN)/convroute route -g $(WORK)/demo.convroute $$($(BIN)/convroute info -g $(WORK)/demo.convroute \
	  --format json | $(BIN)/python -c 'import json, sys; \
	  print("--from %.7f,%.7f --to %.7f,%.7f" % tuple(sum(json.load(sys.stdin)["example_trip"], [])))')
else
	$(BIN)/convroute route -g $(WORK)/demo.convroute --from Tarvik --to Norwen --delta 0.1
endif

test: $(VENV)/.tools
	$(BIN)/pytest -n auto $(ARGS)

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(COMPILED) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/.tools: $(COMPILED) | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[test,lint]'
	@touch $(VENV)/.installed $@

clean:
	rm -rf $(VENV) $(VENV)-* $(WORK) build dist *.egg-info
	find convroute -name '*.so' -delete
