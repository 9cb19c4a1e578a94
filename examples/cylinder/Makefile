# The channel with a cylinder. `make 2d-3.tsv` runs one case, and `make` all of them.
ROOT ?= ../..
include $(ROOT)/share/study.mk $(ROOT)/examples/common/figures.mk

CASE = $(case).ini
MESH = $(mesh.$(case))

mesh.2d-1  = aledg-mesh cylinder
mesh.2d-2  = aledg-mesh cylinder
mesh.2d-3  = aledg-mesh cylinder
mesh.short = aledg-mesh cylinder --upper 0.6,0.41 -n 16 --wall-size 0.008
mesh.3d-1z = aledg-mesh cylinder --centre 0.5,0.2 --upper 2.5,0.41 --growth 1.7 --wake-size 0.4 | \
    aledg-mesh extrude -n 3 | aledg-mesh map -z '0.205*z*(1+3*z)/4'

benchmarks = 2d-1 2d-2 2d-3 3d-1z
$(foreach case,$(benchmarks) short,$(eval run.$(case) := $(call run,$(case))))

wake  = -f vorticity --range -40,40 --size 1000,260
short = -f vorticity --range -100,100 --no-edges --size 640,420

all: $(foreach case,$(benchmarks),$(call table,$(case).tsv,./values.sh,$(run.$(case)))) \
    $(call figure,wake.png,field $(wake),$(run.2d-2)) $(call figure,short.png,field $(short),$(run.short))
	@awk 'NR == 1 || FNR > 1' $(benchmarks:=.tsv)
