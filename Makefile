# `make` builds build/mkpd and build/libmkp.a, and installs nothing.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow $(if $(CI),-Werror)
COMPILE = $(CC) -std=c11 -D_GNU_SOURCE -fPIC $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

CORE_OBJECTS := $(call objects,$(call sources,core))
SERVER_OBJECTS := $(call objects,$(call sources,server))

# lp_solve seeds rand() from the clock; core/master/lp.c gives it a repeatable one instead.
LP_SOLVE := -Wl,--wrap=rand,--wrap=srand -l:liblpsolve55_pic.a
CORE_LIBS := -lcolamd -lm -ldl
SERVER_LIBS := -lmicrohttpd -ljansson -lsqlite3 -lsystemd -lcsv -lpthread

all: $(BUILD)/mkpd $(BUILD)/libmkp.a

$(BUILD)/core/%.o: INCLUDES = -Icore/include -Icore
$(BUILD)/server/%.o: INCLUDES = -Icore/include -Iserver
$(BUILD)/tests/core/%.o: INCLUDES = -Icore/include -Icore -Itests/core
$(BUILD)/tests/server/%.o: INCLUDES = -Icore/include -Iserver -Itests/server

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# One object with lp_solve inside and only mkp_* visible, so no name clashes with a user's.
$(BUILD)/libmkp.o: $(CORE_OBJECTS)
	$(CC) -r -nostdlib $^ $(LP_SOLVE) -o $@
	objcopy --wildcard --keep-global-symbol='mkp_*' $@

$(BUILD)/libmkp.a: $(BUILD)/libmkp.o
	$(AR) rcs $@ $<

$(BUILD)/mkpd: $(SERVER_OBJECTS) $(BUILD)/libmkp.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SERVER_LIBS) $(CORE_LIBS) -o $@

# Each test_*.c is a cmocka program; the other files beside them are shared by all.
CORE_TEST_SOURCES := $(call sources,tests/core)
SERVER_TEST_SOURCES := $(call sources,tests/server)
programs = $(foreach file,$(1),$(if $(filter test_%,$(notdir $(file))),$(file)))
support = $(call objects,$(filter-out $(call programs,$(1)),$(1)))
CORE_TESTS := $(patsubst %.c,$(BUILD)/%,$(call programs,$(CORE_TEST_SOURCES)))
SERVER_TESTS := $(patsubst %.c,$(BUILD)/%,$(call programs,$(SERVER_TEST_SOURCES)))

$(BUILD)/core.a: $(CORE_OBJECTS) $(call support,$(CORE_TEST_SOURCES))
$(BUILD)/server.a: $(SERVER_OBJECTS) $(call support,$(SERVER_TEST_SOURCES))
$(BUILD)/core.a $(BUILD)/server.a:
	$(RM) $@
	$(AR) qcs $@ $^

$(CORE_TESTS): %: %.o $(BUILD)/core.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LDFLAGS) $(LP_SOLVE) $(CORE_LIBS) -lcmocka -o $@

$(SERVER_TESTS): %: %.o $(BUILD)/server.a $(BUILD)/libmkp.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LDFLAGS) $(SERVER_LIBS) $(CORE_LIBS) -lcmocka -o $@

test: $(CORE_TESTS) $(SERVER_TESTS)
	@set -e; for program in $^; do $$program; done

clean:
	$(RM) -r $(BUILD)

.PHONY: all test clean
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
