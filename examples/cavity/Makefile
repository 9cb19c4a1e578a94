# The lid-driven cavity, on a mesh that is graded towards the walls.
include ../../share/study.mk ../common/figures.mk

cells = 10

CASE = cavity.ini
MESH = aledg-mesh box -n $(cells),$(cells) | aledg-mesh map -x '(1-cos(pi*x))/2' -y '(1-cos(pi*y))/2'

steady := $(call run,cavity)

centreline = aledg-probe --line 0.5,0:0.5,1 -n 10001
picture    = field -f vorticity --range -5,5 --size 560,480

all: $(call table,centreline.tsv,$(centreline),$(steady)) $(call figure,cavity.png,$(picture),$(steady))
	@awk 'NR > 1 && $$5 < u { u = $$5; y = $$3 } END { print "least u", u, "at y =", y }' $<
