# What the studies of the paper share. They include it after study.mk.

include $(dir $(lastword $(MAKEFILE_LIST)))figures.mk

# $(call size,DEFAULT,PAPER): the paper's with FULL=1.
size = $(if $(filter-out 0,$(FULL)),$2,$1)

# Meshes of $(cells) cells per edge.
square       = aledg-mesh box -n $(cells),$(cells) --lower -0.5 --upper 0.5
cube         = aledg-mesh box -n $(cells),$(cells),$(cells) --lower -0.5 --upper 0.5
periodic_box = aledg-mesh box -n $(cells),$(cells),$(cells) --lower -pi --upper pi --periodic x,y,z

scheme     = dual-splitting pressure-correction coupled
convection = explicit implicit linearized

# The words of $(convection) that one scheme has.
convections = $(if $(filter dual-splitting,$(scheme)),$(filter explicit,$(convection)),$(convection))

# $(call attempt,NAME): like run, on one rank, for a flow that may blow up. Its file is kept.
attempt = $(call table,$(RUN_FOLDER)/$1.nc,$(MESH) | $(common)attempt.sh $(OPTIONS), \
    $(common)../../share/cases/$(CASE).ini)

# $(call errors,FILE,COLUMNS,RUNS): aledg-err's table, with a column for each word of a run's name.
errors = $(call table,$1,$(common)label.sh '$2' aledg-err,$3)
