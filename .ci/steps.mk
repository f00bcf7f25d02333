# The targets that .ci/run makes, in order, beside `lint`. Any .mk file may add its own to CI_STEPS.

.PHONY: ci-steps ci-tools
ci-steps:
	@echo test test-asan test-tsan $(CI_STEPS)

# What both the linters and the tests would make, so that they do not race for it.
ci-tools: $(GENERATED)
