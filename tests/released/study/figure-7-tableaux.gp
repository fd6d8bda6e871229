# To redraw, in this folder: gnuplot figure-7-tableaux.gp > figure-7-tableaux.svg
set encoding utf8
set terminal svg size 620,470 dynamic noenhanced font 'sans-serif,12' background 'white'
set datafile separator ','
set border 3 linecolor rgb '#555555'
set tics nomirror
set grid linetype 1 linewidth 0.5 linecolor rgb '#dddddd'
set linetype 1 linecolor rgb '#0072B2' linewidth 2 pointtype 5 pointsize 0.6
set linetype 2 linecolor rgb '#D55E00' linewidth 2 pointtype 7 pointsize 0.6
set linetype 3 linecolor rgb '#009E73' linewidth 2 pointtype 9 pointsize 0.6
set linetype 4 linecolor rgb '#CC79A7' linewidth 2 pointtype 11 pointsize 0.6
set linetype 5 linecolor rgb '#E69F00' linewidth 2 pointtype 13 pointsize 0.6
set linetype 6 linecolor rgb '#56B4E9' linewidth 2 pointtype 15 pointsize 0.6
set linetype 7 linecolor rgb '#000000' linewidth 2 pointtype 5 pointsize 0.6
set linetype cycle 7
set xlabel "step h"
set logscale x
set format x '%g'
set ylabel "relative error"
set logscale y
set format y '1e%T'
set key below Left reverse samplen 2.5 font ',11'
set rmargin 4
set xlabel offset 0,1.1
set xtics offset 0,0.3
# A logarithmic axis has no 0, so all under 1e-18 is drawn there.
shown(y) = y > 1e-18 ? y : 1e-18
x(series) = strcol(1) eq series ? column(2) : NaN
y(series, n) = strcol(1) eq series ? shown(column(n)) : NaN
set format x '1e%T'
set xrange [5e-6:0.2]
set yrange [1e-17:*]
set key font ',10'
plot 'figure-7-tableaux.csv' skip 1 using (x("classical order 5")):(y("classical order 5", 3)) with lines dashtype (5,4) linewidth 1.3 linetype 1 title '', \
    'figure-7-tableaux.csv' skip 1 using (x("6 stages (best): slope 0.00")):(y("6 stages (best): slope 0.00", 3)) with lines linetype 1 title "6 stages (best): slope 0.00", \
    'figure-7-tableaux.csv' skip 1 using (x("6 stages (refined): slope 5.00")):(y("6 stages (refined): slope 5.00", 3)) with lines linetype 2 title "6 stages (refined): slope 5.00", \
    'figure-7-tableaux.csv' skip 1 using (x("bend of 6 stages (refined)")):(y("bend of 6 stages (refined)", 3)) with points pointtype 2 pointsize 1.2 linetype 2 title '', \
    'figure-7-tableaux.csv' skip 1 using (x("classical order 4")):(y("classical order 4", 3)) with lines dashtype (5,4) linewidth 1.3 linetype 3 title '', \
    'figure-7-tableaux.csv' skip 1 using (x("4 stages: slope 0.01")):(y("4 stages: slope 0.01", 3)) with lines linetype 3 title "4 stages: slope 0.01", \
    'figure-7-tableaux.csv' skip 1 using (x("classical order 3")):(y("classical order 3", 3)) with lines dashtype (5,4) linewidth 1.3 linetype 4 title '', \
    'figure-7-tableaux.csv' skip 1 using (x("3 stages: slope 0.10")):(y("3 stages: slope 0.10", 3)) with lines linetype 4 title "3 stages: slope 0.10", \
    keyentry with lines dashtype (5,4) linewidth 1.3 linetype 7 title "classical", \
    keyentry with points pointtype 6 pointsize 1.2 linetype 7 title "bent by training bias", \
    keyentry with points pointtype 2 pointsize 1.2 linetype 7 title "bent by rounding"
