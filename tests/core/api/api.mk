# These tests stand between the library and something that it calls.

$(BUILD)/tests/core/api/test_stops: TEST_LDFLAGS = -Wl,--wrap=budget_poll,--wrap=clock_gettime
$(BUILD)/tests/core/api/test_memory: TEST_LDFLAGS = -Wl,--wrap=make_lp,--wrap=delete_lp \
    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray,--wrap=free
$(BUILD)/tests/core/api/test_lp_faults: TEST_LDFLAGS = -Wl,--wrap=solve
$(BUILD)/tests/core/api/test_handicaps: TEST_LDFLAGS = -Wl,--wrap=split_selection,--wrap=local_search \
    -Wl,--wrap=rounding_offer,--wrap=dive_from,--wrap=enumerate_patterns,--wrap=nogoods_add
