# A blob of dye, stirred by a rod for ten turns.
include ../../share/study.mk ../common/figures.mk

CASE = dye.ini
MESH = aledg-mesh annulus -n 8,32 --radii 0.25,1
flow := $(call run,dye)

animation = field -f dye --range 0,1 --no-edges --size 420,360

all: $(call figure,dye.gif,$(animation),$(flow))
