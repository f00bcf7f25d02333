# The tests and the benchmark that need a cluster of three NATS servers.

export WITH_NATS := $(if $(filter yes,$(NATS)),yes,no)
CLUSTER_RUNS := $(call python_runs,tests/cluster)
$(CLUSTER_RUNS) bench-cluster: export PYTHONPATH = tests/e2e:tests/bench
.PHONY: test-cluster bench-cluster
CI_STEPS += test-cluster

## test-cluster: kill nodes and NATS servers under load, and try a build without libnats
test-cluster:
	$(call require,build test run cluster)
	@$(MAKE) $(call chosen,$(CLUSTER_RUNS))

## bench-cluster: jobs a second on one and two worker nodes, and the overhead of a job
bench-cluster:
	$(call require,build test cluster)
	@$(MAKE) --silent $(BUILD)/mkpd >&2
	@MKPD=$(BUILD)/mkpd $(PYTHON) tests/cluster/bench_cluster.py
