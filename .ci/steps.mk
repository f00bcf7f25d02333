# The targets that .ci/run makes, in order. Any .mk file may add its own to CI_STEPS.

.PHONY: ci-steps
ci-steps:
	@echo test lint test-asan test-tsan $(CI_STEPS)
