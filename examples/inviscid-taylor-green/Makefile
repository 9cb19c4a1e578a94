# The Taylor-Green vortex without viscosity, on coarse meshes that move fast.
include ../../share/study.mk
include ../common/paper.mk

# The paper's table as LEVEL_DEGREE, by its 2^LEVEL (DEGREE + 1) velocity nodes per edge.
up_to_16 = 0_3 0_5 0_7 1_3 1_5 1_7 2_3 0_11 0_15
up_to_32 = $(up_to_16) 2_5 3_3 1_11 2_7 1_15
whole    = $(up_to_32) 2_11 2_15 3_5 3_7 3_11 4_3 4_5 4_7 5_3

entry       = $(call size,$(if $(filter dual-splitting,$(scheme)),$(up_to_32),$(up_to_16)),$(whole))
unpenalized = 0_3 1_3 2_3 1_7

level  = $(word 1,$(subst _, ,$(entry)))
degree = $(word 2,$(subst _, ,$(entry)))
cells  = $(shell echo $$((1 << $(level))))

CASE     = taylor-green
MESH     = $(periodic_box)
settings = -s flow.viscosity=0 -s constants.TG=1 -s space.degree=$(degree) -s time.scheme=$(scheme)
growth   = $(call table,$1,$(common)label.sh 'scheme level degree' ./growth.sh,$2)

# ---- The table. Every run must reach the end. ----

OPTIONS = $(settings)
name    = $(scheme)_$(entry)
all: $(call growth,growth.tsv,$(foreach scheme,$(scheme),$(foreach entry,$(entry), \
    $(call run,inviscid_$(name)))))

# ---- Without the penalty terms ----

OPTIONS = $(settings) -s space.penalty=0
all: $(call growth,unpenalized.tsv,$(foreach scheme,$(scheme),$(foreach entry,$(unpenalized), \
    $(call attempt,unpenalized_$(name)))))

# ---- Energy over time ----

OPTIONS = $(settings)
drawn = $(filter %_3,$(filter-out 0_3,$(entry))) $(filter 1_7 1_15,$(entry))
all: $(foreach scheme,$(scheme),$(call figure,energy-$(scheme).png,table -x time -y energy \
    --title $(scheme) $(foreach entry,$(drawn),-l 'level $(level)$(,) degree $(degree)'), \
    $(foreach entry,$(drawn),$(call table,$(RUN_FOLDER)/inviscid_$(name).tsv,aledg-energy, \
    $(RUN_FOLDER)/inviscid_$(name).nc))))
