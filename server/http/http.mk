# The specification is compiled into the daemon.
$(BUILD)/server/http/status_routes.o: api/openapi.json
