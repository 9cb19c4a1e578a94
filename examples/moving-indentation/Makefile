include ../../share/study.mk

CASE = channel.ini
MESH = aledg-mesh box -n 84,6 --lower -10,0 --upper 18,1
RUN := $(call run,channel)

all: outflow.tsv vorticity.gif

# At a quarter of the period the wall rises fastest, and adds 10.5 depth pi / T to the inflow of 1.
outflow.tsv: $(RUN)
	aledg-probe $< --line 18,0,18,1 -n 401 | awk -F '\t' 'NR > 1 { n[$$1]++; q[$$1] += $$5 / 400 } \
	    END { print "# time\toutflow\texact"; pi = atan2(0, -1); \
	    for (t in q) print t "\t" q[t] "\t" 1 + 10.5 * 0.38 * pi / 27 * sin(2 * pi * t / 27) }' | sort -g >$@

vorticity.gif: $(RUN)
	aledg-plot field $< -f vorticity --range -15,15 --window 3,14,0,1 --no-edges --size 800,170 -o $@

clean:
	rm -f outflow.tsv
