# The daemon's benchmarks, on loopback. They start it with the black-box tests' harness.

HTTP_BENCH = MKPD=$(abspath $(BUILD)/mkpd) PYTHONPATH=tests/e2e:tests/bench $(PYTHON)
HTTP_HEADING = PYTHONPATH=tests/bench $(PYTHON) -c 'import bench; print("`make $@` on", bench.hardware())'
LIBRARY_CALL := $(BUILD)/tests/bench/http/library_call
.PHONY: bench-http bench-soak

$(LIBRARY_CALL).o: INCLUDES = -Icore/include
$(LIBRARY_CALL): %: %.o $(BUILD)/libmkp.a
	$(LINK) $^ $(CORE_LIBS) -o $@

## bench-http: what HTTP adds to a library call, and what a second worker gains
bench-http:
	$(call require,build bench-http)
	@$(MAKE) --silent $(BUILD)/mkpd $(LIBRARY_CALL) >&2
	@$(HTTP_HEADING)
	@$(HTTP_BENCH) tests/bench/http/overhead.py $(LIBRARY_CALL)

## bench-soak: 100,000 mixed requests on 256 connections, watching memory and descriptors
bench-soak:
	$(call require,build bench-http)
	@$(MAKE) --silent $(BUILD)/mkpd >&2
	@$(HTTP_HEADING)
	@$(HTTP_BENCH) tests/bench/http/soak.py
