# make            build bin/ and the library        make deps     install what Debian lacks
# make demo       solve and draw a flow             make test     unit and pipeline tests
# make lint       style, layers, manual             make bench    speed; BASE=COMMIT beside it
# make install    also uninstall, dist, deb         make clean; make fuzz
#
# ARCH, CC, CFLAGS and LDFLAGS choose the build; a change rebuilds. BUILD=DIR keeps a second build
# apart, with its tools in DIR/bin. DEBUG=1 asserts the contracts that the headers state.
# `make test TESTS=mesh` and `make lint FILES=...` do a part.

ARCH ?= native
BUILD ?= build
CFLAGS ?= -O2 -g1
BIN = $(if $(filter build,$(BUILD)),bin,$(BUILD)/bin)
VERSION := $(shell sed -n 's/^.define ALEDG_VERSION "\(.*\)"/\1/p' lib/aledg.h)

MAKEFLAGS += --no-builtin-rules --no-print-directory
ALL_CORES = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

DEBIAN_BUILD = gcc libc6-dev pkgconf libopenmpi-dev openmpi-bin libmetis-dev libnetcdf-dev \
    libhypre-dev libmumps-dev liblapack-dev libopenblas0-serial libmuparser-dev libfftw3-dev gnuplot-nox
DEBIAN_TEST = libcmocka-dev netcdf-bin gmsh python3-netcdf4 python3-vtk9 python3-xarray \
    python3-meshio dpkg-dev time mandoc
DEBIAN_LINT = clang-format clang-tidy shellcheck mandoc

ifneq ($(filter deps,$(MAKECMDGOALS)),)
# The other goals go to a second make, which looks up its flags after the packages have arrived.
# Alone, deps installs everything; with other goals, what those need.
LATER = $(filter-out deps,$(MAKECMDGOALS))
wanted = $(if $(LATER),$(filter $1,$(LATER)),yes)
DEBIAN = $(DEBIAN_BUILD) $(if $(call wanted,test bench deb),$(DEBIAN_TEST)) \
    $(if $(call wanted,lint),$(DEBIAN_LINT))
INSTALLED = $(shell dpkg-query -W -f '$${db:Status-Status}/$${Package} ' $(DEBIAN) 2>/dev/null)
MISSING = $(filter-out $(patsubst installed/%,%,$(INSTALLED)) \
    $(if $(shell command -v gnuplot),gnuplot-nox),$(DEBIAN))
APT = $(if $(filter 0,$(shell id -u)),,sudo) env DEBIAN_FRONTEND=noninteractive apt-get -q

.PHONY: deps after-deps $(LATER)
deps:
	@command -v apt-get >/dev/null || { echo "no apt-get: install the like of $(DEBIAN)"; exit 1; }
	$(if $(MISSING),$(APT) update && $(APT) install -y --no-install-recommends $(MISSING),@:)
after-deps: deps
	@$(MAKE) $(ALL_CORES) $(LATER)
$(LATER): after-deps
	@:
else

# ---- Flags ----

# Debian's mpi-c is whichever MPI the system has chosen. PKG_CONFIG_LIBDIR hides it from a build on
# libraries of another origin.
MPI_PACKAGE := $(or $(MPI_PACKAGE),$(shell for name in mpi-c ompi-c mpich; do \
    pkg-config --exists $$name 2>/dev/null && echo $$name && break; done),mpi-c)
HYPRE_CFLAGS ?= $(if $(PKG_CONFIG_LIBDIR),,-I/usr/include/hypre)
PACKAGES = netcdf muparser fftw3
MPI_CFLAGS := $(shell pkg-config --cflags $(MPI_PACKAGE) 2>/dev/null)
PACKAGE_CFLAGS := $(HYPRE_CFLAGS) $(shell pkg-config --cflags $(PACKAGES) 2>/dev/null) $(MPI_CFLAGS)
# MPICH also lists the libraries that it uses itself, which need not be there to link against.
MPI_LIBS := $(filter -L% -lmpi% -pthread -Wl%,$(shell pkg-config --libs $(MPI_PACKAGE) 2>/dev/null))
LIBS := -lmetis -lHYPRE -lsmumps -llapack $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) $(MPI_LIBS) -lm

WARNINGS = -Wall -Wextra
STRICT = -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wvla \
    -Wformat=2 -Wconversion -Wno-sign-conversion -Wno-enum-float-conversion -Wno-enum-enum-conversion
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -march=$(ARCH) -Ilib \
    $(patsubst -I%,-isystem %,$(PACKAGE_CFLAGS)) $(if $(filter-out 0,$(DEBUG)),-DALEDG_DEBUG) $(CPPFLAGS)
# Strict C11 would forbid fused multiply-adds. One set of objects serves both libraries.
CODE = -ffp-contract=fast -fno-math-errno -fPIC -fno-semantic-interposition
flags_for = $(LANGUAGE) $(WARNINGS) $(if $(filter tests/%,$1),-Itests,$(STRICT)) \
    $(if $(filter src/% tests/%,$1),-Isrc)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed
say = $(if $(V),,@echo '  $1 $2';)

# ---- Library and tools ----

objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $1))
LIBRARY = $(BUILD)/libaledg.a
LIBRARY_OBJECTS = $(call objects,lib/*.c lib/*/*.c)
TOOLS = $(patsubst src/%.c,$(BIN)/%,$(wildcard src/aledg-*.c))
TOOL_OBJECTS = $(call objects,$(filter-out src/aledg-%,$(wildcard src/*.c)))

.PHONY: all demo test bench lint lint-files lint-layers format clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

all: $(TOOLS) $(LIBRARY) $(BUILD)/recipe

# A file that holds a text, and is touched only when the text changes.
remember = mkdir -p $(@D); echo '$(subst ','\'',$1)' >$@.new; \
    if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(BUILD)/flags: FORCE
	@pkg-config --print-errors --exists $(PACKAGES) $(MPI_PACKAGE) || \
	    { echo "run 'make deps' first"; exit 1; }
	@$(call remember,$(LINK) $(LANGUAGE) $(CODE) $(LIBS))

# How tests build programs of their own: a line with the compiler, and one with the libraries.
$(BUILD)/recipe: $(BUILD)/flags
	$(file >$@,$(LINK) -I'$(CURDIR)/lib' $(PACKAGE_CFLAGS))$(file >>$@,$(LIBS))

$(BUILD)/members: FORCE
	@$(call remember,$(LIBRARY_OBJECTS))

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC,$<)$(CC) $(call flags_for,$<) $(CODE) $(CFLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(LIBRARY_OBJECTS) $(BUILD)/members
	$(call say,AR,$@)rm -f $@ && $(AR) rcs $@ $(LIBRARY_OBJECTS)

# Tools look for the bundled cases beside their own folder.
$(BUILD)/share:
	@mkdir -p $(@D) && ln -sfnr share $@

# Files in src/aledg-NAME/ belong to that tool alone.
$(TOOLS): $(BIN)/%: $(BUILD)/src/%.o $$(call objects,src/$$*/*.c) $(TOOL_OBJECTS) $(LIBRARY) \
    | $(if $(filter bin,$(BIN)),,$(BUILD)/share)
	@mkdir -p $(@D)
	$(call say,LD,$@)$(LINK) $^ $(LIBS) -o $@

demo: $(TOOLS)
	$(BIN)/aledg-mesh box -n 8,8 --lower -0.5 --upper 0.5 | $(BIN)/aledg-run vortex -o $(BUILD)/vortex.nc
	$(BIN)/aledg-plot field $(BUILD)/vortex.nc -o $(BUILD)/vortex.png
	$(BIN)/aledg-err $(BUILD)/vortex.nc
	@echo 'The flow on the deformed mesh is drawn in $(BUILD)/vortex.png'

clean:
	rm -rf $(BUILD) $(TOOLS)

# ---- Tests and benchmarks ----

programs = $(patsubst %.c,$(BUILD)/%,$(wildcard $1))
SUPPORT = $(BUILD)/tests/libsupport.a
UNIT_TESTS = $(call programs,tests/*/test_*.c)
PIPELINE_TESTS = $(filter-out %/harness.sh,$(wildcard tests/tools/*.sh))
BENCHMARKS = $(call programs,tests/bench/*.c)
# Those of the tests whose path, from tests/ on, holds a word of TESTS.
chosen = $(foreach test,$1,$(if $(strip $(foreach word,$(or $(TESTS),/), \
    $(findstring $(word),$(test:$(BUILD)/%=%)))),$(test)))
TEST_ENVIRONMENT = ALEDG_BIN='$(abspath $(BIN))' ALEDG_BUILD='$(abspath $(BUILD))' \
    MPI_FLAGS='$(MPI_CFLAGS) $(MPI_LIBS)'

$(SUPPORT): $(call objects,tests/support/*.c)
	@mkdir -p $(@D)
	$(call say,AR,$@)rm -f $@ && $(AR) rcs $@ $^

# Following the libraries' own needs is most of a link's time, and the tools' links do it.
$(UNIT_TESTS) $(BENCHMARKS): %: %.o $(BUILD)/src/sanitizer.o $(SUPPORT) $(LIBRARY)
	$(call say,LD,$@)$(LINK) -Wl,--allow-shlib-undefined $^ $(LIBS) -lcmocka -o $@

test: $(call chosen,$(UNIT_TESTS)) $(if $(strip $(call chosen,$(PIPELINE_TESTS))),all) \
    $(if $(strip $(call chosen,tests/tools/unit-ranks.sh)),$(UNIT_TESTS))
	@$(TEST_ENVIRONMENT) tests/run.sh $(call chosen,$(PIPELINE_TESTS) $(UNIT_TESTS))

bench: $(TOOLS) $(BENCHMARKS)
	@$(TEST_ENVIRONMENT) PATH='$(abspath $(BIN))':"$$PATH" tests/bench/run.sh

# ---- Lint ----

# Headers are analysed through the files that include them: some mean nothing alone.
FILES = $(shell find lib src tests examples share man .ci -type f \
    \( -name '*.[ch1357]' -o -name '*.sh' -o -name '*.bash' -o -path .ci/run \) \
    ! -path 'tests/data/*.c' 2>/dev/null)
on_files = $(if $(filter $2,$(FILES)),$(call say,LINT,$(firstword $1))$1 $(filter $2,$(FILES)))

lint:
	@$(MAKE) $(ALL_CORES) --keep-going --output-sync lint-files lint-layers

lint-layers: $(LIBRARY_OBJECTS)
	$(call say,LINT,layers)tests/lint/layers.sh
	$(call say,LINT,circles)tests/lint/circles.sh $^

lint-files: $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(FILES)))
	$(call on_files,clang-format --dry-run --Werror,%.c %.h)
	$(call on_files,shellcheck -x -P SCRIPTDIR,%.sh %.bash .ci/run)
	$(call on_files,mandoc -Tlint,%.1 %.3 %.5 %.7)

# The analyzer gives up on a function after so many states. Its own 225000 would double the time.
LINT_NODES ?= 40000
# Its graph of states is large, and quicker to walk in huge pages.
HUGE_PAGES = GLIBC_TUNABLES=glibc.malloc.hugetlb=1

$(BUILD)/lint/%.ok: %.c .clang-tidy $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) $(call flags_for,$<) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	$(call say,LINT,$<)$(HUGE_PAGES) clang-tidy --quiet $< -- $(call flags_for,$<) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(LINT_NODES)
	@touch $@

format:
	@clang-format -i $(filter %.c %.h,$(FILES))

include share/packaging/install.mk tests/fuzz/fuzz.mk
-include $(shell find $(addprefix $(BUILD)/,lib src tests lint) -name '*.d' 2>/dev/null)
endif
