#!/bin/bash
# The tools show the scalars that a run holds. Here they are written into a run from outside.
. "$(dirname "$0")/harness.sh"

# A moving mesh with T = 300 + t + x and q = x + 2 y, of which [exact] gives T too high by 3.
make_run() {
    aledg-mesh box -n 2,2 --lower -0.5 --upper 0.5 |
        aledg-run vortex -q -s time.end=0.1 -s time.dt=0.01 -o plain.nc
    cp plain.nc run.nc
    /usr/bin/python3 - <<'END'
import netCDF4
run = netCDF4.Dataset("run.nc", "a")
run.case += "\n[scalar T]\ndiffusivity = 1\n[scalar q]\ndiffusivity = 1\n[exact]\nT = 303 + t + x\n"
x, y = run["position"][:, :, 0], run["position"][:, :, 1]
for name, values in ("T", 300 + run["time"][:][:, None, None] + x), ("q", x + 2 * y), ("other", x):
    variable = run.createVariable(name, "f8", ("frame", "cell", "node"))
    variable[:] = values
    if name != "other":
        variable.registered = 1
run.close()
END
}

test_scalars_are_the_last_columns() {
    make_run
    aledg-probe run.nc -p 0.1,0.2 >values
    assert_equal "$(head -n 1 values | cut -f 8- | xargs)" "p T q"
    assert_near "$(table_last T values)" 300.2 1e-10
    assert_near "$(table_last q values)" 0.5 1e-10
    aledg-err plain.nc run.nc >errors
    assert_equal "$(head -n 1 errors | cut -f 10- | xargs)" "order_p error_T order_T"
    assert_equal "$(table_cell error_T 1 errors)" nan
    assert_close "$(table_last error_T errors)" "$(awk 'BEGIN { print 3 / 303.1 }')" 1e-4
}

test_scalars_are_fields_of_pictures_and_of_vtk() {
    make_run
    aledg-plot field run.nc -f T -o T.txt
    assert_contains T.txt "T, t = 0.1"
    assert_contains T.txt 300.
    aledg-plot field run.nc -f q -o q.txt
    assert_contains q.txt "q, t = 0.1"
    assert_status 2 aledg-plot field run.nc -f other -o other.txt
    assert_contains stderr "Q, T, q"
    aledg-vtk run.nc -o run.vtu
    assert_below "$(/usr/bin/python3 -c 'import meshio; m = meshio.read("run.vtu")
print(abs(m.point_data["q"].ravel() - m.points @ [1, 2, 0]).max())')" 1e-13
}

test_an_older_run_has_no_fluxes() {
    assert_status 1 aledg-flux "$ROOT/tests/data/run-1.nc" -b xmin
    assert_contains stderr "holds no fluxes"
}

run_tests "$@"
