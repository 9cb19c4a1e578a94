# Pictures, for the examples. They include it after study.mk.

common := $(dir $(lastword $(MAKEFILE_LIST)))

# $(call figure,FILE,ARGUMENTS,INPUTS): a picture by aledg-plot. Write a comma as $(,).
figure = $(call table,$1,aledg-plot $2 --format $(subst .,,$(suffix $1)),$3)
, := ,

# `make pictures` renews those that the README shows.
.PHONY: pictures
pictures: all
	cp $(notdir $(wildcard pictures/*)) pictures
