"""Wind from a file in any of the formats."""

from __future__ import annotations

from pathlib import Path

from ..energy.resource import MeasuredWind, WindAtlas
from ..feedback import Feedback
from .origin import Origin
from .wasp import read_lib, read_tab
from .wind_csv import read_wind_csv
from .windio.document import YAML_SUFFIXES
from .windio.resource import read_windio_resource


def read_wind(path: str | Path, parameter: str, height: float, feedback: Feedback) -> MeasuredWind | WindAtlas:
    """Of measurements at several heights, those nearest to `height` are taken."""
    origin = Origin(parameter, Path(path))
    if origin.suffix == ".tab":
        return read_tab(origin, feedback)
    if origin.suffix == ".lib":
        return read_lib(origin)
    if origin.suffix in YAML_SUFFIXES:
        return read_windio_resource(origin, height, feedback)
    return read_wind_csv(Path(path), parameter, height, feedback)
