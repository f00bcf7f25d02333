# Known answers, the paper's experiment and the benchmarks; docs/development.md describes them.

INSTANCES ?= ../shared/instances
BASELINE ?= ../shared/reference/reference.c
BENCH ?= scale

MEASURE := MKPD=$(BUILD)/mkpd INSTANCES='$(INSTANCES)' $(PYTHON)
.PHONY: conformance paper bench
CI_STEPS += $(if $(wildcard $(INSTANCES)),conformance)

## conformance: compare with the known bounds and optima in the folder INSTANCES
conformance:
	$(call require,build measure)
	@$(MAKE) $(BUILD)/mkpd $(call python_runs,tests/bench)
	@$(MEASURE) tests/bench/conformance.py '$(INSTANCES)'

## paper: rerun the paper's experiment, and print its table beside ours
paper:
	$(call require,build measure)
	@$(MAKE) --silent $(BUILD)/mkpd >&2
	@$(MEASURE) tests/bench/paper.py

WITH_BASELINE := $(and $(filter baseline,$(BENCH)),$(wildcard $(BASELINE)))

# The peers that BENCH needs: those that it names, or else those of its suites.
BENCH_WORDS := $(subst =, ,$(BENCH))
PEERS_OF_peers := cbc highs scip cp-sat
PEERS_OF_mip-bounds := cbc highs scip
PEERS_OF_ahead := highs scip
PEERS := $(if $(filter --peer,$(BENCH_WORDS)),$(filter $(PEERS_OF_peers),$(BENCH_WORDS)), \
    $(foreach suite,$(BENCH_WORDS),$(PEERS_OF_$(suite))))

CONDA_BIN := $(BUILD)/bench/conda/bin
HIGHS ?= $(or $(shell command -v highs),$(CONDA_BIN)/highs)
SCIP ?= $(or $(shell command -v scip),$(CONDA_BIN)/scip)
MIP_SOLVERS = $(if $(filter highs,$(PEERS)),$(HIGHS)) $(if $(filter scip,$(PEERS)),$(SCIP))

## bench: run benchmark suites (BENCH="solve --sample 24"; BENCH=--help lists them)
bench:
	$(call require,build measure $(if $(WITH_BASELINE)$(filter cbc cp-sat,$(PEERS)),peers))
	@$(MAKE) --silent $(BUILD)/mkpd $(if $(WITH_BASELINE),$(BUILD)/bench/baseline) \
	    $(if $(filter cp-sat,$(PEERS)),$(BUILD)/bench/cp_sat.mjs) \
	    $(filter $(CONDA_BIN)/%,$(MIP_SOLVERS)) >&2
	@HIGHS='$(HIGHS)' SCIP='$(SCIP)' $(MEASURE) tests/bench/bench.py $(BENCH)

# The baseline stops at a relative gap of 1e-9. It is given our 1e-6, so that both do the same work.
$(BUILD)/bench/baseline: $(BASELINE) tests/bench/peers/stopwatch.c
	@mkdir -p $(@D)
	sed 's/< 1e-9 \* \*high/< 1e-6 * *high/' $< > $@.c
	grep -qF '< 1e-6 * *high' $@.c
	$(CC) -O3 -march=native $@.c tests/bench/peers/stopwatch.c -lClp -lm -o $@

# Node looks for packages beside the script that imports them.
$(BUILD)/bench/cp_sat.mjs: tests/bench/peers/cp_sat.mjs | $(BUILD)/bench/node_modules
	cp $< $@

$(BUILD)/bench/node_modules:
	npm install --prefix $(@D) --ignore-scripts --no-audit --no-fund or-tools-wasm@0.9.1

$(CONDA_BIN)/highs $(CONDA_BIN)/scip &:
	@command -v micromamba >/dev/null || { echo "This needs highs and scip: put them on PATH," \
	    "name them in HIGHS and SCIP, or install micromamba to get them from conda-forge."; exit 1; }
	micromamba create --yes --quiet --prefix $(abspath $(dir $(CONDA_BIN))) \
	    --override-channels --channel conda-forge highs scip

# The modules that have type hints throughout.
TYPED_PYTHON := $(addprefix tests/bench/,families.py peers/mip.py rule_checks.py \
    rule_instances.py suites/ahead.py suites/builds.py suites/real.py suites/rules.py)

.PHONY: lint-python-types
linters: lint-python-types
lint-python-types: CHECKED = $(filter $(TYPED_PYTHON),$(LINT_PYTHON))
lint-python-types:
	@$(if $(CHECKED),MYPYPATH=tests/bench $(PYTHON) -m mypy --cache-dir $(BUILD)/mypy \
	    --explicit-package-bases --follow-imports silent --disallow-untyped-defs \
	    --no-error-summary $(CHECKED))
