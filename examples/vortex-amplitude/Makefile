# The vortex on a mesh whose motion grows to the limit 1/(2 pi), where cells degenerate.
include ../../share/study.mk
include ../common/paper.mk

percent = $(call size,0 20 40 50 60 70 $(shell seq 75 87) 90 95,$(shell seq 0 99))
drawn   = 50 85 99
cells   = 4
A       = $(percent)/100/(2*pi)

CASE    = vortex
MESH    = $(square)
OPTIONS = -s time.scheme=$(scheme) -s 'constants.A=$(A)' -s time.dt_max=1

all: $(call errors,errors.tsv,scheme percent,$(foreach scheme,$(scheme), \
    $(foreach percent,$(percent),$(call attempt,amplitude_$(scheme)_$(percent)))))

# The curves of runs that blow up leave the chart at the top.
chart = $(call figure,$1.png,table -x percent -y $2 -g scheme --logy --yrange $3 \
    --xrange 0$(,)100 --xlabel 'amplitude in % of the limit' --ylabel '$1 error',errors.tsv)
all: $(call chart,velocity,error_u,1e-3$(,)1) $(call chart,pressure,error_p,1e-2$(,)10)

# The meshes at their greatest deformation, which the last runs do not reach.
bend = --order 8 -x 'x - $(A)*sin(2*pi*y)' -y 'y - $(A)*sin(2*pi*x)'
all: $(foreach percent,$(drawn),$(call figure,mesh-$(percent).png, \
    mesh --size 600$(,)440 --title '$(percent) % of the limit', \
    $(call table,$(RUN_FOLDER)/mesh_$(percent).nc,$(MESH) | aledg-mesh map $(bend))))

# Past the limit each run must fail with an inverted cell, and its message is the result.
all: $(foreach scheme,$(scheme),$(foreach percent,105,$(call table,past-limit-$(scheme).txt, \
    $(MESH) | { ! aledg-run -q $(CASE) $(OPTIONS) 2>&1 >/dev/null; } | grep 'is inverted')))
