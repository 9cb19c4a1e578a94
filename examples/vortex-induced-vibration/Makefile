# A cylinder on a spring in a stream, at four reduced velocities.
include ../../share/study.mk ../common/figures.mk

Ur = 4 5 6 7

mesher = aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -8,-8 --upper 24,8 -n 12 \
    --wall-size 0.12 --growth 1.5 --wake-length 6 --wake-size 1

CASE    = spring.ini
MESH    = $(mesher)
OPTIONS = -s constants.Ur=$(Ur)
flows := $(call runs,Ur,Ur)

all: $(call table,amplitudes.tsv,./amplitudes.sh,$(flows))

# The animation goes on from the first of those runs, with frames.
NEEDS     = $(firstword $(flows))
OPTIONS   = -s constants.Ur=$(firstword $(Ur)) --from $(NEEDS) -s time.end=90 -s output.interval=0.4
animation = field -f vorticity --range -3,3 --window -2,10,-3,3 --no-edges --size 560,300

all: $(call figure,vorticity.gif,$(animation),$(call run,animation))
