# A whole cluster on this machine, and the files for a real one; docs/cluster.md describes both.

CLUSTER_PORT ?= 8081
CLUSTER_FILES := $(addprefix deploy/cluster/,nats.conf node.conf mkpd-nats.service cluster.conf)
.PHONY: cluster install-cluster-files

## cluster: run three NATS servers, two API nodes and two worker nodes on loopback
cluster:
	$(call require,build run cluster)
	@$(MAKE) --silent $(BUILD)/mkpd
	@exec deploy/cluster/on-loopback $(BUILD)/mkpd $(BUILD)/cluster $(CLUSTER_PORT)

install: install-cluster-files
install-cluster-files:
	install -D -m 644 -t '$(DESTDIR)$(DATADIR)/doc/mkpd/examples/cluster' $(CLUSTER_FILES)
