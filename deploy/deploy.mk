# What the build needs, installing, and the Debian packages; docs/install.md describes them.

# Checked before anything is compiled. The library alone needs less than the daemon.
.PHONY: requirements
$(BUILD)/settings: | requirements
requirements:
	@CC=$(call quote,$(CC) $(CPPFLAGS)) LP_SOLVE_LIBRARY='$(LP_SOLVE_LIBRARY)' \
	    COLAMD='$(call find_library,libcolamd.so)$(call find_library,libcolamd.a)' \
	    CHART_JS='$(CHART_JS)' deploy/check-requirements \
	    $(if $(filter-out $(BUILD)/libmkp.%,$(or $(MAKECMDGOALS),all)),daemon)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
SYSCONFDIR ?= $(if $(filter /usr /usr/,$(PREFIX)),/etc,$(PREFIX)/etc)
UNITDIR ?= $(PREFIX)/lib/systemd/system

# Outside /usr/lib, a program that is linked through pkg-config is told where libmkp.so is.
RUN_PATH_FLAG = -Wl,-rpath,$${libdir}
RUN_PATH = $(if $(filter /lib% /usr/lib%,$(LIBDIR)),,$(RUN_PATH_FLAG))
refresh_loader = $(if $(DESTDIR),,$(if $(filter /lib% /usr/%,$(LIBDIR)),-ldconfig))

# $(call fill,NAMES) is a filter that replaces each @NAME@ by the variable's value.
fill = sed $(foreach name,$(1),-e $(call quote,s|@$(name)@|$(subst &,\&,$($(name)))|g))
quote = '$(subst ','\'',$(1))'

# $(call place,TEMPLATE,PATH) installs a file that names the folders above.
place = $(call fill,BINDIR LIBDIR INCLUDEDIR DATADIR SYSCONFDIR VERSION CORE_LIBS RUN_PATH) \
    $(1) | install -D -m 644 /dev/stdin '$(DESTDIR)$(2)'

.PHONY: install uninstall deb

$(BUILD)/mkpd.1.in: deploy/man/mkpd.1.in deploy/man/from-help $(BUILD)/mkpd
	deploy/man/from-help $(BUILD)/mkpd $< > $@

## install: install the program, units, manual and library (PREFIX=/usr/local, DESTDIR)
install: all $(BUILD)/mkpd.1.in
	install -D $(BUILD)/mkpd '$(DESTDIR)$(BINDIR)/mkpd'
	install -D -m 644 $(BUILD)/libmkp.a '$(DESTDIR)$(LIBDIR)/libmkp.a'
	install -m 644 $(BUILD)/$(SHARED_LIBRARY) '$(DESTDIR)$(LIBDIR)'
	ln -sf $(SHARED_LIBRARY) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libmkp.so'
	$(refresh_loader)
	install -D -m 644 core/include/mkp.h '$(DESTDIR)$(INCLUDEDIR)/mkp.h'
	install -D -m 644 deploy/systemd/mkpd.socket '$(DESTDIR)$(UNITDIR)/mkpd.socket'
	install -D -m 644 -t '$(DESTDIR)$(DATADIR)/doc/mkpd/examples' api/examples/*
	@$(call place,deploy/systemd/mkpd.service.in,$(UNITDIR)/mkpd.service)
	@$(call place,deploy/mkp.pc.in,$(LIBDIR)/pkgconfig/mkp.pc)
	@$(call place,$(BUILD)/mkpd.1.in,$(DATADIR)/man/man1/mkpd.1)
	test -e '$(DESTDIR)$(SYSCONFDIR)/default/mkpd' || \
	    install -D -m 644 deploy/systemd/environment '$(DESTDIR)$(SYSCONFDIR)/default/mkpd'

## uninstall: remove what `make install` put there, except the settings
uninstall:
	$(RM) '$(DESTDIR)$(BINDIR)/mkpd' '$(DESTDIR)$(INCLUDEDIR)/mkp.h' \
	    '$(DESTDIR)$(LIBDIR)/libmkp.a' '$(DESTDIR)$(LIBDIR)/pkgconfig/mkp.pc' \
	    '$(DESTDIR)$(UNITDIR)/mkpd.service' '$(DESTDIR)$(UNITDIR)/mkpd.socket' \
	    '$(DESTDIR)$(DATADIR)/man/man1/mkpd.1'
	$(RM) $(foreach name,libmkp.so $(SONAME) $(SHARED_LIBRARY),'$(DESTDIR)$(LIBDIR)/$(name)')
	$(RM) -r '$(DESTDIR)$(DATADIR)/doc/mkpd'
	$(refresh_loader)

DEB := $(BUILD)/deb/source
MAINTAINER ?= $(shell git log -1 --format='%an <%ae>' 2>/dev/null || \
    echo "$$(id -un) <$$(id -un)@$$(uname -n)>")
DATE = $(shell git log -1 --format=%cD 2>/dev/null || date -R)

## deb: install missing packages, then build the Debian packages in build/deb
deb:
	$(call require,build deb)
	$(RM) -r $(BUILD)/deb
	@$(MAKE) install DESTDIR=$(DEB)/debian/tmp PREFIX=/usr UNITDIR=/lib/systemd/system \
	    LIBDIR=/usr/lib/$$(dpkg-architecture --query DEB_HOST_MULTIARCH)
	cp deploy/debian/* $(DEB)/debian
	@for file in control changelog; do \
	    $(call fill,VERSION MAINTAINER DATE) deploy/debian/$$file > $(DEB)/debian/$$file; done
	cd $(DEB) && MAKEFLAGS= DEB_BUILD_OPTIONS=noautodbgsym debian/rules binary
