# A cylinder inside a fixed one: shaken as prescribed, and free on a spring.
include ../../share/study.mk ../common/figures.mk

# The ratio of the radii, and the Stokes number.
row = 2-100 2-10 4-1

CASE    = shaken.ini
MESH    = aledg-mesh annulus -n 3,8 --radii 1,$(word 1,$(subst -, ,$(row)))
OPTIONS = -s constants.S=$(word 2,$(subst -, ,$(row)))
all: $(call table,coefficients.tsv,./coefficients.sh,$(call runs,shaken,row))

CASE    = light.ini
MESH    = aledg-mesh annulus -n 3,8 --radii 1,2
OPTIONS =
motion := $(call table,motion.tsv,aledg-force -b inner,$(call run,light))

all: $(call table,amplitude.tsv,awk -v column=dx -v period=1 -f ../common/fourier.awk,$(motion)) \
    $(call figure,light.png,table -x time -y dx --size 640$(,)320,$(motion))
