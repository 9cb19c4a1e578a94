# The cavity with a hot side and a cold one, at three Rayleigh numbers.
include ../../share/study.mk ../common/figures.mk

Ra = 1e4 1e6 1e7

CASE    = cavity.ini
MESH    = aledg-mesh box -n 10,10 | aledg-mesh map -x 'x - 0.7*sin(2*pi*x)/(2*pi)' \
                                                   -y 'y - 0.7*sin(2*pi*y)/(2*pi)'
OPTIONS = -s constants.Ra=$(Ra)

all: $(call table,nusselt.tsv,./nusselt.sh,$(call runs,cavity,Ra)) \
     $(call figure,temperature.png,field -f T --no-edges --size 520$(,)440,$(call run,cavity,Ra=1e6))
