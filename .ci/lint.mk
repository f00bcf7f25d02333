# Linters and the formatter, over every source file or over FILES (files or folders). Another
# language joins by making its own target a prerequisite of `linters`, and a generated header by
# adding itself to GENERATED.

FILES := $(wildcard core server api deploy tests .ci)
$(foreach path,$(FILES),$(if $(wildcard $(path)),,$(error FILES: there is no $(path))))

LINT_C := $(call find,$(FILES),*.[ch])
LINT_PYTHON = $(call find,$(FILES),*.py)
LINT_SHELL = $(shell grep -rlE --exclude-dir=node_modules '^.!/(usr/)?bin/(env )?(ba)?sh' $(FILES))
TIDY_RUNS := $(addprefix tidy/,$(filter %.c,$(LINT_C)))

.PHONY: lint linters lint-layers lint-format lint-python lint-shell format $(TIDY_RUNS)

## lint: install missing linters and run them (FILES="core/model server/main.c" for some)
lint:
	$(call require,build test lint)
	@$(MAKE) --keep-going linters

linters: lint-layers lint-format lint-python lint-shell $(TIDY_RUNS)

lint-layers:
	@.ci/layers

lint-format:
	@$(if $(LINT_C),clang-format --dry-run --Werror $(LINT_C))

lint-python:
	@$(if $(LINT_PYTHON),$(PYTHON) -m flake8 $(LINT_PYTHON))

lint-shell:
	@$(if $(LINT_SHELL),shellcheck $(LINT_SHELL))

tidy/%: INCLUDES = $(CORE_INCLUDES) $(SERVER_INCLUDES)
tidy/core/%: INCLUDES = $(CORE_INCLUDES)
tidy/server/%: INCLUDES = $(SERVER_INCLUDES)
tidy/tests/core/%: INCLUDES = $(CORE_INCLUDES) -Itests/core
tidy/tests/server/%: INCLUDES = $(SERVER_INCLUDES) -Itests/server
# Huge pages save clang-tidy half of its time in the kernel.
$(TIDY_RUNS): export GLIBC_TUNABLES = glibc.malloc.hugetlb=1
$(TIDY_RUNS): tidy/%: $(GENERATED)
	@echo clang-tidy $*
	@clang-tidy --quiet $* -- $(DIALECT) $(WARNINGS) -fno-caret-diagnostics \
	    $(INCLUDES) $(FEATURES) $(CPPFLAGS)

## format: rewrite the C files (or FILES) in the project's layout
format:
	$(if $(LINT_C),clang-format -i $(LINT_C))
