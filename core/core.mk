# libmkp.

CORE_OBJECTS := $(call objects,$(call sources,core))
CORE_INCLUDES := -Icore/include -Icore

# Where the compiler would find a library's file; empty if nowhere.
find_library = $(abspath $(filter /%,$(shell $(CC) -print-file-name=$(1) 2>/dev/null)))

# Debian has a position-independent archive, and other systems may have only the shared library.
ifndef LP_SOLVE_LIBRARY
LP_SOLVE_LIBRARY := $(firstword $(foreach end,_pic.a .so .a,$(call find_library,liblpsolve55$(end))))
endif

ifeq ($(suffix $(LP_SOLVE_LIBRARY)),.so)
CORE_LIBS := -L$(dir $(LP_SOLVE_LIBRARY)) -llpsolve55 -lm -ldl
else
# lp_solve seeds rand() from the clock and looks for a BLAS to load; core/master/lp.c stands in.
# The linker can arrange that only for an archive.
LP_SOLVE := -Wl,--wrap=rand,--wrap=srand,--wrap=load_BLAS $(LP_SOLVE_LIBRARY)
CORE_LIBS := -lcolamd -lm -ldl
endif

$(BUILD)/core/%.o: INCLUDES = $(CORE_INCLUDES)

# One object with lp_solve's archive inside and only mkp_* visible, so no name clashes with a user's.
# -d allocates lp_solve's common symbols, which could not be hidden otherwise.
$(BUILD)/libmkp.o: $(CORE_OBJECTS) $(wildcard $(LP_SOLVE_LIBRARY))
	$(CC) -r -nostdlib -Wl,-d $(CORE_OBJECTS) $(LP_SOLVE) -o $@
	objcopy --wildcard --keep-global-symbol='mkp_*' $@

$(BUILD)/libmkp.a: $(BUILD)/libmkp.o
	$(AR) rcs $@ $<

# The number changes only if a release breaks programs that were linked with an earlier one.
SONAME := libmkp.so.0
SHARED_LIBRARY := libmkp.so.$(VERSION)

all: $(BUILD)/libmkp.so

$(BUILD)/$(SHARED_LIBRARY): $(BUILD)/libmkp.o
	$(LINK) -shared -Wl,-soname,$(SONAME) $< -Wl,--as-needed $(CORE_LIBS) -o $@

$(BUILD)/libmkp.so: $(BUILD)/$(SHARED_LIBRARY)
	ln -sf $(SHARED_LIBRARY) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@
