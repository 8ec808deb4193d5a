"""Vector layers as the solver's `Layer`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import QgsGeometry, QgsProcessingFeatureSource, QgsWkbTypes
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ..solver.errors import CancelledError
from ..solver.feedback import Feedback
from ..solver.layers import Layer
from . import compat
from .crs import crs_text
from .translation import tr


@dataclass(frozen=True)
class Source:
    features: QgsProcessingFeatureSource
    origin: str


def read_layer(opened: Source, feedback: Feedback) -> Layer:
    """The source's features, after its selection and filter."""
    source = opened.features
    # The solver repairs invalid geometry. QGIS would stop at it, or skip it and so drop an exclusion.
    source.setInvalidGeometryCheck(compat.NO_GEOMETRY_CHECK)
    ids, geometries, rows = [], [], []
    for feature in source.getFeatures():
        if feedback.cancelled():
            raise CancelledError(tr("Stopped while the layers were being read."))
        ids.append(feature.id())
        geometries.append(_wkb(feature.geometry()))
        rows.append(feature.attributes())
    columns = {name: [_plain(row[index]) for row in rows] for index, name in enumerate(source.fields().names())}
    return Layer(source.sourceName(), crs_text(source.sourceCrs()), geometries, columns, ids, opened.origin)


def _wkb(geometry: QgsGeometry) -> bytes | None:
    if geometry.isNull() or geometry.isEmpty():
        return None
    kind = geometry.wkbType()
    if QgsWkbTypes.isCurvedType(kind) or QgsWkbTypes.flatType(kind) == compat.wkb_type("GeometryCollection"):
        geometry = QgsGeometry(geometry.constGet().segmentize())
    if QgsWkbTypes.hasZ(kind) or QgsWkbTypes.hasM(kind):
        # Older GEOS does not read the WKB that QGIS writes for these.
        geometry.get().dropZValue()
        geometry.get().dropMValue()
    return bytes(geometry.asWkb())


def _plain(value: Any) -> Any:
    if isinstance(value, (int, float, str)):
        return value
    if compat.is_null(value):
        return None
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return str(value)
