"""The jobs that turn one kind of data into another."""

from dataclasses import replace

from . import cables, site, wind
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
    parameters=(site.BATHYMETRY, site.DEPTH_COSTS),
    outputs=(Output("OUTPUT", Kind.RASTER, "Cost raster", "The cost of a foundation in each cell.", extension="tif"),),
)

IMPORT_WINDIO = Job(
    "importwindio",
    "Import windIO plant",
    GROUP,
    "Read a windIO plant file into layers, and into wind and turbine tables.",
    "Reads a wind energy system, a site or a wind farm, in version 1 or 2 of windIO, with the files that it includes. "
    "You get those outputs that the file has data for.",
    module="import_windio",
    parameters=(
        Parameter(
            "INPUT", Kind.FILE, "windIO file", "The plant's main YAML file.", required=True, extensions=("yaml", "yml")
        ),
        Parameter("CRS", Kind.CRS, "CRS of the coordinates", "Needed where the file does not state it."),
    ),
    outputs=(
        Output("AREA", Kind.LAYER, "Area", "The site's boundaries.", Geometry.POLYGON),
        Output("EXCLUSIONS", Kind.LAYER, "Exclusions", "The site's exclusions.", Geometry.POLYGON),
        Output("TURBINES", Kind.LAYER, "Turbines", "The turbine layout.", Geometry.POINT),
        Output("SUBSTATIONS", Kind.LAYER, "Substations", "The substations.", Geometry.POINT),
        Output("CABLES", Kind.LAYER, "Cables", "The collection cables.", Geometry.LINE),
        Output("BATHYMETRY", Kind.RASTER, "Bathymetry", "Water depth in metres.", extension="tif"),
        Output("WIND", Kind.FILE, "Wind table", "The wind resource, ready for a design.", extension="csv"),
        Output("TURBINE", Kind.FILE, "Turbine table", "Power and thrust, ready for a design.", extension="csv"),
        Output("ROTOR_DIAMETER", Kind.NUMBER, "Rotor diameter (m)", "That of the plant's turbine."),
        Output("HUB_HEIGHT", Kind.NUMBER, "Hub height (m)", "That of the plant's turbine."),
    ),
)

EXPORT_WINDIO = Job(
    "exportwindio",
    "Export windIO plant",
    GROUP,
    "Write a design as a windIO plant file.",
    "Writes the layout, cables, site, wind and turbine as one wind energy system, for tools that read windIO.",
    module="export_windio",
    parameters=(
        replace(site.LAYOUT, help="A point for each turbine."),
        Parameter("CABLES", Kind.LAYER, "Cables", "The cables of a design.", geometries=site.LINES),
        replace(cables.SUBSTATIONS, help="The points that the cables lead to."),
        replace(site.AREA, help="The site's boundaries."),
        site.EXCLUSIONS,
        *wind.TURBINE_AND_WIND,
        wind.TURBINE_TYPES,
        Parameter("NAME", Kind.TEXT, "Name of the plant", "Stands at the top of the file.", default="Wind farm"),
    ),
    outputs=(Output("OUTPUT", Kind.FILE, "windIO file", "The wind energy system, in one file.", extension="yaml"),),
)
