ROOT ?= ../..
BUILD ?= $(ROOT)/build
include $(ROOT)/share/study.mk

CASE = built-in.ini
MESH = ring.nc
BUILT_IN := $(call run,built-in)

all: difference.tsv speed.gif

# With aledg installed, this is all it takes:  cc spring.c $(pkg-config --cflags --libs aledg) -lm
spring: spring.c
	ln -sf $(firstword $(wildcard $(BUILD)/libaledg.so.*)) libaledg.so.0
	$(CC) $(CFLAGS) $< -I$(ROOT)/lib libaledg.so.0 -Wl,-rpath,'$$ORIGIN' \
	    $(shell pkg-config --cflags --libs mpi-c) $(LDFLAGS) -lm -o $@

ring.nc:
	aledg-mesh annulus -n 3,8 --radii 1,2 -o $@

motion.tsv: spring driven.ini ring.nc
	./spring driven.ini ring.nc driven.nc >$@

difference.tsv: motion.tsv $(BUILT_IN)
	aledg-force $(BUILT_IN) -b inner | awk -f difference.awk motion.tsv - | tee $@

speed.gif: motion.tsv
	aledg-plot field driven.nc --size 360,300 -o $@

clean:
	rm -f spring libaledg.so.0 ring.nc driven.nc motion.tsv difference.tsv
