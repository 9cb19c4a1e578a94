# A uniform flow must stay uniform on a moving mesh: the geometric conservation law.
include ../../share/study.mk
include ../common/paper.mk

dimension  = 2 3
coupling   = weak strong
convection = explicit implicit
order      = 1 2 3

cells = $(if $(filter 2,$(dimension)),8,$(call size,4,8))
end   = $(if $(filter 2,$(dimension)),10,$(call size,1,10))

CASE    = free-stream-$(dimension)d
MESH    = $(if $(filter 2,$(dimension)),$(square),$(cube))
OPTIONS = -s time.scheme=$(scheme) -s time.convection=$(convection) -s time.order=$(order) \
    -s space.coupling=$(coupling) -s time.cfl=0.25 -s time.end=$(end) -s solver.tolerance=1e-14

varied  = dimension coupling scheme convection order
streams := $(foreach dimension,$(dimension),$(foreach scheme,$(scheme), \
    $(foreach convection,$(convections),$(call runs,stream,$(varied)))))

all: $(call errors,errors.tsv,$(varied),$(streams))
all: $(call figure,errors.png,table -x error_u -y error_p -g dimension$(,)coupling --log \
    --style points --xrange 1e-16$(,)1e-12 --yrange 1e-15$(,)1e-10 \
    --xlabel 'velocity error' --ylabel 'pressure error' --title 'Free stream: all runs',errors.tsv)
