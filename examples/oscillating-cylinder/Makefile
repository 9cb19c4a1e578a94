include ../../share/study.mk

CASE = cylinder.ini
MESH = aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -25 --upper 25 -n 16 \
    --wall-size 0.1 --growth 1.5 --wake-length 0
RUN := $(call run,cylinder)

all: coefficients.tsv vorticity.gif

# With v = -cos(w t), the first harmonic of -cd |v| v / 2 - ci (pi / 4) dv/dt is
# cd 4 / (3 pi) cos(w t) - ci (pi w / 4) sin(w t).
coefficients.tsv: $(RUN)
	aledg-force $< -b cylinder | awk -v column=fx -v period=5 -f ../fourier.awk | \
	    awk '{ pi = atan2(0, -1); print "# cd\tci"; print $$1 * 3 * pi / 4 "\t" (-$$2 * 10 / pi^2) }' | tee $@

vorticity.gif: $(RUN)
	aledg-plot field $< -f vorticity --range -5,5 --window -3,3,-1.6,1.6 --no-edges --size 420,240 -o $@

clean:
	rm -f coefficients.tsv
