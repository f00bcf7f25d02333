# `make` builds mkpd, libmkp.a and libmkp.so in build/, and installs nothing. See `make help`.
#
# This file says how to compile; what to build is in the *.mk file beside each part, and every
# such file is included. A comment opening with ## is a line of `make help`.

BUILD ?= build
CFLAGS ?= -O2 -g -fstack-protector-strong -D_FORTIFY_SOURCE=2
LDFLAGS ?= -Wl,-z,relro,-z,now
PYTHON ?= /usr/bin/python3
VERSION := $(shell sed -n 's/^.define MKP_VERSION "\(.*\)"/\1/p' core/include/mkp.h)

DIALECT := -std=c11 -D_GNU_SOURCE
WARNINGS := -Wall -Wextra -Wconversion -Wshadow $(if $(CI),-Werror)
COMPILE = $(CC) $(DIALECT) -fPIC $(WARNINGS) $(INCLUDES) $(FEATURES) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

find = $(sort $(shell find $(1) -name node_modules -prune -o -name '$(2)' -print 2>/dev/null))
sources = $(call find,$(1),*.c)
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

# $(call require,build test) installs what is missing from those lists in deploy/packages. Compile
# in a sub-make afterwards, since a new package can change what the build detects.
require = @deploy/install-packages $(1)

MAKEFLAGS += --no-print-directory
export PYTHONDONTWRITEBYTECODE := 1
.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all clean help FORCE

all: $(BUILD)/mkpd $(BUILD)/libmkp.a

# Outer files come before inner ones, and the product before its tests, to use their variables.
FIRST_RULES := core/core.mk server/server.mk
include $(FIRST_RULES) $(filter-out $(FIRST_RULES),$(call find,core server api,*.mk))
include tests/tests.mk $(filter-out tests/tests.mk,$(call find,tests deploy .ci,*.mk))

$(BUILD)/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# Rewritten only when the settings change, which then rebuilds everything.
SETTINGS := $(CC) $(FEATURES) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
ifneq ($(SETTINGS),$(file < $(BUILD)/settings))
$(BUILD)/settings: FORCE
endif
$(BUILD)/settings: export SETTINGS := $(SETTINGS)
$(BUILD)/settings:
	@mkdir -p $(@D)
	@printf '%s\n' "$$SETTINGS" > $@

## clean: remove everything that was built
clean:
	$(RM) -r $(BUILD)

help:
	@awk '/^## / { sub(/^## /, ""); name = $$1; sub(/:$$/, "", name); sub(/^[^ ]* /, ""); \
	    printf "  make %-14s %s\n", name, $$0 }' $(filter-out %.d,$(MAKEFILE_LIST))

-include $(call find,$(BUILD)/core $(BUILD)/server $(BUILD)/tests,*.d)
