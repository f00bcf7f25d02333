# The benchmark of the table's kernels.

.PHONY: bench-kernel link-kernel

# It names the objects that it needs, so CI sees that it still links.
CI_STEPS += link-kernel
link-kernel: $(BUILD)/bench/kernel

## bench-kernel: time each pricing kernel against the scalar loop and the load and store limit
bench-kernel:
	$(call require,build)
	@$(MAKE) --silent $(BUILD)/bench/kernel >&2
	@$(BUILD)/bench/kernel

$(BUILD)/tests/bench/kernel/%.o: INCLUDES = $(CORE_INCLUDES)

$(BUILD)/bench/kernel: $(call objects,$(call sources,tests/bench/kernel core/knapsack core/support)) \
    $(BUILD)/core/model/filling.o
	@mkdir -p $(@D)
	$(LINK) $^ -lm -o $@
