# Every target installs what it needs into a virtual environment of its own.
PYTHON ?= python3
# OSRM's bindings need Python 3.12 or later; with an older one, its rows are left out.
BENCH_PYTHON ?= $(shell for python in python3.12 python3.13 \
  "$$(pyenv root 2>/dev/null)"/versions/3.1[23]*/bin/python $(PYTHON); do \
  "$$python" -V >/dev/null 2>&1 && echo "$$python" && break; done)
VENV := .venv
BIN := $(VENV)/bin
WORK := .work

PXDS := $(wildcard convroute/*/*.pxd convroute/*/*/*.pxd)
COMPILED := pyproject.toml convroute/_compile.py $(PXDS) $(wildcard $(PXDS:.pxd=.py))

.PHONY: demo serve test lint lowest bench sanitize fuzz clean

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

serve: $(VENV)/.serving
	@mkdir -p $(WORK)
	$(BIN)/convroute build "$(or $(MAP),fixtures/sample.osm)" -o $(WORK)/serve.convroute
	@echo
	$(BIN)/convroute serve -g $(WORK)/serve.convroute $(ARGS)

test: $(VENV)/.tools $(WORK)/clients/.installed
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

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
	@touch $(VENV)/.installed $(VENV)/.serving $@

$(VENV)/.serving: $(COMPILED) | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[serve]'
	@touch $(VENV)/.installed $@

# What the server is tested against; its tests skip without them. OSRM's wheel is for Python 3.12,
# but the programs in it need no Python.
$(WORK)/clients/.installed: | $(BIN)/python
	@mkdir -p $(@D)
	-$(BIN)/pip install --quiet --upgrade --target $(@D) --python-version 3.12 --only-binary :all: \
	  --no-deps 'osrm-bindings==26.10.*'
	-npm install --silent --prefix $(@D) --no-save --no-package-lock --ignore-scripts \
	  leaflet@1.9 leaflet-routing-machine@3.2 osrm-text-instructions@0.15 && touch $@

# The oldest release of each library that pyproject.toml allows, and then those with the newest
# numpy, which an old wheel may accept and yet not run on. The kernels are those of $(VENV).
# The docs' examples are left out, since they need the command to be installed.
LOWEST := $(VENV)-lowest/bin
lowest: export PYTHONPATH := $(CURDIR)
lowest: $(VENV)/.installed
	$(PYTHON) -m venv --clear $(VENV)-lowest
	$(LOWEST)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	  extras = project["optional-dependencies"]; del extras["lint"]; \
	  print(*sum(extras.values(), project["dependencies"]), sep="\n")' \
	  | sed '/^convroute/d; s/>=/==/' > $(VENV)-lowest/pins.txt
	$(LOWEST)/pip install --quiet --no-compile --requirement $(VENV)-lowest/pins.txt
	$(LOWEST)/pytest --ignore tests/test_docs.py --ignore tests/planning/test_recipes.py $(or $(ARGS),-n auto)
	$(LOWEST)/pip install --quiet --upgrade numpy
	$(LOWEST)/pytest -q tests/inputs tests/places

bench: $(VENV)-bench/.installed
	@test -n "$(MAP)" || { echo 'Name a map: make bench MAP=region.osm.pbf [TILE="3 3"]'; exit 2; }
	$(VENV)-bench/bin/python -m benchmarks.$(or $(BENCH),run) "$(MAP)" $(if $(TILE),--tile $(TILE)) $(ARGS)

# In a copy, so that the kernels here stay as they are. Python leaks at exit by design.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
sanitize: $(VENV)/.tools
	rm -rf $(WORK)/sanitize && mkdir -p $(WORK)/sanitize
	cp -R pyproject.toml README.md LICENSE convroute tests fixtures $(WORK)/sanitize
	find $(WORK)/sanitize -name '*.so' -delete
	cd $(WORK)/sanitize && CC=gcc CFLAGS="$(SANITIZERS) -fwrapv -g" LDFLAGS="$(SANITIZERS)" \
	  $(CURDIR)/$(BIN)/python -c 'import setuptools; setuptools.setup()' --quiet build_ext --inplace --debug
	cd $(WORK)/sanitize && ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc \
	  LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
	  $(CURDIR)/$(BIN)/python -m pytest -n auto tests/test_kernels.py tests/search tests/roads \
	  tests/routing tests/primitives tests/guidance tests/planning tests/matching tests/osm/test_decoder.py \
	  tests/faults/test_damage.py --ignore tests/planning/test_recipes.py

fuzz: $(VENV)/.tools
	$(BIN)/pip install --quiet atheris
	@mkdir -p $(WORK)
	for target in graph places lists maps requests; do \
	  $(BIN)/python -m tests.fuzz.fuzz_$$target -max_total_time=$(or $(SECONDS_EACH),60) \
	    -timeout=10 -artifact_prefix=$(WORK)/ || exit 1; \
	done

$(VENV)-bench/.installed: $(COMPILED) benchmarks/requirements.txt
	test -d $(VENV)-bench || $(BENCH_PYTHON) -m venv $(VENV)-bench
	$(VENV)-bench/bin/pip install --quiet --editable '.[serve]' --requirement benchmarks/requirements.txt
	@touch $@

clean:
	rm -rf $(VENV) $(VENV)-* $(WORK) build dist *.egg-info
	find convroute -name '*.so' -delete
