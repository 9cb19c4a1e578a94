# make fuzz [READERS='gmsh case'] [FUZZ_SECONDS=600]: libFuzzer on the readers, under the address
# and undefined-behaviour sanitizers. A part of the top Makefile; it needs clang.

READERS ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 600
FUZZERS = $(addprefix $(BUILD)/tests/fuzz/,$(READERS))
FUZZED = $(BUILD)/libreaders.a
.PHONY: fuzz fuzz-in-build

fuzz:
	@$(MAKE) fuzz-in-build BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
	    -fsanitize-coverage-ignorelist=tests/fuzz/unguided.txt'

fuzz-in-build: $(FUZZERS)
	@tests/fuzz/run.sh $(FUZZ_SECONDS) $(abspath $^)

$(FUZZED): $(call objects,lib/base/*.c lib/mesh/*.c lib/case/*.c lib/file/*.c)
	$(call say,AR,$@)rm -f $@ && $(AR) rcs $@ $^

$(FUZZERS): %: %.o $(FUZZED)
	$(call say,LD,$@)$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@
