# The backward step, on a mesh that is graded along the channel.
include ../../share/study.mk ../common/figures.mk

CASE = step.ini
MESH = aledg-mesh box -n 40,4 --lower 0,-0.5 --upper 1,0.5 | aledg-mesh map -x '30*(0.4*x + 0.6*x^3)'

flow := $(call run,step)

bubbles = field -f u --streamlines --window 0,12,-0.5,0.5 --size 1100,230

all: $(call table,zeros.tsv,./zeros.sh,$(flow)) $(call figure,bubbles.png,$(bubbles),$(flow))
	@cat $<
