# Convergence in space of the vortex, on a moving and on a fixed mesh.
include ../../share/study.mk
include ../common/paper.mk

mesh   = moving fixed
degree = 2 3 4 5
cells  = 2 4 8 16 $(call size,,32 64)

# The paper takes BDF2 with dt = 5e-5. BDF3 is as accurate in a twentieth of the steps. Pressure
# correction has order 2 at most, so its step shrinks with the error in space.
small_step = $(if $(filter 5_16,$(degree)_$(cells)),5e-5, \
    $(if $(filter 3_16 4_8 4_16 5_8,$(degree)_$(cells)),2e-4,1e-3))
step = $(if $(filter pressure-correction,$(scheme)),-s time.dt=$(strip $(small_step)), \
    -s time.order=3 -s time.dt=1e-3)

CASE    = vortex
MESH    = $(square)
OPTIONS = -s time.scheme=$(scheme) -s space.degree=$(degree) $(call size,$(step),-s time.dt=5e-5) \
    $(if $(filter fixed,$(mesh)),-s constants.A=0)

all: $(call errors,errors.tsv,scheme mesh k per_edge,$(call runs,space,scheme mesh degree cells))

chart = $(call figure,$1-$(scheme).png,table --where scheme=$(scheme) -x per_edge -y $2 -g mesh$(,)k \
    --slope $3 --xlabel 'cells per edge' --ylabel '$1 error' --title $(scheme),errors.tsv)

all: $(foreach scheme,$(scheme), \
    $(call chart,velocity,error_u,-3$(,)-6) $(call chart,pressure,error_p,-2$(,)-5))
