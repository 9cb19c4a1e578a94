# Means and fluctuations of a turbulent channel. DNS=FILE lays Moser, Kim and Mansour's over them,
# from their chan180.means; chan180.reystress must lie beside it.
include ../../share/study.mk
include ../common/figures.mk

CASE = channel.ini
MESH = aledg-mesh box -n 8,8,8 --lower 0,-1,0 --upper '2*pi,1,pi' --periodic x,z | \
    aledg-mesh map -y 'tanh(1.6*y)/tanh(1.6)'

flow    := $(call run,channel)
mean    := $(call table,mean.nc,aledg-mean,$(flow))
profile := $(call table,profile.tsv,./wall-units.sh,$(mean))
dns     := $(if $(DNS),$(call table,dns.tsv,./reference.sh,$(DNS) $(basename $(DNS)).reystress))

# $(call chart,FILE,COLUMNS,OPTIONS). Each curve of the reference needs a table of its own.
pick   = $(call table,dns-$1.tsv,./column.sh $1,$(dns))
picked = $(if $(dns),$(foreach column,$1,$(call pick,$(column))))
chart  = $(call figure,$1,table -x y_plus --xlabel y+ --style lines --size 640$(,)440 $3 \
    $(foreach column,$2,-y $(column) -l $(column)) \
    $(if $(dns),$(foreach column,$2,-r $(call pick,$(column)) -l 'DNS $(column)')), \
    $(profile))$(eval $1: $(call picked,$2))

all: $(call table,summary.tsv,./summary.sh,$(profile) $(dns)) \
    $(call chart,velocity.png,u,--logx --xrange 1$(,)200 --ylabel u+) \
    $(call chart,fluctuations.png,u_rms v_rms w_rms minus_uv,--ylabel 'wall units')
	@cat $<
