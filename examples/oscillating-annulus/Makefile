include ../../share/study.mk

CASE    = shaken.ini
MESH    = aledg-mesh annulus -n 3,8 --radii 1,$(word 1,$(subst -, ,$(row)))
OPTIONS = -s constants.S=$(word 2,$(subst -, ,$(row)))
row     = 2-100 2-10 4-1
SHAKEN := $(call runs,ratio-S,row)

CASE    = light.ini
MESH    = aledg-mesh annulus -n 3,8 --radii 1,2
OPTIONS =
LIGHT  := $(call run,light)

HARMONIC = awk -v period=1 -f ../fourier.awk

all: coefficients.tsv amplitude.tsv light.png

# The force is pi A w^2 (Ca sin(w t) - Cv cos(w t)).
coefficients.tsv: $(SHAKEN)
	{ printf '# run\tCa\tCv\n'; for run in $^; do aledg-force $$run -b inner | $(HARMONIC) column=fx | \
	    awk -v run=$$run '{ unit = 0.004 * atan2(0, -1)^3; print run "\t" $$2 / unit "\t" (-$$1 / unit) }'; \
	    done; } | tee $@

amplitude.tsv: $(LIGHT)
	{ printf '# cosine\tsine\n'; aledg-force $< -b inner | $(HARMONIC) column=dx; } | tee $@

light.png: $(LIGHT)
	aledg-force $< -b inner | aledg-plot table -x time -y dx --size 640,320 -o $@

clean:
	rm -f coefficients.tsv amplitude.tsv
