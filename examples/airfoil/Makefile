# The polar of an airfoil. `make mesh=triangles degree=3 angle='0 5'` takes the other mesh.
include ../../share/study.mk ../common/figures.mk

angle  = 0 1 2 3 4 5 6 7
mesh   = c-grid
degree = 4

CASE    = airfoil.ini
MESH    = $(RUN_FOLDER)/$(mesh).nc
OPTIONS = -s constants.angle=$(angle) -s space.degree=$(degree)

flows := $(call runs,$(mesh),angle)
polar := $(call table,polar.tsv,./polar.sh,$(flows))
wall  := $(call table,wall.tsv,aledg-surface -b airfoil,$(lastword $(flows)))

curves   = table -x angle -y drag,lift --xlabel 'angle of attack' --ylabel coefficient --size 560,400
pressure = table -x x -y 2*p --ylabel 'pressure coefficient' --size 560,400
stream   = field --streamlines --window -0.3,1.7,-0.4,0.5 --size 900,420

all: $(call figure,polar.png,$(curves),$(polar)) $(call figure,pressure.png,$(pressure),$(wall)) \
    $(call figure,stream.png,$(stream),$(lastword $(flows)))
	@cat $(polar)

$(RUN_FOLDER)/$(mesh).nc: $(mesh).geo
	@mkdir -p $(@D)
	gmsh -2 -order $(degree) -v 2 $< -o $(@:.nc=.msh)
	aledg-mesh gmsh $(@:.nc=.msh) -o $@
