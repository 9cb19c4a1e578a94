# Two beats in a branching artery, on Gmsh's tetrahedra.
include ../../share/study.mk ../common/figures.mk

size = 0.4

CASE  = vessel.ini
MESH  = $(RUN_FOLDER)/mesh-$(size).nc
NEEDS = pulse.csv

flow := $(call run,vessel)
ends := $(foreach end,inlet trunk branch,$(call table,$(end).tsv,aledg-flux -b $(end),$(flow)))
wall := $(call table,wall.tsv,aledg-surface -b wall,$(flow))

curves   = table -x time --xlabel 'time (s)' --size 800,320 -l inlet
rates    = $(curves) -l trunk -l branch -y '2*rate' --ylabel 'flow rate outwards (ml/s)'
pressure = $(curves) -y 'p*1.06/1333.22' --ylabel 'pressure (mmHg)' --xrange 0.8,1.6
speed    = field -t 0.96 --slice z=1e-6 --size 800,480 --title 'speed (cm/s) at the peak'

all: $(call figure,rates.png,$(rates),$(ends)) $(call figure,pressure.png,$(pressure),inlet.tsv) \
    $(call figure,speed.png,$(speed),$(flow)) $(call table,wall.png,gnuplot -c,wall.gp $(wall)) \
    $(call table,$(RUN_FOLDER)/mean.nc,aledg-mean,$(flow))
	@for end in inlet trunk branch; do \
	    aledg-flux -b $$end $(RUN_FOLDER)/mean.nc | \
	    awk -v end=$$end 'END { printf "%s: mean rate %.4f ml/s, mean pressure %.2f mmHg\n", \
	        end, 2*$$3, $$4*1.06/1333.22 }'; done

$(MESH): vessel.geo
	@mkdir -p $(@D)
	gmsh -3 -v 2 -setnumber size $(size) $< -o $(@:.nc=.msh)
	aledg-mesh gmsh $(@:.nc=.msh) -o $@
