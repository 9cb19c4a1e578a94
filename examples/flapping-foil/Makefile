# A foil that heaves and pitches in a stream.
ROOT ?= ../..
include $(ROOT)/share/study.mk $(ROOT)/examples/common/figures.mk

CASE = foil.ini
MESH = foil.nc
flow := $(call run,foil)

forces    = table -x time -y fx,fy,tz --xrange 0.1,10 --yrange -1.5,1.5 --size 800,400
animation = field -f vorticity --range -8,8 --window -1,3.5,-1.4,1.4 --size 600,400

all: $(call table,check.tsv,aledg-run --check,$(CASE) $(MESH)) \
    $(call figure,forces.png,$(forces),$(call table,forces.tsv,aledg-force -b inner,$(flow))) \
    $(call figure,vorticity.gif,$(animation),$(flow))

# A ring, graded and set a little off centre, goes through Joukowski's map z + 1/z. The result is
# scaled to a chord of 1, with the quarter chord at the origin.
grade = 1.14*28^(sqrt(x^2+y^2)-1)/sqrt(x^2+y^2)
mesher = aledg-mesh annulus -n 16,32 --radii 1,2 | aledg-mesh map -x 'x*$(grade)-0.06' -y 'y*$(grade)' | \
    aledg-mesh map -x '(x+x/(x^2+y^2)+2.033)/4.039-1/4' -y '(y-y/(x^2+y^2))/4.039'
foil.nc:
	$(mesher) -o $@

clean:
	rm -f foil.nc
