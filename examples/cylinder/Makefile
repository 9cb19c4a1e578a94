# The channel with a cylinder. `make 2d-3.tsv` runs one case, and `make` all of them.
include ../../share/study.mk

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

all: $(foreach case,$(benchmarks),$(call table,$(case).tsv,./values.sh,$(run.$(case)))) \
    wake.png short.png
	@awk 'NR == 1 || FNR > 1' $(benchmarks:=.tsv)

wake.png: $(run.2d-2)
	aledg-plot field $< -f vorticity --range -40,40 --size 1000,260 -o $@

short.png: $(run.short)
	aledg-plot field $< -f vorticity --range -100,100 --no-edges --size 640,420 -o $@
