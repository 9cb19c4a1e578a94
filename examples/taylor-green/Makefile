# The Taylor-Green vortex at Re 1600: resolutions, moving beside fixed, and periods of the motion.
# DNS=FILE lays a reference over the curves; its columns are time, energy and dissipation.
include ../../share/study.mk
include ../common/paper.mk

# Cells per edge, and periods of the mesh motion.
cells        = 8 16 $(call size,,32)
period       = fixed 20 4 2 1
period_cells = $(call size,8,16)

scheme = dual-splitting
degree = 3
nodes  = $(shell echo $$(($(cells) * ($(degree) + 1))))

CASE    = taylor-green
MESH    = $(periodic_box)
OPTIONS = -s time.scheme=$(scheme) -s space.degree=$(degree) -s output.interval=5 \
    -s constants.$(if $(filter fixed,$(period)),A=0,TG=$(period))

# The run and the energy's table for one word each of cells, degree and period.
flow   = $(call runs,tgv,cells degree period)
energy = $(call table,$(flow:.nc=.tsv),aledg-energy,$(flow))
label  = -l '$(nodes)^3 $(if $(filter fixed,$(period)),fixed,period $(period))'

by_resolution = $(foreach cells,$(cells),$(foreach period,fixed 20,$($1)))
by_period     = $(foreach cells,$(period_cells),$(foreach period,$(period),$($1)))

# $(call chart,STUDY,COLUMN,ITS NUMBER IN THE REFERENCE)
chart = $(call figure,$1-$2.png,table -x time -y $2 $(call by_$1,label) \
    $(if $(DNS),-l reference -r $(DNS) --reference-columns 1$(,)$3),$(call by_$1,energy))

results = $(call chart,$1,energy,2) $(call chart,$1,dissipation,3) $(call table,$1.tsv, \
    DNS=$(DNS) $(common)label.sh 'cells degree period' ./summary.sh,$(call by_$1,energy))

.PHONY: resolution period fields
all: resolution period fields
resolution: $(call results,resolution)
period: $(call results,period)
$(call results,resolution) $(call results,period): $(DNS)

# The paper draws 64^3 nodes of degree 7.
fields: $(foreach cells,$(call size,$(lastword $(cells)),8), \
    $(foreach degree,$(call size,$(degree),7),$(foreach period,20,$(foreach time,0 5 10 15 20, \
    $(call figure,speed-$(time).png,field -t $(time) --slice z=pi/4 --size 480$(,)420,$(flow))))))

# The benchmark against other codes: a quick run whose energy stays within 0.0066 of the spectral
# one up to t = 10. It runs anew each time, on two ranks unless RANKS is given.
bench_cells    = 6
bench_ranks    = $(if $(filter file,$(origin RANKS)),2,$(RANKS))
bench_settings = -s space.degree=9 -s time.scheme=auto -s time.accuracy=0.02 -s time.end=10 \
    -s output.interval=5

.PHONY: bench bench-settings clean-bench
bench: clean-bench
	$(foreach cells,$(bench_cells),$(MESH)) >bench.nc.mesh
	$(MPIRUN) -n $(bench_ranks) aledg-run $(CASE) bench.nc.mesh $(bench_settings) -o bench.nc
	@rm -f bench.nc.mesh
bench-settings:
	@echo $(bench_cells) $(bench_settings)
clean: clean-bench
clean-bench:
	@rm -f bench.nc bench.nc.*
