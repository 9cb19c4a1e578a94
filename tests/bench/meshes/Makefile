# Meshes that are hard on solvers. `make OUT=FOLDER` makes FOLDER/NAME.nc from each NAME.geo, for
# the case NAME.ini.

OUT ?= ../../../build/meshes
ALEDG_BIN ?= ../../../bin

.PHONY: all
.DELETE_ON_ERROR:

all: $(patsubst %.geo,$(OUT)/%.nc,$(wildcard *.geo))

$(OUT)/%.msh: %.geo
	@mkdir -p $(@D)
	gmsh -3 -v 2 $< -o $@

$(OUT)/%.nc: $(OUT)/%.msh
	$(ALEDG_BIN)/aledg-mesh gmsh $< -o $@
