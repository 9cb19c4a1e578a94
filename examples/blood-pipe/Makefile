# Blood that thins with shear, in a pipe.
include ../../share/study.mk ../common/figures.mk

CASE = carreau-pipe.ini
MESH = $(RUN_FOLDER)/mesh.nc

flow := $(call run,pipe)

diameter = aledg-probe -t 2 --line -0.002,0,0.002:0.002,0,0.002 -n 401
curves   = table -x '1e3*x' -y 'w/1e-3,1060*viscosity/0.00345' -l 'speed, mm/s' -l 'viscosity over that at high shear' \
    --xlabel 'x, mm' --ylabel '' --size 640,420

all: $(call table,flux.tsv,aledg-flux -b zmax,$(flow)) $(call table,profile.tsv,$(diameter),$(flow)) \
    $(call figure,profile.png,$(curves),profile.tsv)
	@awk 'NR == 202 { print "on the axis", $$7 }' profile.tsv
	@awk 'END { print "in the mean", $$3 / $$2 }' flux.tsv

$(MESH): disc.geo
	@mkdir -p $(@D)
	gmsh -2 -order 4 -v 2 $< -o $(@:.nc=.msh)
	aledg-mesh gmsh $(@:.nc=.msh) | aledg-mesh extrude -n 1 --upper 0.004 -o $@
