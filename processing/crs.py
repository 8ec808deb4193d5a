"""Coordinate systems between QGIS and the text that the solver takes."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem

from . import compat


def crs_text(crs: QgsCoordinateReferenceSystem) -> str | None:
    if not crs.isValid():
        return None
    return crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(compat.WKT2)


def crs_from(text: str | None) -> QgsCoordinateReferenceSystem:
    crs = QgsCoordinateReferenceSystem()
    if text and not crs.createFromString(text):
        crs.createFromUserInput(text)
    return crs
