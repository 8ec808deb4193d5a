"""How the parameters for wind and turbine combine."""

import numpy as np
import pytest
from wind_cases import Log, wind_inputs, write
from wind_samples import LIB, SYSTEM, TAB, WTG

from windgrove.solver.errors import InputError


@pytest.mark.parametrize(
    ("values", "factor", "warned"),
    [
        ({}, 1, False),
        ({"WIND_HEIGHT": 100}, 1, False),
        ({"SHEAR": 0.2}, 1, True),
        ({"WIND_HEIGHT": 50, "SHEAR": 0.2, "ROUGHNESS": 1}, 2**0.2, False),
        ({"WIND_HEIGHT": 50, "SHEAR": 0}, 1, False),
        ({"WIND_HEIGHT": 50, "ROUGHNESS": 0.03}, np.log(100 / 0.03) / np.log(50 / 0.03), False),
        ({"WIND_HEIGHT": 50}, 2**0.14, True),
    ],
)
def test_shear_takes_the_wind_to_the_hub(tmp_path, values, factor, warned):
    log = Log()
    speed = wind_inputs(tmp_path, log, **values).climate.mean_speed
    assert speed == pytest.approx(factor * wind_inputs(tmp_path).climate.mean_speed, rel=1e-4)
    assert len(log.warnings) == warned


def test_a_file_states_height_and_shear_unless_they_are_given(tmp_path):
    system, tab = write(tmp_path / "s.yaml", SYSTEM), write(tmp_path / "m.tab", TAB)
    assert wind_inputs(tmp_path, WIND=system).climate.mean_speed == pytest.approx(9.3 * (100 / 90) ** 0.1)
    assert wind_inputs(tmp_path, WIND=system, WIND_HEIGHT=25, SHEAR=0.5).climate.mean_speed == pytest.approx(18.6)
    assert wind_inputs(tmp_path, WIND=tab, SHEAR=1).climate.mean_speed == pytest.approx(2.6 * 100 / 80)


def test_an_atlas_gives_each_hub_its_own_wind(tmp_path):
    log, atlas, types = Log(), write(tmp_path / "a.lib", LIB), ((2, 1, 80, 50), (15, 1, 240, 200))
    wind = wind_inputs(tmp_path, WIND=atlas, TURBINE_TYPES=types, ROUGHNESS=0.1)
    assert [climate.scale[0] for climate in wind.climates[:2]] == pytest.approx([5, 8])
    assert wind.rotor_diameter == 240
    assert wind_inputs(tmp_path, log, WIND=atlas).climate.scale[0] == pytest.approx(9)
    assert "give ROUGHNESS" in log.warnings[0]


def test_each_type_yields_what_it_would_as_the_only_one(tmp_path):
    shear, point = {"WIND_HEIGHT": 100, "SHEAR": 0.2}, np.zeros((2, 2))
    both = wind_inputs(tmp_path, TURBINE_TYPES=((3, 1, 100, 70), (12, 1, 220, 160)), **shear)
    tall = wind_inputs(tmp_path, TURBINE=None, RATED_POWER=12, ROTOR_DIAMETER=220, HUB_HEIGHT=160, **shear)
    assert both.model(point, np.arange(2)).gross[1] == pytest.approx(tall.model(point).gross[0])


def test_the_raster_may_be_for_another_height(tmp_path):
    wind, point = wind_inputs(tmp_path, WIND_SPEED_HEIGHT=50, WIND_HEIGHT=100, SHEAR=0.2), np.zeros((1, 2))
    at_fifty = np.array([wind.climate.mean_speed / 2**0.2])
    assert wind.model(point, mean_speeds=at_fifty).gross == pytest.approx(wind.model(point).gross)


def test_the_neighbours_type(tmp_path):
    def rotor_and_hub(**values):
        kind = wind_inputs(tmp_path, **values).neighbour_type
        return kind.rotor_diameter, kind.hub_height

    assert rotor_and_hub() == (150, 100)
    assert rotor_and_hub(NEIGHBOUR_HUB_HEIGHT=120) == (150, 120)
    assert rotor_and_hub(NEIGHBOUR_ROTOR_DIAMETER=100) == (100, 80)
    assert rotor_and_hub(NEIGHBOUR_TURBINE=write(tmp_path / "n.wtg", WTG)) == (90, 80)


def test_without_any_turbine_a_generic_one_is_announced(tmp_path):
    log = Log()
    assert wind_inputs(tmp_path, log, TURBINE=None, ROTOR_DIAMETER=None).types[0].rated_power == pytest.approx(15)
    assert "generic one of 15 MW" in log.warnings[0]


def test_root_mean_square_power(tmp_path):
    wind = wind_inputs(tmp_path, WIND=write(tmp_path / "w.csv", "wd,ws,p\n0,1,0.75\n0,15,0.25"))
    assert wind.rms_power() == pytest.approx(2.5)


def test_a_wind_in_which_nothing_runs_is_refused(tmp_path):
    with pytest.raises(InputError, match="never runs"):
        wind_inputs(tmp_path, WIND=write(tmp_path / "w.csv", "wd,ws,p\n0,1,1"))
    with pytest.raises(InputError, match="WIND is empty"):
        wind_inputs(tmp_path, WIND=None)
