#!/bin/bash
# The tools that read a run, on runs of the solver.
. "$(dirname "$0")/harness.sh"

set_up() {
    local n
    for n in 4 8; do
        aledg-mesh box -n $n,$n --lower -0.5 --upper 0.5 |
            aledg-run vortex -q -s time.dt=0.002 -s time.end=0.2 -s output.interval=0.1 \
                -s constants.TG=1 -s 'probe a.point=0.1,0.2' -o vortex-$n.nc
    done
    aledg-mesh box -n 2,2,2 --lower -pi --upper pi --periodic x,y,z |
        aledg-run taylor-green -q -s space.degree=7 -s time.dt=0.01 -s time.end=0.04 \
            -s constants.TG=1 -o cube.nc
}

# The vortex at t = 0.2 has decayed by exp(-4 nu pi^2 t).
DECAY=0.8208687174

test_errors_fall_at_the_order_of_the_degree() {
    aledg-err "$COMMON"/vortex-{4,8}.nc >table
    assert_equal "$(table_cell order_u 1 table)" nan
    assert_that 'a > 3 && a < 4.6' "$(table_last order_u table)"
    assert_equal "$(table_last dofs table)" $((64 * (2 * 16 + 9)))
    assert_close "$(table_last dt table)" 0.002 1e-12
    assert_error 1 'no [exact]' aledg-err "$COMMON/cube.nc"
}

test_taylor_green_starts_with_its_energy_and_decay() {
    aledg-energy "$COMMON/cube.nc" >table
    assert_equal "$(table_rows table)" 5
    assert_close "$(table_cell energy 1 table)" 0.125 1e-5
    assert_close "$(table_cell viscous 1 table)" 4.6875e-4 1e-3
    assert_equal "$(aledg-log "$COMMON/cube.nc" | table_column step | xargs)" '1 2 3 4'
}

test_the_spectrum_adds_up_to_the_energy() {
    aledg-energy --spectrum -n 32 "$COMMON/cube.nc" >table
    assert_close "$(table_column E table | awk '{ s += $1 } END { printf "%.12g", s }')" \
        "$(aledg-energy "$COMMON/cube.nc" | table_last energy)" 1e-4
    assert_close "$(table_cell E 3 table)" 0.125 1e-3 # |k| = sqrt(3) lies in shell 2
    assert_error 1 periodic aledg-energy --spectrum "$COMMON/vortex-4.nc"
}

test_probes_of_frames_give_the_exact_flow() {
    aledg-probe "$COMMON/vortex-8.nc" --point 0.1,0.2 --line 0,0.25:3,0.25 -n 2 -t 0.2 >table
    assert_close "$(table_cell u 2 table)" -$DECAY 2e-3
    assert_equal "$(table_cell u 3 table)" nan
    assert_error 1 'is 3D' aledg-probe "$COMMON/cube.nc" --point 0,0
    assert_error 1 'from 0 to 0.2' aledg-probe "$COMMON/vortex-8.nc" --point 0,0 -t 5
}

test_the_solver_probes_each_step_as_the_tool_does_a_frame() {
    aledg-probe "$COMMON/vortex-8.nc" >steps
    aledg-probe "$COMMON/vortex-8.nc" --point 0.1,0.2 >frames
    assert_equal "$(table_rows steps)" 100
    assert_close "$(table_last v steps)" "$(table_last v frames)" 1e-10
    assert_close "$(table_last p steps)" "$(table_last p frames)" 1e-10
}

test_the_force_of_a_shear_flow() {
    printf '%s\n' '[flow]' 'viscosity = 0.5' 'density = 3' '[exact]' 'u = 2*y' '[boundary *]' \
        'type = velocity' 'values = exact' '[time]' 'dt = 0.01' 'end = 0.02' >shear.ini
    aledg-mesh box -n 2,2 | aledg-run shear.ini -q -o run.nc
    aledg-force run.nc -b ymax >table
    assert_close "$(table_last fx_viscous table)" -3 1e-6
    assert_close "$(table_last tz table)" 3 1e-6
    assert_error 1 "has 'xmin', 'xmax'" aledg-force run.nc -b lid
}

test_vtk_interpolates_the_run_inside_curved_cells() {
    local run
    for run in vortex-4 cube; do
        aledg-vtk "$COMMON/$run.nc" -o "<$run> & \"it's\".pvd"
        /usr/bin/python3 "$ROOT/tests/tools/check_vtk.py" "$COMMON/$run.nc" "<$run> & \"it's\".pvd"
    done
}

test_fields_are_drawn_and_a_gif_has_every_frame() {
    aledg-plot field "$COMMON/cube.nc" -f vorticity --slice x=1 -o slice.svg
    assert_contains slice.svg 'vorticity, x = 1, t = 0.04'
    aledg-plot field "$COMMON/vortex-4.nc" -f p --size 300,200 -w 0,0.4,0,0.4 -o film.gif
    assert_equal "$(grep -aoP '\x00\x21\xf9\x04' film.gif | wc -l)" 3
    assert_error 1 'in the window' aledg-plot field "$COMMON/vortex-4.nc" -w 5,6,5,6 -o a.png
}

# The vortex has u^2 + v^2 = DECAY^2 (sin(2 pi x)^2 + sin(2 pi y)^2), so this formula is 5.
test_a_field_may_be_a_formula_and_have_streamlines() {
    local ends
    aledg-plot field "$COMMON/vortex-8.nc" --format txt \
        -f "25*t + speed^2/$DECAY^2 - sin(2*pi*x)^2 - sin(2*pi*y)^2" >text
    read -ra ends < <(grep -F '%@ ' text)
    assert_near "${ends[0]}" 5 0.01
    assert_near "${ends[2]}" 5 0.01
    assert_error 2 "unknown name 'sped'; did you mean 'speed'" aledg-plot field "$COMMON/vortex-8.nc" -f 2*sped -o a.png
    aledg-plot field "$COMMON/cube.nc" --slice z=0 --streamlines --size 400,300 -o lines.svg
    aledg-plot field "$COMMON/cube.nc" --slice z=0 --no-edges --size 400,300 -o plain.svg
    assert_that 'a > b + 1000' "$(grep -o ' L' lines.svg | wc -l)" "$(grep -o ' L' plain.svg | wc -l)"
    assert_error 2 'text cannot show' aledg-plot field "$COMMON/cube.nc" --streamlines -o a.txt
}

test_a_compressed_copy_gives_the_same_tables() {
    local tool
    nccopy -k netCDF-4 -d 1 "$COMMON/vortex-4.nc" copy.nc
    for tool in err energy log probe; do
        aledg-$tool <copy.nc >copied
        aledg-$tool <"$COMMON/vortex-4.nc" | cmp - copied
    done
}

test_a_run_that_is_cut_short_says_so() {
    head -c -10 "$COMMON/vortex-4.nc" >cut.nc
    assert_status 0 aledg-log cut.nc
    assert_contains stderr unfinished
    assert_equal "$(table_last step stdout)" 99
}

run_tests "$@"
