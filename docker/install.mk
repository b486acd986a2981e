# make install     into PREFIX (/usr/local), under DESTDIR
# make uninstall   undoes that
# make deb         a Debian package, in build/
# make mex         filon.m with its gateway to libfilon, for Octave, in build/matlab

.PHONY: install uninstall deb mex

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man

PROGRAMS := filon filond
INSTALLED = $(PROGRAMS:%=$(BINDIR)/%) $(PROGRAMS:%=$(MANDIR)/man1/%.1) \
    $(INCLUDEDIR)/filon.h $(INCLUDEDIR)/filon.f90 \
    $(addprefix $(LIBDIR)/,libfilon.a libfilon.so $(SONAME) libfilon.so.$(VERSION) pkgconfig/filon.pc)
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig; fi

install: all
	install -D -m 755 -t "$(DESTDIR)$(BINDIR)" $(PROGRAMS:%=$(BUILD)/%)
	install -D -m 644 core/filon.h "$(DESTDIR)$(INCLUDEDIR)/filon.h"
	install -D -m 644 api/fortran/filon.f90 "$(DESTDIR)$(INCLUDEDIR)/filon.f90"
	install -D -m 644 -t "$(DESTDIR)$(MANDIR)/man1" $(PROGRAMS:%=docs/%.1)
	install -D -m 644 $(BUILD)/libfilon.a "$(DESTDIR)$(LIBDIR)/libfilon.a"
	install -D -m 644 $(BUILD)/libfilon.so "$(DESTDIR)$(LIBDIR)/libfilon.so.$(VERSION)"
	ln -sf libfilon.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libfilon.so"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	    -e 's|@VERSION@|$(VERSION)|; s|@LIBS@|$(CORE_LIBS)|' core/filon.pc.in | \
	    install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/filon.pc"
	@$(REFRESH_LOADER)

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(DESTDIR)$(file)")
	@$(REFRESH_LOADER)

deb:
	@docker/need-packages build deb
	rm -rf $(BUILD)/deb
	umask 022 && $(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/filon PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -q DEB_HOST_MULTIARCH)
	docker/debian/package $(BUILD) $(VERSION)

# For MATLAB, add MEX="mex -R2017b" MEX_SUFFIX=$(mexext).
MEX ?= mkoctfile --mex
MEX_SUFFIX ?= mex
GATEWAY := $(BUILD)/matlab/private/filon_gateway.$(MEX_SUFFIX)
MATLAB_FILES := $(patsubst api/%,$(BUILD)/%,$(wildcard api/matlab/*.m api/matlab/private/*.m))

mex:
	@docker/need-packages build $(if $(filter mkoctfile,$(MEX)),mex)
	@$(SUBMAKE) $(GATEWAY) $(MATLAB_FILES)

$(BUILD)/matlab/%.m: api/matlab/%.m
	install -D -m 644 $< $@

$(GATEWAY): $(wildcard api/matlab/gateway/*) $(BUILD)/core/special/arb.o $(BUILD)/libfilon.a
	@mkdir -p $(@D)
	$(MEX) $(if $(filter mkoctfile,$(MEX)),$(WARNINGS) -o,-output) $@ -Icore $(filter-out %.h,$^) \
	    $(filter -l% -L%,$(ARB_LIBS) $(CORE_LIBS)) -lpthread
