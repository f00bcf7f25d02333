# The tests and the benchmark that need a cluster of three NATS servers.

export WITH_NATS := $(if $(filter yes,$(NATS)),yes,no)
CLUSTER_RUNS := $(call python_runs,tests/cluster)
$(CLUSTER_RUNS) bench-cluster: export PYTHONPATH = tests/e2e:tests/bench
