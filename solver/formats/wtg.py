"""WAsP's turbine file: XML with a performance table, in watts, for each air density and mode of operation."""

from __future__ import annotations

import io
import math

import numpy as np

from ..energy.turbine import AIR_DENSITY
from ..feedback import Feedback
from .numbers import number
from .origin import MEGABYTE, Origin, excerpt
from .safe_xml import Element, elements
from .turbine_curves import Curves


def read_wtg(origin: Origin, feedback: Feedback) -> Curves:
    """The first table for the air density nearest to the standard one, and the first suggested height."""
    # Text that is already decoded overrides the declared encoding, which files often have wrong.
    roots = list(elements(io.StringIO(origin.text(10 * MEGABYTE).lstrip()), "WindTurbineGenerator", origin))
    tables = [table for root in roots[:1] for table in root.all("PerformanceTable") if any(table.all("DataPoint"))]
    if not tables:
        raise origin.error("it has no WindTurbineGenerator with a PerformanceTable. Choose a WAsP turbine file.")

    def value(element: Element, name: str) -> float | None:
        return _value(element.attributes.get(name, ""), name, origin)

    densities = [value(table, "AirDensity") or AIR_DENSITY for table in tables]
    chosen = int(np.argmin(np.abs(np.array(densities) - AIR_DENSITY)))
    feedback.info(f"{origin}: using table {chosen + 1} of {len(tables)}, for air of {densities[chosen]:g} kg/m³.")
    names = ("WindSpeed", "PowerOutput", "ThrustCoEfficient")
    points = np.array(
        [[value(point, name) for name in names] for point in tables[chosen].all("DataPoint")], dtype=float
    )
    if np.isnan(points).any():
        raise origin.error(f"a DataPoint lacks one of {', '.join(names)}. Export it again with its thrust curve.")

    root, (speeds, power, thrust) = roots[0], points[np.argsort(points[:, 0], kind="stable")].T
    hub = next((_value(height.text, "Height", origin) for height in root.all("Height")), None)
    name = root.attributes.get("Description", "").strip() or origin.name
    curves = Curves(name, speeds, power, "W", thrust, value(root, "RotorDiameter"), hub)
    for limits in tables[chosen].all("StartStopStrategy"):
        curves = curves.between(value(limits, "LowSpeedCutIn"), value(limits, "HighSpeedCutOut"))
    return curves


def _value(text: str, name: str, origin: Origin) -> float | None:
    try:
        value = number(text, "," if "," in text else ".")
    except ValueError as error:
        raise origin.error(f"the {name} {excerpt(text)} {error}") from None
    return None if math.isnan(value) else value
