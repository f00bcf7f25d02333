# These tests stand between the library and something that it calls.

$(BUILD)/tests/core/api/test_stops: TEST_LDFLAGS = -Wl,--wrap=budget_poll,--wrap=clock_gettime
$(BUILD)/tests/core/api/test_memory: TEST_LDFLAGS = -Wl,--wrap=make_lp,--wrap=delete_lp \
    -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray,--wrap=free
$(BUILD)/tests/core/api/test_lp_faults: TEST_LDFLAGS = -Wl,--wrap=solve
$(BUILD)/tests/core/api/test_known_optimum: TEST_LDFLAGS = -Wl,--wrap=invariant_broken \
    -Wl,--wrap=surrogate_fix,--wrap=presolve_residual,--wrap=nogoods_rule_out,--wrap=branch_on_knapsacks \
    -Wl,--wrap=exact_cover_search,--wrap=reduce_by_reduced_profits \
    -Wl,--wrap=capacity_cuts_add,--wrap=selection_lp_solve,--wrap=pair_search

# Exhaustive search runs no code of the product's, so sanitizers would only slow it down.
$(BUILD)/tests/core/api/oracle.o $(BUILD)/tests/core/api/ruled_oracle.o: \
    override CFLAGS += -fno-sanitize=all
