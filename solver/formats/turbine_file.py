"""A turbine from a file in any of the formats."""

from __future__ import annotations

from pathlib import Path

from ..energy.turbine import TurbineType
from ..feedback import Feedback
from .origin import Origin
from .turbine_csv import read_turbine_csv
from .turbine_curves import turbine_type
from .windio.document import YAML_SUFFIXES
from .windio.turbine import read_windio_turbine
from .wtg import read_wtg


def read_turbine(
    path: str | Path, parameter: str, rotor_diameter: float | None, hub_height: float | None, feedback: Feedback
) -> TurbineType:
    origin = Origin(parameter, Path(path))
    if origin.suffix in (".wtg", ".xml"):
        curves = read_wtg(origin, feedback)
    elif origin.suffix in YAML_SUFFIXES:
        curves = read_windio_turbine(origin, feedback)
    else:
        curves = read_turbine_csv(Path(path), parameter, feedback)
    return turbine_type(curves, origin, rotor_diameter, hub_height, feedback)
