"""Layers and rasters as plain values: what both doors hand to a job, and get back from it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    import numpy as np


@dataclass(frozen=True)
class Layer:
    """Features as they were read, unchecked, or as they are to be written. A table has no `geometries`."""

    name: str
    crs: str | None = None
    """WKT or an authority code; None where the layer has none."""
    geometries: Sequence[bytes | None] | None = None
    """WKB, with curves already made into segments; None for a feature without geometry."""
    columns: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """Python ints, floats, strings and None."""
    ids: Sequence[int] | None = None
    """The source's feature ids, for messages."""
    source: str = ""
    """Where it was read from, so that a report can list it: a path, with `|layername=` where that is needed."""

    def __len__(self) -> int:
        if self.geometries is not None:
            return len(self.geometries)
        return len(next(iter(self.columns.values()), ()))


class Raster(Protocol):
    """The first band of a raster, read a window at a time, since the whole may not fit in memory."""

    name: str
    source: str
    crs: str | None
    shape: tuple[int, int]
    """Rows and columns."""
    transform: tuple[float, float, float, float, float, float]
    """In GDAL's order: x = t[0] + column t[1] + row t[2] and y = t[3] + column t[4] + row t[5], at a cell's corner."""

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        """A window that lies inside the raster, as floats with scale and offset applied and NaN for no data."""
