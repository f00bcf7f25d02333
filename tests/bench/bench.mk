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
	@$(MAKE) $(BUILD)/mkpd run/tests/bench/test_checks
	@$(MEASURE) tests/bench/conformance.py '$(INSTANCES)'

## paper: rerun the paper's experiment, and print its table beside ours
paper:
	$(call require,build measure)
	@$(MAKE) --silent $(BUILD)/mkpd >&2
	@$(MEASURE) tests/bench/paper.py

WITH_BASELINE := $(and $(filter baseline,$(BENCH)),$(wildcard $(BASELINE)))
WITH_PEERS := $(filter peers mip-bounds cbc highs cp-sat,$(subst =, ,$(BENCH)))
WEBASSEMBLY_PEERS := $(addprefix $(BUILD)/bench/,highs.mjs cp_sat.mjs)

## bench: run benchmark suites (BENCH="solve --sample 24"; BENCH=--help lists them)
bench:
	$(call require,build measure $(if $(WITH_BASELINE)$(WITH_PEERS),peers))
	@$(MAKE) --silent $(BUILD)/mkpd $(if $(WITH_BASELINE),$(BUILD)/bench/baseline) \
	    $(if $(WITH_PEERS),$(WEBASSEMBLY_PEERS)) >&2
	@$(MEASURE) tests/bench/bench.py $(BENCH)

# The baseline stops at a relative gap of 1e-9. It is given our 1e-6, so that both do the same work.
$(BUILD)/bench/baseline: $(BASELINE) tests/bench/peers/stopwatch.c
	@mkdir -p $(@D)
	sed 's/< 1e-9 \* \*high/< 1e-6 * *high/' $< > $@.c
	grep -qF '< 1e-6 * *high' $@.c
	$(CC) -O3 -march=native $@.c tests/bench/peers/stopwatch.c -lClp -lm -o $@

# Node looks for packages beside the script that imports them.
$(WEBASSEMBLY_PEERS): $(BUILD)/bench/%: tests/bench/peers/% | $(BUILD)/bench/node_modules
	cp $< $@

$(BUILD)/bench/node_modules:
	npm install --prefix $(@D) --ignore-scripts --no-audit --no-fund highs@1.15.4 or-tools-wasm@0.9.1
