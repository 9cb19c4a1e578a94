# Short cases at the default settings, each beside its known answer.
include ../../share/study.mk

# aledg refuses the U-tube.
cases = $(filter-out u-tube,$(basename $(wildcard *.ini)))

# A case's comment holds the command for its mesh, and its answers.
CASE = $(cases:=.ini)
MESH = $(shell sed -n 's/^. mesh: //p' $(CASE))
answers := $(call table,answers.tsv,./answers.sh,$(call runs,case,cases))

all: $(answers)
	@awk 'NR > 1 && !($$5 ~ /^-?[0-9]/ && $$5^2 <= 0.01^2) { print "over 1 %: " $$0; bad = 1 } \
	    END { exit bad }' $<
