"""Parameters for substations and cables."""

from .declarations import Kind, Parameter
from .site import DEAREST, LINES, POINTS, POLYGONS

SUBSTATIONS = Parameter(
    "SUBSTATIONS",
    Kind.LAYER,
    "Substations",
    "One or more points that the cables lead to. When empty, one stands in the middle of the site.",
    geometries=POINTS,
)
CABLE_COST = Parameter(
    "CABLE_COST",
    Kind.NUMBER,
    "Cable cost per metre",
    "The cost of a metre of laid cable, where no cable types are given.",
    default=504.0,
    minimum=0,
    maximum=DEAREST,
)
MAX_PER_FEEDER = Parameter(
    "MAX_PER_FEEDER",
    Kind.INTEGER,
    "Most turbines on a feeder",
    "A feeder is a cable into a substation with all the turbines that it carries. "
    "0 means a tree of unlimited capacity.",
    default=6,
    minimum=0,
    maximum=10_000,
)
TOPOLOGY = Parameter(
    "TOPOLOGY",
    Kind.CHOICE,
    "Cable topology",
    "Radial strings run from turbine to turbine without forks. Branched feeders may fork at a turbine.",
    default=0,
    choices=(("radial", "Radial strings"), ("branched", "Branched")),
)
OBSTACLES = Parameter(
    "OBSTACLES",
    Kind.LAYERS,
    "Cable obstacles",
    "Polygon layers that cables may not enter. Cables take the shortest way round.",
    geometries=POLYGONS,
)
STAY_INSIDE = Parameter(
    "STAY_INSIDE",
    Kind.BOOLEAN,
    "Keep cables inside the area",
    "Cables stay inside the area's outline, except to reach a substation outside it or another parcel.",
    default=True,
    advanced=True,
)
ALLOW_CROSSINGS = Parameter(
    "ALLOW_CROSSINGS",
    Kind.BOOLEAN,
    "Allow cables to cross",
    "Lets cables cross each other. Such a design is for study, and may not be buildable. "
    "It has no effect with obstacles, crossing lines or a cable cost raster.",
    default=False,
    advanced=True,
)
CABLE_CLEARANCE = Parameter(
    "CABLE_CLEARANCE",
    Kind.NUMBER,
    "Cable clearance (m)",
    "Cables that pass the same corner fan out by this distance.",
    default=5.0,
    minimum=0.01,
    maximum=1000,
    advanced=True,
)
CABLE_TYPES = Parameter(
    "CABLE_TYPES",
    Kind.TABLE,
    "Cable types",
    "A catalogue, in place of the one cable cost: each link gets the cheapest type that carries its load. "
    "The resistance is optional, and gives the electrical loss.",
    columns=("Name", "Turbines carried", "Cost per metre", "Resistance (ohm/km)"),
    extensions=("csv", "txt", "xlsx"),
    advanced=True,
)
VOLTAGE = Parameter(
    "VOLTAGE",
    Kind.NUMBER,
    "Cable voltage (kV)",
    "The voltage between phases, for the electrical loss of cable types that have a resistance.",
    default=66.0,
    minimum=0.1,
    maximum=1000,
    advanced=True,
)
CABLE_COST_RASTER = Parameter(
    "CABLE_COST_RASTER",
    Kind.RASTER,
    "Ground cost raster for cables",
    "What the ground adds to the cost of a metre of cable: rock, forest, roads. Cables take the cheapest path.",
    advanced=True,
)
CROSSING_LINES = Parameter(
    "CROSSING_LINES",
    Kind.LAYER,
    "Lines that cost money to cross",
    "Pipelines, cables or roads that a cable may cross at a price.",
    geometries=LINES,
    advanced=True,
)
CROSSING_COST = Parameter(
    "CROSSING_COST",
    Kind.NUMBER,
    "Cost of a crossing",
    "The price of each crossing of such a line, where no field gives one.",
    default=0.0,
    minimum=0,
    maximum=DEAREST,
    advanced=True,
)
CROSSING_COST_FIELD = Parameter(
    "CROSSING_COST_FIELD",
    Kind.FIELD,
    "Field with the cost of a crossing",
    "Gives each line its own price.",
    parent="CROSSING_LINES",
    numeric=True,
    advanced=True,
)
MAX_FEEDERS = Parameter(
    "MAX_FEEDERS",
    Kind.INTEGER,
    "Most feeders at a substation",
    "The number of cables that each substation can take. 0 means no limit.",
    default=0,
    minimum=0,
    maximum=10_000,
    advanced=True,
)
SUBSTATION_CAPACITY_FIELD = Parameter(
    "SUBSTATION_CAPACITY_FIELD",
    Kind.FIELD,
    "Field with a substation's capacity",
    "The most turbines that each substation takes. An empty value means no limit.",
    parent="SUBSTATIONS",
    numeric=True,
    advanced=True,
)
SUBSTATION_COST_FIELD = Parameter(
    "SUBSTATION_COST_FIELD",
    Kind.FIELD,
    "Field with a substation's cost",
    "Makes the substations sites to choose from: each is paid for only if a cable leads to it.",
    parent="SUBSTATIONS",
    numeric=True,
    advanced=True,
)
ALL_SUBSTATIONS = Parameter(
    "ALL_SUBSTATIONS",
    Kind.BOOLEAN,
    "Use substations far from the area",
    "Where the area is one feature, substations well outside it are taken to belong to other sites, unless this is "
    "on or fields give capacities or costs.",
    default=False,
    advanced=True,
)
JUNCTIONS = Parameter(
    "JUNCTIONS",
    Kind.LAYER,
    "Cable junctions",
    "Points without a turbine where cables may meet.",
    geometries=POINTS,
    advanced=True,
)

NETWORK = (
    CABLE_COST,
    MAX_PER_FEEDER,
    TOPOLOGY,
    OBSTACLES,
    STAY_INSIDE,
    ALLOW_CROSSINGS,
    CABLE_CLEARANCE,
    CABLE_TYPES,
    VOLTAGE,
    CABLE_COST_RASTER,
    CROSSING_LINES,
    CROSSING_COST,
    CROSSING_COST_FIELD,
    MAX_FEEDERS,
    SUBSTATION_CAPACITY_FIELD,
    SUBSTATION_COST_FIELD,
    ALL_SUBSTATIONS,
    JUNCTIONS,
)
