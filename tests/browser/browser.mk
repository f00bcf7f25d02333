# The dashboard's tests in headless Chromium, a typed client, and the linters of all JavaScript.

NODE_MODULES := tests/browser/node_modules
NODE_TOOLS := $(NODE_MODULES)/.package-lock.json

$(NODE_TOOLS): tests/browser/package.json tests/browser/package-lock.json
	$(call require,node)
	npm ci --prefix tests/browser --ignore-scripts --no-audit --no-fund

.PHONY: test-browser test-client lint-javascript format-web
CI_STEPS += test-browser test-client
ci-tools: $(NODE_TOOLS)

## test-browser: install missing packages, then test the dashboard in Chromium (ONLY=word for some)
test-browser:
	$(call require,build node test-browser)
	@$(MAKE) $(BUILD)/mkpd $(NODE_TOOLS)
	MKPD=$(abspath $(BUILD)/mkpd) node --test $(if $(ONLY),--test-name-pattern='$(ONLY)') \
	    --test-reporter=spec tests/browser/*.test.js

## test-client: type-check a client against the types that openapi-typescript makes of openapi.json
test-client: $(NODE_TOOLS)
	$(NODE_MODULES)/.bin/openapi-typescript api/openapi.json --output $(BUILD)/client/mkpd.d.ts
	cp tests/browser/typed_client.js $(BUILD)/client
	$(NODE_MODULES)/.bin/tsc --noEmit --strict --allowJs --checkJs --target es2023 --module preserve \
	    $(BUILD)/client/typed_client.js

LINT_JAVASCRIPT := $(strip $(call find,$(FILES),*.js) $(call find,$(FILES),*.mjs))
LINT_WEB := $(strip $(foreach pattern,*.js *.css *.html,$(call find,$(FILES),$(pattern))))
PRETTIER := $(NODE_MODULES)/.bin/prettier --print-width 100 --log-level warn

linters: $(if $(LINT_JAVASCRIPT)$(LINT_WEB),lint-javascript)
format: $(if $(LINT_WEB),format-web)

lint-javascript: $(NODE_TOOLS)
	$(NODE_MODULES)/.bin/tsc --project server/web
	@echo eslint and prettier
	@$(if $(LINT_JAVASCRIPT),$(NODE_MODULES)/.bin/eslint --max-warnings 0 \
	    --config tests/browser/eslint.config.js $(LINT_JAVASCRIPT))
	@$(if $(LINT_WEB),$(PRETTIER) --check $(LINT_WEB))

format-web: $(NODE_TOOLS)
	@$(PRETTIER) --write $(LINT_WEB)
