# libmkp.

CORE_OBJECTS := $(call objects,$(call sources,core))
CORE_INCLUDES := -Icore/include -Icore

# lp_solve seeds rand() from the clock and looks for a BLAS to load; core/master/lp.c stands in.
LP_SOLVE := -Wl,--wrap=rand,--wrap=srand,--wrap=load_BLAS -l:liblpsolve55_pic.a
CORE_LIBS := -lcolamd -lm -ldl

$(BUILD)/core/%.o: INCLUDES = $(CORE_INCLUDES)

# One object with lp_solve inside and only mkp_* visible, so no name clashes with a user's.
# -d allocates lp_solve's common symbols, which could not be hidden otherwise.
$(BUILD)/libmkp.o: $(CORE_OBJECTS)
	$(CC) -r -nostdlib -Wl,-d $^ $(LP_SOLVE) -o $@
	objcopy --wildcard --keep-global-symbol='mkp_*' $@

$(BUILD)/libmkp.a: $(BUILD)/libmkp.o
	$(AR) rcs $@ $<
