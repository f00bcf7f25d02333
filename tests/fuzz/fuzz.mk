# Fuzzing of the readers. The seeds are also a test: put each finding among them once it is fixed.

READERS ?= json table benchmark verify
FUZZ_SECONDS ?= 600
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
READER_OBJECTS := $(call objects,$(call sources,server/formats server/task) tests/fuzz/readers.c)

$(BUILD)/tests/fuzz/%.o: INCLUDES = $(SERVER_INCLUDES)

$(BUILD)/tests/fuzz/replay: $(BUILD)/server/cli/console.o
$(BUILD)/tests/fuzz/fuzzer: ENGINE := -fsanitize=fuzzer
$(BUILD)/tests/fuzz/replay $(BUILD)/tests/fuzz/fuzzer: %: %.o $(READER_OBJECTS) $(BUILD)/libmkp.a
	$(LINK) $(ENGINE) $(filter %.o,$^) $(BUILD)/libmkp.a -ljansson -lcsv $(CORE_LIBS) -o $@

.PHONY: fuzz run/tests/fuzz/replay
UNIT_RUNS += run/tests/fuzz/replay
check-unit: $(call chosen,run/tests/fuzz/replay)
run/tests/fuzz/replay: $(BUILD)/tests/fuzz/replay
	@$< $(wildcard tests/fuzz/seeds/*/*)

## fuzz: run libFuzzer on each of READERS (json table benchmark verify) for FUZZ_SECONDS (600)
fuzz:
	$(call require,build fuzz)
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='$(FUZZ_FLAGS)' $(FUZZ_BUILD)/tests/fuzz/fuzzer
	@set -e; for reader in $(READERS); do \
	    mkdir -p $(FUZZ_BUILD)/corpus/$$reader; \
	    READER=$$reader $(FUZZ_BUILD)/tests/fuzz/fuzzer -max_total_time=$(FUZZ_SECONDS) \
	        -max_len=1024 -timeout=20 -print_final_stats=1 -dict=tests/fuzz/words.dict \
	        -artifact_prefix=$(FUZZ_BUILD)/$$reader- \
	        $(FUZZ_BUILD)/corpus/$$reader tests/fuzz/seeds/$$reader; \
	done
