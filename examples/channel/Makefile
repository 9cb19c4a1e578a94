# A channel at Re_tau 180. `make` runs its smooth start, and `make turbulent` goes on to t = 100.
ROOT ?= ../..
include $(ROOT)/share/study.mk $(ROOT)/examples/common/figures.mk

mesher = aledg-mesh box -n 8,8,8 --lower 0,-1,0 --upper '2*pi,1,pi' --periodic x,z | \
    aledg-mesh map -y 'sin(pi*y/2)'

CASE    = channel.ini
MESH    = $(mesher)
OPTIONS = -s time.end=$(end) -s output.interval=10

smooth := $(foreach end,6,$(call runs,end,end))
rough  := $(foreach end,100,$(call runs,end,end))

history = table -x time -y enstrophy --size 720,400

all: $(call table,energy.tsv,aledg-energy,$(smooth))
	@sed -n '1p; $$p' $<

.PHONY: turbulent
turbulent: $(call figure,enstrophy.png,$(history),$(call table,turbulent.tsv,aledg-energy,$(rough)))
