# A channel whose wall rises and sinks.
include ../../share/study.mk ../common/figures.mk

CASE = channel.ini
MESH = aledg-mesh box -n 84,6 --lower -10,0 --upper 18,1
flow := $(call run,channel)

animation = field -f vorticity --range -15,15 --window 3,14,0,1 --no-edges --size 900,200

all: $(call table,outflow.tsv,./outflow.sh,$(flow)) $(call figure,vorticity.gif,$(animation),$(flow))
