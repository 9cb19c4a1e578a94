ROOT ?= ../..
include $(ROOT)/share/study.mk

CASE = foil.ini
MESH = foil.nc
RUN := $(call run,foil)

all: check.tsv forces.png vorticity.gif

# A ring, graded and set a little off centre, goes through Joukowski's map z + 1/z. The result is
# scaled to a chord of 1, with the quarter chord at the origin.
GRADE = 1.14*28^(sqrt(x^2+y^2)-1)/sqrt(x^2+y^2)
foil.nc:
	aledg-mesh annulus -n 16,32 --radii 1,2 | aledg-mesh map -x 'x*$(GRADE)-0.06' -y 'y*$(GRADE)' | \
	    aledg-mesh map -x '(x+x/(x^2+y^2)+2.033)/4.039-1/4' -y '(y-y/(x^2+y^2))/4.039' -o $@

check.tsv: $(CASE) $(MESH)
	aledg-run --check $^ | tee $@

forces.png: $(RUN)
	aledg-force $< -b inner | awk 'NR == 1 || $$1 > 0.1' | aledg-plot table -x time -y fx,fy,tz --size 640,360 -o $@

vorticity.gif: $(RUN)
	aledg-plot field $< -f vorticity --range -8,8 --window -1,3.5,-1.4,1.4 --size 440,280 -o $@

clean:
	rm -f foil.nc check.tsv
