# The schema is compiled into the daemon.
$(BUILD)/server/jobs/sqlite/database.o: server/jobs/sqlite/schema.sql
