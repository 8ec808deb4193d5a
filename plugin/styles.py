"""How output layers look: turbines by wake loss, cables by feeder and load, candidates and rasters by their value."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QLocale
from qgis.PyQt.QtGui import QColor

from ..processing import compat
from ..processing.translation import tr
from ..solver.interface import Geometry, Kind, Output

INK = "#17303f"
WAKE_COLOURS = ("#fffbe0", "#fdb552", "#c5281c")
COST_COLOURS = ("#eef7f6", "#b5dbe3", "#6fa6c9")
CANDIDATE_COLOURS = ("#f5d742", "#2fa38a", "#45256e")
FEEDER_COLOURS = ("#1f4e9c", "#1b7f4b", "#8a3ba8", "#b35c00", "#c2286f", "#00808c", "#5b4a3a", "#6b7700")
SITE_COLOURS = {"AREA": "#7d909c", "SUBSTATIONS": INK, "EXCLUSIONS": "#8c4a42", "OBSTACLES": "#66707a"}
CLASSES = 5
RASTER_SAMPLE = 250_000


def style_output(layer: QgsMapLayer, output: Output) -> None:
    """Style a layer by the fields that it has. One that has none of ours is left alone."""
    if output.kind is Kind.RASTER:
        style_raster(layer)
        return
    fields = set(layer.fields().names())
    if output.geometry is Geometry.LINE and {"feeder", "load"} <= fields:
        _style_cables(layer)
    elif output.geometry is Geometry.POINT and "wake_loss" in fields:
        _style_turbines(layer)
    elif output.geometry is Geometry.POINT and "cost" in fields:
        dot = QgsMarkerSymbol.createSimple({"size": "1.3", "outline_style": "no"})
        layer.setRenderer(_graduated(layer, "cost", dot, CANDIDATE_COLOURS, 1, tr("{} to {}")))
    elif output.kind is Kind.LAYER:
        style_site_layer(layer, output.name)
    layer.triggerRepaint()


def style_site_layer(layer: QgsVectorLayer, parameter: str) -> None:
    """Style a layer by the parameter that it is meant for. One that is for no part of a site is left alone."""
    colour = SITE_COLOURS.get(parameter)
    if colour is None:
        return
    if layer.geometryType() == compat.POINTS:
        square, cross = {"name": "square", "size": "5.5"}, {"name": "cross_fill", "angle": "45", "size": "4.5"}
        look = square if parameter == "SUBSTATIONS" else cross
        symbol = QgsMarkerSymbol.createSimple({**look, "color": colour, "outline_color": "white"})
    elif layer.geometryType() == compat.LINES:
        symbol = QgsLineSymbol.createSimple({"color": colour, "width": "0.5", "line_style": "dash"})
    else:
        look = {"style": "no" if parameter == "AREA" else "b_diagonal", "outline_width": "0.4"}
        symbol = QgsFillSymbol.createSimple({**look, "color": colour, "outline_color": colour})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def style_raster(layer: QgsRasterLayer) -> None:
    """Pale, so that a design stands out on it."""
    low, high = layer.dataProvider().cumulativeCut(1, 0.0, 1.0, layer.extent(), RASTER_SAMPLE)
    if not low < high:
        return
    step = _round_step((high - low) / 20)
    low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    ramp = QgsColorRampShader(low, high, _ramp(COST_COLOURS))
    ramp.classifyColorRamp(len(COST_COLOURS))
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    layer.setRenderer(renderer)


def _style_turbines(layer: QgsVectorLayer) -> None:
    marker = QgsMarkerSymbol.createSimple({"size": "3.4", "outline_color": INK, "outline_width": "0.3"})
    renderer = _graduated(layer, "wake_loss", marker, WAKE_COLOURS, 100, tr("{} to {} % wake loss"))
    if "too_close" in layer.fields().names() and any(_values(layer, "too_close")):
        renderer = QgsRuleBasedRenderer.convertFromRenderer(renderer)
        ring = {"size": "6.5", "color": "transparent", "outline_color": "#e0001b", "outline_width": "0.7"}
        rule = QgsRuleBasedRenderer.Rule(QgsMarkerSymbol.createSimple(ring), 0, 0, "too_close = 1", tr("Too close"))
        renderer.rootRule().appendChild(rule)
    layer.setRenderer(renderer)
    labels = _labels("id", 8.5)
    labels.dist = 1.9
    _label(layer, labels)


def _style_cables(layer: QgsVectorLayer) -> None:
    heaviest = max(_values(layer, "load"), default=1) or 1
    categories = []
    for place, feeder in enumerate(_values(layer, "feeder")):
        colour = FEEDER_COLOURS[place % len(FEEDER_COLOURS)]
        line = QgsLineSymbol.createSimple({"color": colour, "width": "0.7", "capstyle": "round", "joinstyle": "round"})
        width = QgsProperty.fromExpression(f'0.3 + 0.9 * "load" / {heaviest}')
        line.symbolLayer(0).setDataDefinedProperty(compat.STROKE_WIDTH, width)
        categories.append(QgsRendererCategory(feeder, line, tr("Feeder {}").format(feeder)))
    layer.setRenderer(QgsCategorizedSymbolRenderer("feeder", categories))
    labels = _labels("load", 7)
    labels.placement = compat.ALONG_LINE
    labels.priority = 2
    # From afar the width tells the load, and numbers on the cables would be taken for those of turbines.
    labels.scaleVisibility, labels.minimumScale, labels.maximumScale = True, 30_000, 0
    _label(layer, labels)


def _graduated(
    layer: QgsVectorLayer, field: str, symbol: QgsSymbol, colours: tuple[str, ...], unit: float, label: str
) -> QgsGraduatedSymbolRenderer:
    """Classes with round limits. The legend shows the field's values times `unit`."""
    values = _values(layer, field) or [0]
    step = _round_step((values[-1] - values[0]) * unit / CLASSES or 1)
    first = math.floor(values[0] * unit / step)
    count = max(math.ceil(values[-1] * unit / step) - first, 1)
    ramp, ranges = _ramp(colours), []
    for place in range(count):
        low, high = (first + place) * step, (first + place + 1) * step
        coloured = symbol.clone()
        coloured.setColor(ramp.color(place / max(count - 1, 1)))
        text = label.format(*(QLocale().toString(float(limit), "g", 12) for limit in (low, high)))
        # The extremes are taken in by name, lest rounding leave a feature in no class and so undrawn.
        lower = min(low / unit, values[0]) if place == 0 else low / unit
        upper = max(high / unit, values[-1]) if place == count - 1 else high / unit
        ranges.append(QgsRendererRange(lower, upper, coloured, text))
    return QgsGraduatedSymbolRenderer(field, ranges)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _values(layer: QgsVectorLayer, field: str) -> list[float]:
    return sorted(value for value in layer.uniqueValues(layer.fields().indexOf(field)) if not compat.is_null(value))


def _ramp(colours: tuple[str, ...]) -> QgsGradientColorRamp:
    first, middle, last = map(QColor, colours)
    return QgsGradientColorRamp(first, last, False, [QgsGradientStop(0.5, middle)])


def _labels(field: str, points: float) -> QgsPalLayerSettings:
    text = QgsTextFormat()
    text.setSize(points)
    text.setColor(QColor(INK))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.7)
    text.buffer().setColor(QColor("white"))
    labels = QgsPalLayerSettings()
    labels.fieldName = field
    labels.setFormat(text)
    return labels


def _label(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
