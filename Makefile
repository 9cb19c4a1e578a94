ARCH ?= native
BUILD ?= build
CFLAGS ?= -O2 -g1
PACKAGES = netcdf muparser inih fftw3
MPI_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags mpi-c))
ALL_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -march=$(ARCH) -ffp-contract=fast -fno-math-errno \
    -Wall -Wextra -Ilib $(MPI_CFLAGS) -isystem /usr/include/hypre \
    $(shell pkg-config --cflags $(PACKAGES)) $(CFLAGS)
LIBS = -Wl,--as-needed -lmetis -lHYPRE $(shell pkg-config --libs $(PACKAGES) mpi-c) -lm

OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/*/*.c))
TOOLS = $(patsubst src/%.c,bin/%,$(wildcard src/aledg-*.c))
TOOL_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(filter-out src/aledg-%,$(wildcard src/*.c)))

all: $(TOOLS) $(BUILD)/libaledg.a

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libaledg.a: $(OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

bin/%: $(BUILD)/src/%.o $(TOOL_OBJECTS) $(BUILD)/libaledg.a
	$(CC) $(CFLAGS) $^ $(LIBS) -o $@

$(BUILD)/tests/%: $(BUILD)/tests/%.o $(BUILD)/libaledg.a
	$(CC) $(CFLAGS) $^ $(LIBS) -lcmocka -o $@

.SECONDARY:
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
