# The files that web.c compiles into the daemon.
$(BUILD)/server/web/web.o: server/web/index.html
