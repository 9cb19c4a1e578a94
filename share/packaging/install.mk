# make install, uninstall, dist and deb: a part of the top Makefile.
# The tools find share/aledg from bin, so those two stay side by side under PREFIX.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
.PHONY: install uninstall dist deb deb-from-build

# ---- The shared library exports what aledg.h declares, and nothing else ----

SONAME = libaledg.so.$(firstword $(subst ., ,$(VERSION)))
SHARED_LIBRARY = $(BUILD)/libaledg.so.$(VERSION)
all: $(SHARED_LIBRARY)

$(BUILD)/exports.map: lib/aledg.h
	@mkdir -p $(@D)
	@{ echo '{'; grep -o '\<aledg_[a-z0-9_]*(' $< | sed 's/(/;/; 1i global:'; echo 'local: *; };'; } >$@

$(SHARED_LIBRARY): $(LIBRARY_OBJECTS) $(BUILD)/members $(BUILD)/exports.map
	$(call say,LD,$@)$(LINK) -shared -Wl,-soname,$(SONAME),--version-script,$(BUILD)/exports.map \
	    $(LIBRARY_OBJECTS) $(LIBS) -o $@

# ---- Installation ----

quote = '$(subst ','\'',$1)'
ROOT = $(call quote,$(DESTDIR)$(PREFIX))
LIB = $(call quote,$(DESTDIR)$(LIBDIR))
COMPLETIONS = $(ROOT)/share/bash-completion/completions
DATA = $(patsubst share/%,%,$(filter-out share/packaging/%,$(shell find share -type f)))
PAGES = $(notdir $(wildcard man/*.[1357]))
page_path = $(ROOT)/share/man/man$(subst .,,$(suffix $1))/$1

# pkg-config splits at spaces unless they are escaped.
space := $(subst ,, )
pc_value = $(subst $(space),\$(space),$1)
PKG_CONFIG_LINES = $(call quote,prefix=$(call pc_value,$(PREFIX))) \
    $(call quote,libdir=$(call pc_value,$(LIBDIR))) \
    'includedir=$${prefix}/include' 'study=$${prefix}/share/aledg/study.mk' '' 'Name: aledg' \
    'Description: Incompressible flow on moving meshes' 'Version: $(VERSION)' \
    'Cflags: -I$${includedir} $(MPI_CFLAGS)' 'Libs: -L$${libdir} -laledg $(MPI_LIBS)' \
    'Libs.private: $(LIBS)'

# The loader's cache matters only for a real installation by root.
REFRESH_LOADER = $(if $(DESTDIR),:,[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig || true)

install: all
	install -D -t $(ROOT)/bin $(TOOLS)
	install -D -m 644 -t $(ROOT)/include lib/aledg.h
	install -D -m 644 -t $(LIB) $(LIBRARY) $(SHARED_LIBRARY)
	ln -sf $(notdir $(SHARED_LIBRARY)) $(LIB)/$(SONAME)
	ln -sf $(SONAME) $(LIB)/libaledg.so
	@printf '%s\n' $(PKG_CONFIG_LINES) | install -D -m 644 /dev/stdin $(LIB)/pkgconfig/aledg.pc
	@$(foreach name,$(DATA),install -D -m 644 share/$(name) $(ROOT)/share/aledg/$(name) &&) :
	@$(foreach page,$(PAGES),install -D -m 644 man/$(page) $(call page_path,$(page)) &&) :
	@install -d $(COMPLETIONS)
	@$(foreach tool,$(notdir $(TOOLS)),ln -sf ../../aledg/completion.bash $(COMPLETIONS)/$(tool) &&) :
	@$(REFRESH_LOADER)

uninstall:
	@rm -f $(foreach tool,$(notdir $(TOOLS)),$(ROOT)/bin/$(tool) $(COMPLETIONS)/$(tool)) \
	    $(ROOT)/include/aledg.h $(foreach name,$(DATA),$(ROOT)/share/aledg/$(name)) \
	    $(foreach name,$(notdir $(LIBRARY) $(SHARED_LIBRARY)) $(SONAME) libaledg.so,$(LIB)/$(name)) \
	    $(LIB)/pkgconfig/aledg.pc $(foreach page,$(PAGES),$(call page_path,$(page)))
	@[ ! -d $(ROOT)/share/aledg ] || find $(ROOT)/share/aledg -type d -empty -delete
	@$(REFRESH_LOADER)

# ---- Archive and Debian package, written to DIST ----

DIST ?= $(BUILD)
SOURCES = if [ -e .git ] && command -v git >/dev/null; then git ls-files -z; else \
    find . -type f ! -path './build/*' ! -path './bin/aledg-*' ! -path './.git/*' -printf '%P\0'; fi

dist:
	@mkdir -p $(call quote,$(DIST))
	@$(SOURCES) | tar --null -T - --transform 's,^,aledg-$(VERSION)/,S' --owner 0 --group 0 \
	    -czf $(call quote,$(DIST)/aledg-$(VERSION).tar.gz)
	@echo $(call quote,$(DIST)/aledg-$(VERSION).tar.gz)

# A package goes to other machines, so unless ARCH is given it is built apart, for any processor.
PORTABLE_ARCH = $(if $(filter aarch64,$(shell uname -m)),armv8-a,x86-64)
STAGE = $(BUILD)/package/debian/aledg
# Debian's own variables name whoever builds the package.
DEBFULLNAME ?= $(shell id -un)
DEBEMAIL ?= $(shell id -un)@localhost
MAINTAINER = $(DEBFULLNAME) <$(DEBEMAIL)>

deb:
	@$(MAKE) $(ALL_CORES) deb-from-build DIST=$(call quote,$(DIST)) \
	    $(if $(filter file,$(origin ARCH)),ARCH=$(PORTABLE_ARCH) BUILD=$(BUILD)/portable)

deb-from-build: all
	@rm -rf $(BUILD)/package && mkdir -p $(call quote,$(DIST)) && install -d $(STAGE)/DEBIAN
	@$(MAKE) -s install DESTDIR=$(STAGE) PREFIX=/usr LIBDIR=/usr/lib
	@install -D -m 644 -t $(STAGE)/usr/share/doc/aledg README.md
	@strip --strip-unneeded $(STAGE)/usr/bin/* $(STAGE)/usr/lib/$(notdir $(SHARED_LIBRARY))
	@gzip -9n $(STAGE)/usr/share/man/*/*
	@echo 'activate-noawait ldconfig' >$(STAGE)/DEBIAN/triggers
	@sed 's/@MAINTAINER@/$(MAINTAINER)/' share/packaging/control >$(STAGE)/../control
	@echo 'aledg ($(VERSION)) stable; urgency=low' >$(STAGE)/../changelog
	@printf '\n  * Version $(VERSION).\n\n -- $(MAINTAINER)  %s\n' "$$(date -R)" >>$(STAGE)/../changelog
	@cd $(BUILD)/package && dpkg-shlibdeps --warnings=0 debian/aledg/usr/bin/* \
	    debian/aledg/usr/lib/$(notdir $(SHARED_LIBRARY)) && dpkg-gencontrol -Pdebian/aledg
	@dpkg-deb --root-owner-group -Zgzip --build $(STAGE) $(call quote,$(DIST))
