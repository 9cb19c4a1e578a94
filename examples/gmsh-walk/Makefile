# From a Gmsh model to a plot of the force. In a copy of this folder, set STUDY to the path of
# study.mk; that of an installation is `pkg-config --variable=study aledg`.
STUDY ?= ../../share/study.mk
include $(STUDY)

CASE = channel.ini
MESH = channel.nc

flow := $(call run,channel)

all: mesh.png force.png

channel.nc: channel.geo
	gmsh -2 -v 2 $< -o channel.msh
	aledg-mesh gmsh channel.msh -o $@

mesh.png: channel.nc
	aledg-plot mesh $< --size 1000,260 -o $@

force.png: $(call table,force.tsv,aledg-force -b body,$(flow))
	aledg-plot table $< -x time -y fx,fy -l drag -l lift --ylabel coefficient --size 800,400 -o $@

clean:
	rm -f channel.msh channel.nc mesh.png force.png
