"""Usage: check_xarray.py RUN WRITTEN

Checks what xarray makes of a run of the body in tests/data/release-1 with that many frames written.
"""

import sys

import numpy as np
import xarray as xr

run, written = xr.open_dataset(sys.argv[1]), int(sys.argv[2])
assert {"time", "position", "axis"} <= set(run.velocity.coords) and "time" in run.pressure.coords
assert "step_time" in run.energy.coords and "step_time" in run["load"].coords
for name in ("time", "position", "velocity", "pressure"):
    assert np.isfinite(run[name][:written]).all(), name
    assert np.isnan(run[name][written:]).all(), name

# The flow starts at rest on a ring between the radii 1 and 2, and a true 0 is not taken for a gap.
assert (run.velocity[0] == 0).all()
radius = np.hypot(run.position[0].sel(axis="x"), run.position[0].sel(axis="y"))
np.testing.assert_allclose([radius.min(), radius.max()], [1, 2], rtol=1e-12)

# The body is pushed along x, and the fluid holds it back.
last = run.isel(step=-1)
assert last.body_state.sel(body="inner", body_component="vx") > 0
assert last.body_state.sel(body="inner", body_component="vy") == 0
assert (last["load"].sel(surface="inner", load_component="fx", load_part=["pressure"]) < 0).all()
assert last.probe_value.sel(probe="gap", probe_component="w") == 0
