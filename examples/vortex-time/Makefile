# Convergence in time of the vortex, the CFL limit, and pictures of the fields.
include ../../share/study.mk
include ../common/paper.mk

order   = 1 2 3
steps   = 160 320 $(call size,,640 1280 2560 5120)
cfl     = 1 0.5 $(call size,,0.25 0.125 0.0625 0.03125)
courant = 0.25 0.5 $(call size,0.75,0.6 0.7 0.8 0.9) 1 $(call size,,1.2) 1.5 2 5
cells   = 8

CASE     = vortex
MESH     = $(square)
settings = -s space.degree=8 -s time.scheme=$(scheme) -s time.convection=$(convection)
adaptive = -s time.cfl=$(cfl) -s time.dt_max=1

# $(call variants,VARIABLE): its value for each scheme, convection and order that go together.
orders   = $(if $(filter pressure-correction,$(scheme)),$(filter-out 3,$(order)),$(order))
variants = $(foreach scheme,$(scheme),$(foreach convection,$(convections), \
    $(foreach order,$(orders),$($1))))

# ---- Orders with constant and with adaptive steps ----

OPTIONS = $(settings) -s time.order=$(order) -s time.dt=1/$(steps)
series  = $(call runs,constant,scheme convection order steps)
all: $(call errors,constant.tsv,scheme convection order steps,$(call variants,series))

OPTIONS = $(settings) -s time.order=$(order) $(adaptive)
series  = $(call runs,adaptive,scheme convection order cfl)
all: $(call errors,adaptive.tsv,scheme convection order cfl,$(call variants,series))

chart = $(call figure,$1-$2-$(scheme).png,table --where scheme=$(scheme) -x dt -y $3 \
    -g order$(,)convection --slope $(shell echo $(orders) | tr ' ' ,) \
    --xlabel 'mean step' --ylabel '$2 error' --title '$(scheme)$(,) $1 steps',$1.tsv)
all: $(foreach scheme,$(scheme),$(foreach kind,constant adaptive, \
    $(call chart,$(kind),velocity,error_u) $(call chart,$(kind),pressure,error_p)))

# ---- The CFL limit ----

OPTIONS = $(settings) $(adaptive) -s flow.viscosity=0.001
series  = $(foreach cfl,$(courant),$(call attempt,limit_$(scheme)_$(convection)_$(cfl)))
all: $(call errors,limit.tsv,scheme convection cfl,$(foreach order,2,$(call variants,series)))
all: $(call figure,limit.png,table -x cfl -y error_u -g scheme$(,)convection --log \
    --xlabel 'Courant number' --ylabel 'velocity error' --title 'viscosity 0.001',limit.tsv)

# ---- Fields of degree 3 at the greatest deformation ----

OPTIONS =
all: $(foreach cells,2 4,$(foreach field,p speed,$(call figure,$(field)-$(cells).png, \
    field -f $(field) --size 560$(,)480,$(call runs,fields,cells))))
