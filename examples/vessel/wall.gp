# gnuplot -c wall.gp TABLE: the wall from above, with the means in a table of aledg-surface.
set terminal pngcairo size 1000,340
set multiplot layout 1,2
set size ratio -1
set xlabel 'x (cm)'
set ylabel 'y (cm)'
set xrange [-1.3:1.9]
set yrange [-0.5:1.7]
unset key
set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')
rows = "< sed '1s/^# //' " . ARG1

set title 'mean wall shear stress (dyn/cm^2)'
plot rows using 'x':'y':(1.06*column('mean_shear')) with points pointtype 7 pointsize 1.2 palette
set title 'oscillatory shear index'
set cbrange [0:0.5]
plot rows using 'x':'y':'osi' with points pointtype 7 pointsize 1.2 palette
