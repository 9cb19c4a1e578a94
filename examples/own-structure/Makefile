# A program that moves a boundary through aledg.h, beside the same structure as a [body].
ROOT ?= ../..
BUILD ?= $(ROOT)/build
include $(ROOT)/share/study.mk $(ROOT)/examples/common/figures.mk

MPI_FLAGS ?= $(shell pkg-config --cflags --libs mpi-c)
CASE = built-in.ini
MESH = ring.nc
built_in := $(call table,built-in.tsv,aledg-force -b inner,$(call run,built-in))

all: $(call table,difference.tsv,awk -f difference.awk,motion.tsv $(built_in)) \
    $(call figure,speed.gif,field --size 480$(,)400,driven.nc)

# With aledg installed, this is all it takes:  cc spring.c $(pkg-config --cflags --libs aledg) -lm
spring: spring.c
	ln -sf $(firstword $(wildcard $(BUILD)/libaledg.so.*)) libaledg.so.0
	$(CC) $(CFLAGS) $< -I$(ROOT)/lib libaledg.so.0 -Wl,-rpath,'$$ORIGIN' \
	    $(MPI_FLAGS) $(LDFLAGS) -lm -o $@

ring.nc:
	aledg-mesh annulus -n 3,8 --radii 1,2 -o $@

motion.tsv driven.nc &: spring driven.ini ring.nc
	./spring driven.ini ring.nc driven.nc >motion.tsv

clean:
	rm -f spring libaledg.so.0 ring.nc driven.nc motion.tsv
