# The dashboard: every file in page/, four examples and Chart.js, compiled into the daemon.

# Chart.js 3: the system's package, or else what npm has installed for the machine or in this tree.
CHART_JS_FOLDERS := /usr/share/javascript/chart.js $(addsuffix /chart.js/dist,/usr/share/nodejs \
    /usr/lib/node_modules /usr/local/lib/node_modules node_modules tests/browser/node_modules)
CHART_JS ?= $(firstword $(wildcard $(addsuffix /chart.min.js,$(CHART_JS_FOLDERS))))

# Each entry is URL=FILE.
WEB_PAGE := server/web/page
WEB_EXAMPLES := bars.json bounds.json deliveries.json vans.csv
WEB_ASSETS := $(foreach pattern,*.js *.css *.svg,$(call find,$(WEB_PAGE),$(pattern)))
WEB_FILES := /=$(WEB_PAGE)/index.html /assets/chart.min.js=$(CHART_JS) \
    $(foreach file,$(WEB_ASSETS),$(file:$(WEB_PAGE)/%=/assets/%)=$(file)) \
    $(foreach name,$(WEB_EXAMPLES),/assets/examples/$(name)=api/examples/$(name))

WEB_TABLE := $(BUILD)/generated/web_files.h
GENERATED += $(WEB_TABLE)

$(BUILD)/server/web/web.o: $(WEB_TABLE) \
    $(wildcard $(filter-out /=% /assets/%,$(subst =,= ,$(WEB_FILES))))

# The folders are prerequisites so that adding or removing a file rewrites the table.
$(WEB_TABLE): server/web/web.mk $(sort $(dir $(WEB_ASSETS))) $(wildcard $(CHART_JS)) | requirements
	@mkdir -p $(@D)
	@printf '%s\n' $(WEB_FILES) | awk -F= '{ type = toupper($$2); sub(/.*\./, "", type); \
	    printf "WEB_FILE(web_file_%d, \"%s\", %s, \"%s\")\n", NR, $$1, type, $$2 }' > $@
