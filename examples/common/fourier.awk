# Prints a and b of the first harmonic, a cos(w t) + b sin(w t), of a table's column over its last
# period:  awk -v column=fx -v period=1 -f fourier.awk
NR == 1 {
    sub(/^# /, "")
    for (i = 1; i <= NF; i++) if ($i == column) at = i
    next
}
{ time[++rows] = $1; value[rows] = $at }
END {
    w = 8 * atan2(1, 1) / period
    start = time[rows] - period
    for (i = rows; i > 1 && time[i] > start; i--) {
        t = time[i - 1] > start ? time[i - 1] : start
        f = value[i] + (value[i - 1] - value[i]) * (time[i] - t) / (time[i] - time[i - 1])
        a += (f * cos(w * t) + value[i] * cos(w * time[i])) * (time[i] - t) / period
        b += (f * sin(w * t) + value[i] * sin(w * time[i])) * (time[i] - t) / period
    }
    printf "%.10g\t%.10g\n", a, b
}
