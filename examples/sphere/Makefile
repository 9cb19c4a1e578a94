# The drag of a sphere, on Gmsh's tetrahedra.
include ../../share/study.mk ../common/figures.mk

CASE = sphere.ini
MESH = $(RUN_FOLDER)/mesh.nc

flow := $(call run,sphere)

wake = field -f u --slice z=1e-6 --streamlines --window -1.2,2.8,0,1.4 --size 900,380

all: $(call table,force.tsv,aledg-force -b sphere,$(flow)) $(call figure,wake.png,$(wake),$(flow))
	@awk 'END { print "drag coefficient", $$2 }' $<

$(MESH): sphere.geo
	@mkdir -p $(@D)
	gmsh -3 -order 2 -v 2 $< -o $(@:.nc=.msh)
	aledg-mesh gmsh $(@:.nc=.msh) -o $@
