include ../../share/study.mk

Ur = 4 5 6 7

CASE    = spring.ini
MESH    = aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -8,-8 --upper 24,8 -n 12 \
    --wall-size 0.12 --growth 1.5 --wake-length 6 --wake-size 1
OPTIONS = -s constants.Ur=$(Ur)
RUNS := $(call runs,Ur,Ur)

all: amplitudes.tsv vorticity.gif

# Half the range of the last 15 units of time.
amplitudes.tsv: $(RUNS)
	{ printf '# run\tamplitude\n'; for run in $^; do aledg-force $$run -b cylinder | awk -v run=$$run ' \
	    NR == 1 { for (i = 2; i <= NF; i++) if ($$i == "dy") dy = i - 1; next } \
	    $$1 > 65 { if ($$dy > high) high = $$dy; if ($$dy < low) low = $$dy } \
	    END { print run "\t" (high - low) / 2 }'; done; } | tee $@

vorticity.gif: $(word 2,$(RUNS))
	aledg-plot field $< -f vorticity --range -3,3 --window -2,10,-3,3 --no-edges --size 420,230 -o $@

clean:
	rm -f amplitudes.tsv
