# The tests. Each has a target of its own, such as run/tests/core/api/test_solve, so that
# `make -j` runs them side by side. ONLY=word keeps those with the word in their path.

# Each test_*.c is a cmocka program; the other files beside them are shared by all.
CORE_TEST_SOURCES := $(call sources,tests/core)
SERVER_TEST_SOURCES := $(call sources,tests/server)
programs = $(foreach file,$(1),$(if $(filter test_%,$(notdir $(file))),$(file)))
support = $(call objects,$(filter-out $(call programs,$(1)),$(1)))
CORE_TESTS := $(patsubst %.c,$(BUILD)/%,$(call programs,$(CORE_TEST_SOURCES)))
SERVER_TESTS := $(patsubst %.c,$(BUILD)/%,$(call programs,$(SERVER_TEST_SOURCES)))

$(BUILD)/tests/core/%.o: INCLUDES = $(CORE_INCLUDES) -Itests/core
$(BUILD)/tests/server/%.o: INCLUDES = $(SERVER_INCLUDES) -Itests/server

$(BUILD)/core.a: $(CORE_OBJECTS) $(call support,$(CORE_TEST_SOURCES))
$(BUILD)/server.a: $(SERVER_OBJECTS) $(call support,$(SERVER_TEST_SOURCES))
$(BUILD)/core.a $(BUILD)/server.a:
	@$(RM) $@
	@$(AR) qcs $@ $^

$(CORE_TESTS): %: %.o $(BUILD)/core.a
	$(LINK) $^ $(TEST_LDFLAGS) $(LP_SOLVE) $(CORE_LIBS) -lcmocka -o $@

$(SERVER_TESTS): %: %.o $(BUILD)/server.a $(BUILD)/libmkp.a
	$(LINK) $^ $(TEST_LDFLAGS) $(SERVER_LIBS) $(CORE_LIBS) -lcmocka -o $@

UNIT_RUNS := $(patsubst $(BUILD)/%,run/%,$(CORE_TESTS) $(SERVER_TESTS))
$(UNIT_RUNS): run/%: $(BUILD)/%
	$<

# Each test_*.py is a black-box test of the program that the MKPD variable names.
python_runs = $(patsubst %.py,run/%,$(call find,$(1),test_*.py))
E2E_RUNS := $(call python_runs,tests/e2e)
PYTHON_RUNS := $(call python_runs,tests)
$(PYTHON_RUNS): export MKPD = $(abspath $(BUILD)/mkpd)
$(PYTHON_RUNS): run/%: $(BUILD)/mkpd
	$(PYTHON) -m unittest discover -s $(*D) -p $(*F).py

chosen = $(if $(ONLY),$(foreach run,$(1),$(if $(findstring $(ONLY),$(run)),$(run))),$(1))
.PHONY: test check check-unit check-e2e test-asan test-tsan $(UNIT_RUNS) $(PYTHON_RUNS)

## test: install missing packages, then run the unit and black-box tests (ONLY=word for some)
test:
	$(call require,build test)
	@$(MAKE) check

## check: the same tests, installing nothing
check: check-unit check-e2e
	$(if $(call chosen,$(UNIT_RUNS) $(E2E_RUNS)),,$(error no test has "$(ONLY)" in its path))
check-unit: $(call chosen,$(UNIT_RUNS))
check-e2e: $(call chosen,$(E2E_RUNS))

# The runtimes are linked statically: as two shared libraries, UBSan's ignores log_path.
sanitized = +@tests/with-sanitizer-reports $(abspath $(BUILD))/$(1)/reports \
    $(MAKE) BUILD=$(BUILD)/$(1) CFLAGS='-O2 -g1 -fno-omit-frame-pointer -DMKP_DEBUG $(2)' LDFLAGS='$(3)'
ASAN := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

## test-asan: all those tests under AddressSanitizer and UndefinedBehaviorSanitizer
test-asan:
	$(call require,build test)
	$(call sanitized,asan,$(ASAN),-static-libasan -static-libubsan) check

## test-tsan: the black-box tests under ThreadSanitizer
test-tsan:
	$(call require,build test)
	$(call sanitized,tsan,-fsanitize=thread) check-e2e
