"""Parameters that say where turbines may stand and what they cost there."""

from .declarations import Geometry, Kind, Parameter

POINTS = (Geometry.POINT,)
LINES = (Geometry.LINE,)
POLYGONS = (Geometry.POLYGON,)
FARTHEST = 100_000.0
"""Metres. No setback or spacing is longer; a greater number is in another unit."""
DEAREST = 1e15

AREA = Parameter(
    "AREA",
    Kind.LAYER,
    "Area",
    "Polygons where turbines may stand, such as the lease area. Results come back in this layer's CRS.",
    geometries=POLYGONS,
)
EXCLUSIONS = Parameter(
    "EXCLUSIONS",
    Kind.LAYERS,
    "Exclusions",
    "Point, line or polygon layers where no turbine may stand: wrecks, pipelines, shipping lanes, houses.",
    geometries=tuple(Geometry),
)
SETBACK = Parameter(
    "SETBACK",
    Kind.NUMBER,
    "Setback from exclusions (m)",
    "The distance that turbines keep from every exclusion. Points and lines exclude nothing without it.",
    default=0.0,
    minimum=0,
    maximum=FARTHEST,
)
GRID_SPACING = Parameter(
    "GRID_SPACING",
    Kind.NUMBER,
    "Distance between candidates (m)",
    "Turbines are chosen among candidate positions on a grid and along the boundary. A finer grid allows better "
    "designs and a coarser one a smaller proven gap. Chosen from the area and the rotor when empty.",
    minimum=0.1,
    maximum=FARTHEST,
)
CANDIDATES = Parameter(
    "CANDIDATES",
    Kind.LAYER,
    "Own candidate positions",
    "Points to choose turbines from, in place of a generated grid. "
    "Their field cost stands in for the cost raster, where there is none.",
    geometries=POINTS,
    advanced=True,
)
COST_RASTER = Parameter(
    "COST_RASTER",
    Kind.RASTER,
    "Cost raster",
    "What it costs to build a turbine at each place, such as its foundation. No turbine stands where it has no data.",
)
TURBINE_COST = Parameter(
    "TURBINE_COST",
    Kind.NUMBER,
    "Cost of a turbine",
    "A turbine costs this amount plus the cost raster's value at its position.",
    default=0.0,
    minimum=0,
    maximum=DEAREST,
)
MIN_SPACING = Parameter(
    "MIN_SPACING",
    Kind.NUMBER,
    "Minimum spacing (m)",
    "The least distance between two turbines. Five rotor diameters when empty.",
    minimum=0,
    maximum=FARTHEST,
)
DOWNWIND_SPACING = Parameter(
    "DOWNWIND_SPACING",
    Kind.NUMBER,
    "Spacing along the prevailing wind (m)",
    "Makes the spacing an ellipse: this distance along the prevailing wind, and the minimum spacing across it.",
    minimum=0,
    maximum=FARTHEST,
    advanced=True,
)
PREVAILING_DIRECTION = Parameter(
    "PREVAILING_DIRECTION",
    Kind.NUMBER,
    "Prevailing wind direction (°)",
    "The direction of the spacing ellipse, clockwise from true north. Taken from the wind when empty.",
    minimum=-360,
    maximum=360,
    advanced=True,
)
FIXED_TURBINES = Parameter(
    "FIXED_TURBINES",
    Kind.LAYER,
    "Turbines that must be built",
    "Points that every design builds and connects. They count towards cost and energy like any other turbine.",
    geometries=POINTS,
    advanced=True,
)
LAYOUT = Parameter(
    "LAYOUT",
    Kind.LAYER,
    "Turbine layout",
    "A point for each turbine, such as a design that you have edited. Results come back in this layer's CRS.",
    geometries=POINTS,
    required=True,
)
BATHYMETRY = Parameter(
    "BATHYMETRY",
    Kind.RASTER,
    "Bathymetry",
    "Water depth in metres, as positive depths or as negative heights.",
    required=True,
)
DEPTH_SIGN = Parameter(
    "DEPTH_SIGN",
    Kind.CHOICE,
    "Sign of the depths",
    "Set it where the raster holds more land than sea.",
    default=0,
    choices=(
        ("auto", "Find out from the raster"),
        ("positive", "Depths, positive down"),
        ("negative", "Heights, negative under water"),
    ),
    advanced=True,
)
DEPTH_COSTS = Parameter(
    "DEPTH_COSTS",
    Kind.TABLE,
    "Cost by depth",
    "The cost of a foundation at some depths. Cost is interpolated between them, and has no data beyond them. "
    "The default is only an example, in euros: put in your own figures.",
    columns=("Depth (m)", "Cost"),
    default=((5.0, 1_023_000.0), (20.0, 2_112_000.0), (40.0, 3_564_000.0), (60.0, 5_016_000.0)),
    extensions=("csv", "txt", "xlsx"),
)
