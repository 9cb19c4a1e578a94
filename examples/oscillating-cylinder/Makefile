# A cylinder that oscillates in fluid at rest.
include ../../share/study.mk ../common/figures.mk

CASE = cylinder.ini
MESH = aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -25 --upper 25 -n 16 \
    --wall-size 0.1 --growth 1.5 --wake-length 0
flow := $(call run,cylinder)

animation = field -f vorticity --range -5,5 --window -3,3,-1.6,1.6 --no-edges --size 600,340

all: $(call table,coefficients.tsv,./coefficients.sh,$(flow)) \
    $(call figure,vorticity.gif,$(animation),$(flow))
