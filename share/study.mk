# Parameter studies with GNU make: see aledg-study(7).
#
#     include /usr/local/share/aledg/study.mk
#
#     degree = 2 3 4
#     cells  = 4 8 16
#
#     CASE    = vortex
#     MESH    = aledg-mesh box -n $(cells),$(cells) --lower -0.5 --upper 0.5
#     OPTIONS = -s space.degree=$(degree)
#
#     all: $(call table,errors.tsv,aledg-err,$(call runs,space,degree cells))

RANKS ?= 1
MPIRUN ?= mpirun
RUN_FOLDER ?= runs

# The tools that came with this file, in a checkout or an installation, go first on the path.
aledg.share := $(dir $(lastword $(MAKEFILE_LIST)))
ALEDG_BIN ?= $(abspath $(aledg.share)$(if $(wildcard $(aledg.share)../bin/.gitkeep),..,../..)/bin)
export PATH := $(ALEDG_BIN):$(PATH)

SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
.DEFAULT_GOAL := $(or $(.DEFAULT_GOAL),all)
.DELETE_ON_ERROR:
.PHONY: all clean aledg.clean aledg.changed

# ---- The three functions. Each makes rules, and returns the names of their targets. ----

# $(call run,NAME): one run, from CASE, MESH, OPTIONS and NEEDS as they are now.
run = $(call aledg.rule,$(RUN_FOLDER)/$1.nc,$(aledg.inputs),aledg.solve,$(aledg.mesher) \
    aledg-run $(CASE) $(aledg.mesh_file) $(OPTIONS))

# $(call runs,NAME,VARIABLES): a run for each combination of their words, the last one fastest.
runs = $(strip $(if $(strip $2),$(call aledg.vary,$1,$(firstword $2),$(wordlist 2,99,$2)),$(run)))

# $(call table,FILE,COMMAND,FILES): what the command prints when given the files.
table = $(call aledg.rule,$(strip $1),$3,aledg.tabulate,$2 $3)

# ---- How they work ----

aledg.vary = $(if $($2),,$(error the study has no values for '$2'))$(foreach $2,$($2), \
    $(call runs,$1_$(subst *,x,$(subst /,over,$($2))),$3))

# A MESH of several words is a command.
aledg.mesher = $(if $(word 2,$(MESH)),$(MESH) |)
aledg.mesh_file = $(if $(word 2,$(MESH)),,$(or $(MESH),$(error set MESH before a run)))
aledg.files = $(foreach aledg.word,$1,$(if $(wildcard $(aledg.word)/.),,$(wildcard $(aledg.word))))
aledg.case_file = $(or $(filter %.ini,$(CASE)),$(firstword $(call aledg.files, \
    $(or $(CASE),$(error set CASE before a run)) $(aledg.share)cases/$(CASE).ini)))
aledg.inputs = $(aledg.case_file) $(or $(aledg.mesh_file),$(call aledg.files,$(MESH))) $(NEEDS)

aledg.quote = '$(subst ','\'',$1)'
aledg.differ = $(if $(and $(findstring x$1,x$2),$(findstring x$2,x$1)),,yes)
aledg.record = $(RUN_FOLDER)/.commands/$(subst /,@,$1)

# $(call aledg.rule,TARGET,PREREQUISITES,RECIPE,COMMAND). The command that made a target is kept,
# and the target is out of date when it differs. A recipe makes TARGET.part, which takes the
# target's name only when the recipe has succeeded.
aledg.rule = $(if $(aledg.command.$1),$(aledg.check_repeat),$(eval $(aledg.new_rule)))$1
aledg.check_repeat = $(if $(call aledg.differ,$(strip $4),$(aledg.command.$1)), \
    $(error two different commands would make $1))
aledg.is_stale = $(call aledg.differ,$(aledg.command.$1),$(strip $(file <$(aledg.record))))

define aledg.new_rule
aledg.command.$1 := $$(strip $$4)
aledg.mesher.$1 := $$(if $$(aledg.mesher),$$(MESH))
aledg.arguments.$1 := $$(CASE) $$(if $$(aledg.mesher),$1.mesh,$$(MESH)) $$(OPTIONS)
$1: $2 $$(if $$(aledg.is_stale),aledg.changed)
	@mkdir -p $$(@D) $(RUN_FOLDER)/.commands; : >>$(aledg.record)
	@$$($3)
	@: >$(aledg.record); mv -f $$@.part $$@
	@printf '%s\n' $$(call aledg.quote,$$(aledg.command.$$@)) >$(aledg.record)
endef

# Simultaneous starts of Open MPI would share a session folder, and bind to the same cores.
aledg.launcher = $(if $(filter-out 1,$(RANKS)),session=$$(mktemp -d); trap 'rm -rf "$$session"' EXIT; \
    OMPI_MCA_orte_tmpdir_base=$$session \
    $(if $(filter -j%,$(MAKEFLAGS)),OMPI_MCA_hwloc_base_binding_policy=none) $(MPIRUN) -n $(RANKS))

aledg.launch = $(aledg.launcher) aledg-run $(if $(filter -j%,$(MAKEFLAGS)),-q) $(RUN_FLAGS)

# An interrupted run is resumed if its command and its inputs are still the same. The command is
# kept in a record of its own, which is as old as the run's start.
aledg.started = $(call aledg.record,$@).started
aledg.can_resume = [ -e $@.part.checkpoint ] && [ -e $@.part ] && \
    [ "$$(cat $(aledg.started) 2>/dev/null)" = $(call aledg.quote,$(aledg.command.$@)) ] \
    $(foreach aledg.input,$(filter-out aledg.changed,$^),&& [ ! $(aledg.input) -nt $(aledg.started) ])

aledg.solve = if $(aledg.can_resume); then \
    echo 'resume $@'; $(aledg.launch) --resume $@.part </dev/null; else \
    echo 'run $@'; rm -f $@.part.checkpoint; \
    printf '%s\n' $(call aledg.quote,$(aledg.command.$@)) >$(aledg.started); \
    $(if $(aledg.mesher.$@),{ $(aledg.mesher.$@); } >$@.mesh;) \
    $(aledg.launch) $(aledg.arguments.$@) -o $@.part </dev/null; fi; \
    rm -f $@.mesh $@.part.checkpoint $(aledg.started)

aledg.tabulate = echo 'table $@'; { $(aledg.command.$@); } >$@.part || { rm -f $@.part; exit 1; }

# Removes only what has a record. A Makefile may give `clean` a recipe of its own as well.
clean: aledg.clean
aledg.clean:
	@rm -f $(RUN_FOLDER)/.commands/*.nc.started
	@shopt -s nullglob; for record in $(RUN_FOLDER)/.commands/*; do \
	    file=$${record##*/}; file=$${file//@//}; rm -f "$$file"{,.mesh,.part,.part.checkpoint} "$$record"; done
	@rmdir $(RUN_FOLDER)/.commands $(RUN_FOLDER) 2>/dev/null || true
