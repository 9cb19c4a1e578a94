# The cavity with a hot side and a cold one, at three Rayleigh numbers.
include ../../share/study.mk ../common/figures.mk

Ra = 1e4 1e6 1e7

CASE    = cavity.ini
MESH    = aledg-mesh box -n 10,10 | aledg-mesh map -x 'x - 0.7*sin(2*pi*x)/(2*pi)' \
                                                   -y 'y - 0.7*sin(2*pi*y)/(2*pi)'
OPTIONS = -s constants.Ra=$(Ra) -s time.steady=yes

flows := $(call runs,cavity,Ra)

picture = field -f T --no-edges --size 520,440

all: $(call table,nusselt.tsv,./nusselt.sh,$(flows)) \
     $(call figure,temperature.png,$(picture),$(filter %1e6.nc,$(flows)))
