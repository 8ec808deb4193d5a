"""The jobs that turn one kind of data into another."""

from dataclasses import replace

from . import cables, outputs, site, wind
from .declarations import Geometry, Job, Kind, Output, Parameter

GROUP = "Exchange"

DEPTH_TO_COST = Job(
    "depthtocost",
    "Depth to cost",
    "Prepare",
    "Turn a bathymetry raster into a raster of foundation cost.",
    "Looks each depth up in a table that you can edit. Places shallower or deeper than the table get no data, so "
    "that a design builds nothing there.",
    module="depth_cost",
    parameters=(site.BATHYMETRY, site.DEPTH_COSTS, site.DEPTH_SIGN),
    outputs=(Output("OUTPUT", Kind.RASTER, "Cost raster", "The cost of a foundation in each cell.", extension="tif"),),
)

IMPORT_WINDIO = Job(
    "importwindio",
    "Import windIO plant",
    GROUP,
    "Read a windIO plant file into layers.",
    "Reads a wind energy system, a site or a wind farm, in version 1 or 2 of windIO, with the files that it includes. "
    "A layer that the file has no data for is empty. The same file serves as the wind and as the turbine of a design.",
    module="import_windio",
    parameters=(
        Parameter(
            "INPUT", Kind.FILE, "windIO file", "The plant's main YAML file.", required=True, extensions=("yaml", "yml")
        ),
        Parameter("CRS", Kind.CRS, "CRS of the coordinates", "Needed where the file does not state it."),
        Parameter(
            "LAYOUT_NAME", Kind.TEXT, "Layout", "Chooses among several layouts. The first when empty.", advanced=True
        ),
    ),
    outputs=(
        Output("AREA", Kind.LAYER, "Area", "The site's boundaries.", Geometry.POLYGON),
        Output("EXCLUSIONS", Kind.LAYER, "Exclusions", "The site's exclusions.", Geometry.POLYGON),
        Output("TURBINES", Kind.LAYER, "Turbines", "The turbine layout.", Geometry.POINT),
        Output("SUBSTATIONS", Kind.LAYER, "Substations", "The substations.", Geometry.POINT),
        Output("CABLES", Kind.LAYER, "Cables", "The collection cables.", Geometry.LINE),
        Output("BATHYMETRY", Kind.RASTER, "Bathymetry", "Water depth in metres.", extension="tif"),
        outputs.TURBINE_COUNT,
    ),
)

EXPORT_WINDIO = Job(
    "exportwindio",
    "Export windIO plant",
    GROUP,
    "Write a design as a windIO plant file.",
    "Writes a layout with its cables and turbine as a windIO wind farm. With an area and the wind too, "
    "it writes a whole wind energy system.",
    module="export_windio",
    parameters=(
        replace(site.LAYOUT, help="A point for each turbine."),
        Parameter("CABLES", Kind.LAYER, "Cables", "The cables of a design.", geometries=site.LINES),
        replace(cables.SUBSTATIONS, help="The points that the cables lead to."),
        replace(site.AREA, help="The site's boundaries."),
        site.EXCLUSIONS,
        site.SETBACK,
        replace(wind.WIND, required=False),
        *wind.TURBINE_AND_SHEAR,
        cables.CABLE_TYPES,
        wind.TURBINE_TYPES,
        Parameter("NAME", Kind.TEXT, "Name of the plant", "Stands at the top of the file.", default="Wind farm"),
    ),
    outputs=(Output("OUTPUT", Kind.FILE, "windIO file", "The plant, in one file.", extension="yaml"),),
)
