# mkpd, which sees nothing of the library but mkp.h.

SERVER_OBJECTS := $(call objects,$(call sources,server))
SERVER_INCLUDES := -Icore/include -Iserver -I$(BUILD)/generated
SERVER_LIBS := -lmicrohttpd -lgnutls -ljansson -lsqlite3 -lsystemd -lcsv -lpthread

# libnats is used where it is installed; NATS=no builds without it.
NATS ?= $(shell $(CC) -E -include nats/nats.h -xc /dev/null >/dev/null 2>&1 && echo yes)
ifeq ($(NATS),yes)
FEATURES += -DMKPD_WITH_NATS
SERVER_LIBS += -lnats
else
SERVER_OBJECTS := $(filter-out $(BUILD)/server/jobs/nats/%,$(SERVER_OBJECTS))
endif

$(BUILD)/server/%.o: INCLUDES = $(SERVER_INCLUDES)

$(BUILD)/mkpd: $(SERVER_OBJECTS) $(BUILD)/libmkp.a
	$(LINK) $(filter %.o,$^) $(BUILD)/libmkp.a $(SERVER_LIBS) $(CORE_LIBS) -o $@

LISTEN ?= 127.0.0.1:8080
EXAMPLE := $(CURDIR)/api/examples/bounds.json

## run: install missing packages, build, and serve on LISTEN (127.0.0.1:8080)
.PHONY: run
run:
	$(call require,build run)
	@echo "Building $(BUILD)/mkpd"
	@$(MAKE) --silent all
	@echo
	@echo "Open http://$(LISTEN)/ in a browser, or from another terminal try"
	@echo "  curl -d @'$(EXAMPLE)' http://$(LISTEN)/v1/bounds"
	@echo
	@exec $(BUILD)/mkpd serve --listen $(LISTEN)
