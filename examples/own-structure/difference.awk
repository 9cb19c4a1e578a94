# The largest dx of two tables with the same times, and their largest difference.
FNR == 1 {
    sub(/^# /, "")
    for (i = 1; i <= NF; i++) if ($i == "dx") dx = i
    next
}
{ step = sprintf("%.6f", $1) }
NR == FNR { first[step] = $dx; next }
{
    if ($dx^2 > largest^2) largest = $dx
    if (($dx - first[step])^2 > gap^2) gap = $dx - first[step]
}
END { print "amplitude\t" sqrt(largest^2) "\ndifference\t" sqrt(gap^2) }
