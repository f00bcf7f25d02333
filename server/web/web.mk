# The dashboard: every file in page/, two examples and Chart.js, compiled into the daemon.

CHART_JS ?= /usr/share/javascript/chart.js/chart.min.js

# Each entry is URL=FILE.
WEB_PAGE := server/web/page
WEB_ASSETS := $(foreach pattern,*.js *.css *.svg,$(call find,$(WEB_PAGE),$(pattern)))
WEB_FILES := /=$(WEB_PAGE)/index.html /assets/chart.min.js=$(CHART_JS) \
    $(foreach file,$(WEB_ASSETS),$(file:$(WEB_PAGE)/%=/assets/%)=$(file)) \
    $(foreach name,bounds.json vans.csv,/assets/examples/$(name)=api/examples/$(name))

WEB_TABLE := $(BUILD)/generated/web_files.h
GENERATED += $(WEB_TABLE)

$(BUILD)/server/web/web.o: $(WEB_TABLE) $(filter-out /=% /assets/%,$(subst =,= ,$(WEB_FILES)))

# The folders are prerequisites so that adding or removing a file rewrites the table.
$(WEB_TABLE): server/web/web.mk $(sort $(dir $(WEB_ASSETS))) $(CHART_JS)
	@mkdir -p $(@D)
	@printf '%s\n' $(WEB_FILES) | awk -F= '{ type = toupper($$2); sub(/.*\./, "", type); \
	    printf "WEB_FILE(web_file_%d, \"%s\", %s, \"%s\")\n", NR, $$1, type, $$2 }' > $@

$(CHART_JS):
	$(error $@ is missing: install libjs-chart.js, or set CHART_JS to chart.min.js of Chart.js 3)
