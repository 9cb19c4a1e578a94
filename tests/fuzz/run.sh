#!/bin/bash
# run.sh SECONDS PROGRAM...: fuzzes each reader in turn. Its corpus, its log and any input that made
# it fail stay in the folder PROGRAM.work.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

seed_gmsh() {
    local format dimension
    cat >square.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
END
    cat square.geo - >2.geo <<'END'
Periodic Curve{2} = {4} Translate{1, 0, 0};
Physical Surface(1) = {1}; Physical Curve("wall") = {1, 3};
END
    cat square.geo - >3.geo <<'END'
Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;}
Physical Volume(1) = {1}; Physical Surface("floor") = {1};
END
    for format in msh22 msh40 msh41; do
        for dimension in 2 3; do
            local mesh=(gmsh "-$dimension" "$dimension.geo" -format "$format" -v 0)
            "${mesh[@]}" -o "corpus/$format-$dimension.msh"
            [[ $format == msh40 ]] || "${mesh[@]}" -order 2 -bin -o "corpus/$format-$dimension-binary.msh"
        done
    done
}

seed_exodus() {
    # shellcheck source=../tools/exodus.bash
    . "$root/tests/tools/exodus.bash"
    local type
    for type in TRI6 SHELL8 TETRA4 TETRA10 WEDGE15 WEDGE18 HEX8 HEX20 HEX27; do
        one_element $type 3 | ncgen -o corpus/$type.exo
    done
    for type in 1 2 5; do two_squares | ncgen -k $type -o corpus/squares-$type.exo; done
}

seed_split() {
    local shape order
    for shape in 0 1 2 3 4; do
        for order in 0 1; do
            printf '%b' "\\$shape\\$order\\0\\0\\1\\0\\0\\0" >corpus/$shape-$order
            printf '\020\040\0\0\6\0\010\0%.0s' 1 2 | cat corpus/$shape-$order - >corpus/$shape-$order-moved
        done
    done
}

seed_mend() { seed_split; }

seed_case() {
    find "$root/share" "$root/tests" -name '*.ini' -exec cp -ft corpus {} +
    printf '%s\n' '[table Q]' file=q smooth=2 periodic=yes '[flow]' 'viscosity=Q(1)' 'fx=Q(t)*Q(y)' \
        '[time]' end=1 >corpus/table
    iconv -t UTF-16 "$root/share/cases/vortex.ini" >corpus/utf-16
}

seed_table() {
    printf '# file\ttime\terror\na b.nc\t0.5\t1e-3\nc\\t.nc\t1\tnan\n' >corpus/tabs
    printf '# note\r\ntime energy\r\n0 1d-3\r\n\r\n1 -\r\n' >corpus/spaces
    printf 'sep=;\nPump 3;;\n;;\nt;"Q\n(l)";\ns;m/s;\n0;1.234,5;\n0,5;n/a;\n#N/A;1 234;\nTotal;2;\n' >corpus/sheet
    printf '%s\n' t,Q 0,0 1,3 2,5 3,6 4,6 5,5 6,3 7,0 7.001,9 8,9 9,1e-3 10,0 >corpus/curve
    iconv -t UTF-16 corpus/tabs >corpus/utf-16
}

seed_netcdf() { cp "$root"/tests/data/*.nc* corpus; }

for program in "${@:2}"; do
    mkdir -p "$program.work/corpus"
    cd "$program.work"
    "seed_${program##*/}"
    "$program" -max_total_time="$1" -timeout=60 corpus >log 2>&1 || { tail -n 60 log; exit 1; }
    echo "${program##*/}: $(tail -n 1 log)"
done
