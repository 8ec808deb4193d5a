"""The generic turbine is a fair stand-in for real ones."""

import numpy as np
import pytest
from shared_data import shared
from wind_cases import net_energy, scattered, wind_inputs

from windgrove.solver.energy.turbine import generic_turbine


@pytest.mark.parametrize(("rated", "rotor"), [(10, 198), (15, 240)])
def test_generic_turbine_is_near_the_reference_turbines(tmp_path, rated, rotor):
    real = wind_inputs(tmp_path, TURBINE=shared(f"data/borssele/turbine_{rated}mw.csv"), ROTOR_DIAMETER=rotor)
    generic = wind_inputs(tmp_path, TURBINE=None, RATED_POWER=rated, ROTOR_DIAMETER=rotor)
    layout = scattered(12, 5000, 0, 4 * rotor)
    assert net_energy(generic, layout) == pytest.approx(net_energy(real, layout), rel=0.08)
    losses = [wind.model(layout).yields(np.arange(12)).wake_loss.mean() for wind in (generic, real)]
    assert losses[0] == pytest.approx(losses[1], rel=0.2)


def test_generic_turbine_has_the_usual_shape():
    turbine = generic_turbine(15)
    assert (turbine.rated_power, turbine.rotor_diameter, turbine.hub_height) == (pytest.approx(15), 240, 150)
    assert (
        turbine.power_at(np.array([2.9, 25.1])).tolist() == turbine.thrust_at(np.array([2.9, 25.1])).tolist() == [0, 0]
    )
    assert (np.diff(turbine.power) >= 0).all() and (np.diff(turbine.thrust) < 1e-9).all()
    assert turbine.thrust_at(np.array([8.0, 25.0])) == pytest.approx([0.8, 0.045], abs=0.005)
