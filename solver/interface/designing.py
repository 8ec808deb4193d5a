"""The jobs that make or judge one design."""

from dataclasses import replace

from . import cables, outputs, site, solving, targets, wind
from .declarations import Geometry, Job, Kind, Output

GROUP = "Design"
SPACING = (site.MIN_SPACING, site.DOWNWIND_SPACING, site.PREVAILING_DIRECTION)

DESIGN = Job(
    "design",
    "Design wind farm",
    GROUP,
    "Choose turbine positions and cables together, at the least cost for an energy target.",
    "Give the area, the wind, a turbine and an energy target. Windgrove chooses where to build turbines and how to "
    "cable them to the substations, counting the energy that they take from each other in wakes.\n\n"
    "The result comes with a proven gap: no design on the same candidate positions can be cheaper by more than that. "
    "You may stop the run at any time, and keep the best design so far.\n\n"
    "Lengths are in metres, energy in GWh a year, and money in the one currency of your inputs. "
    "Layers may be in any CRS.",
    module="design",
    parameters=(
        site.AREA,
        site.EXCLUSIONS,
        site.SETBACK,
        cables.SUBSTATIONS,
        site.COST_RASTER,
        site.TURBINE_COST,
        *wind.TURBINE_AND_WIND,
        targets.QUOTA,
        targets.TURBINE_COUNT,
        *SPACING,
        site.GRID_SPACING,
        site.CANDIDATES,
        site.FIXED_TURBINES,
        wind.TURBINE_TYPES,
        *wind.WAKES,
        *cables.NETWORK,
        *targets.MONEY,
        solving.CALIBRATE,
        solving.METHOD,
        *solving.LIMITS,
    ),
    outputs=(
        outputs.TURBINES,
        outputs.CABLES,
        outputs.REPORT,
        outputs.STATUS,
        outputs.TOTAL_COST,
        outputs.LOWER_BOUND,
        outputs.GAP,
        outputs.TURBINE_COUNT,
        outputs.CABLE_LENGTH,
        outputs.GROSS_ENERGY,
        outputs.NET_ENERGY,
        outputs.WAKE_LOSS,
        outputs.NEIGHBOUR_LOSS,
        outputs.LCOE,
    ),
    needs_one_of=(("AREA", "CANDIDATES"), ("QUOTA", "TURBINE_COUNT")),
)

EVALUATE = Job(
    "evaluate",
    "Evaluate layout",
    GROUP,
    "Work out the energy and wake loss of any turbine layout.",
    "Gives gross and net energy for each turbine and for the farm under the full wake model, and flags turbines that "
    "stand too close. Use it on a layout that you have moved by hand, or on one from elsewhere.",
    module="evaluate",
    parameters=(site.LAYOUT, *wind.TURBINE_AND_WIND, *SPACING, wind.TURBINE_TYPES, *wind.WAKES),
    outputs=(
        replace(
            outputs.TURBINES,
            help="A point for each turbine, with id, gross_gwh, net_gwh, wake_loss (a fraction) and too_close.",
        ),
        outputs.REPORT,
        outputs.TURBINE_COUNT,
        outputs.GROSS_ENERGY,
        outputs.NET_ENERGY,
        outputs.WAKE_LOSS,
        outputs.NEIGHBOUR_LOSS,
    ),
)

ROUTE = Job(
    "route",
    "Route cables",
    GROUP,
    "Find the cheapest cables for a given turbine layout.",
    "Joins every turbine to a substation with cables that go round obstacles, cross no other cable and carry no more "
    "than they may. The result comes with a proven gap.",
    module="route",
    parameters=(
        site.LAYOUT,
        cables.SUBSTATIONS,
        replace(site.AREA, help="Polygons whose outline the cables stay inside."),
        *cables.NETWORK,
        replace(wind.WIND, required=False, advanced=True, help="Needed only for the electrical loss of cable types."),
        *(replace(parameter, advanced=True) for parameter in wind.TURBINE_AND_SHEAR),
        *solving.LIMITS,
    ),
    outputs=(
        outputs.CABLES,
        outputs.REPORT,
        outputs.STATUS,
        outputs.CABLE_LENGTH,
        replace(outputs.TOTAL_COST, help="The cost of cables and chosen substations."),
        outputs.LOWER_BOUND,
        outputs.GAP,
    ),
)

CANDIDATES = Job(
    "candidates",
    "Generate candidate positions",
    "Prepare",
    "Lay out the positions that turbines are chosen from, each with its cost.",
    "Puts points on a grid and along the boundary of the area, clear of the exclusions. A design does this by itself; "
    "run it apart to look at the candidates or edit them, and then give them to the design as its own candidates.",
    module="candidates",
    parameters=(
        replace(site.AREA, required=True),
        site.EXCLUSIONS,
        site.SETBACK,
        site.COST_RASTER,
        site.TURBINE_COST,
        site.GRID_SPACING,
        replace(wind.ROTOR_DIAMETER, help="Helps to choose the distance between candidates, where that is empty."),
    ),
    outputs=(
        Output("OUTPUT", Kind.LAYER, "Candidates", "A point for each candidate, with its cost.", Geometry.POINT),
        Output("CANDIDATE_COUNT", Kind.INTEGER, "Number of candidates", "The points in the output."),
    ),
)
