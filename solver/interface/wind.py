"""Parameters for the wind, the turbine and wakes."""

from dataclasses import replace

from .declarations import Kind, Parameter
from .site import POINTS

TURBINE_FILES = ("csv", "txt", "xlsx", "wtg", "yaml", "yml")

WIND = Parameter(
    "WIND",
    Kind.FILE,
    "Wind",
    "A table of Weibull sectors, of direction, speed and probability, or of measurements over time; "
    "a WAsP .tab file; a Global Wind Atlas .lib file; or a windIO resource.",
    required=True,
    extensions=("csv", "txt", "tsv", "xlsx", "tab", "lib", "yaml", "yml"),
)
TURBINE = Parameter(
    "TURBINE",
    Kind.FILE,
    "Turbine",
    "A table of power and, if known, thrust by wind speed, a WAsP .wtg file or a windIO turbine. "
    "When empty, a generic turbine of the rated power is used.",
    extensions=TURBINE_FILES,
)
RATED_POWER = Parameter(
    "RATED_POWER",
    Kind.NUMBER,
    "Rated power of a generic turbine (MW)",
    "Gives a generic power curve, where there is no turbine file.",
    minimum=0.001,
    maximum=100,
)
ROTOR_DIAMETER = Parameter(
    "ROTOR_DIAMETER",
    Kind.NUMBER,
    "Rotor diameter (m)",
    "Needed where the turbine file does not state it. A generic turbine gets one that suits its power.",
    minimum=1,
    maximum=1000,
)
HUB_HEIGHT = Parameter(
    "HUB_HEIGHT",
    Kind.NUMBER,
    "Hub height (m)",
    "When empty, it comes from the turbine file, or else from the rotor.",
    minimum=1,
    maximum=1000,
)
TURBINE_TYPES = Parameter(
    "TURBINE_TYPES",
    Kind.TABLE,
    "Turbine types to choose from",
    "Several turbines with their prices, in place of the one turbine: each position gets the type that suits it. "
    "Rotor and hub may be left empty where the file has them.",
    columns=("Turbine file or rated MW", "Price", "Rotor diameter (m)", "Hub height (m)"),
    extensions=("csv", "txt", "xlsx"),
    advanced=True,
)
WIND_HEIGHT = Parameter(
    "WIND_HEIGHT",
    Kind.NUMBER,
    "Height of the wind data (m)",
    "Shear takes the wind from this height to the hub. When empty, the height that the file states, or else the hub's.",
    minimum=1,
    maximum=1000,
    advanced=True,
)
SHEAR = Parameter(
    "SHEAR",
    Kind.NUMBER,
    "Shear exponent",
    "Wind speed grows with height to this power: about 0.1 at sea and 0.2 on land. "
    "When empty, it comes from the wind file or the roughness, or else is 0.14.",
    minimum=0,
    maximum=1,
    advanced=True,
)
ROUGHNESS = Parameter(
    "ROUGHNESS",
    Kind.NUMBER,
    "Roughness length (m)",
    "Selects the wind in a Global Wind Atlas .lib file: 0 for sea, 0.03 for open farmland, 0.4 or more for forest.",
    minimum=0,
    maximum=10,
    advanced=True,
)
WIND_SPEED_RASTER = Parameter(
    "WIND_SPEED_RASTER",
    Kind.RASTER,
    "Mean wind speed raster (m/s)",
    "Scales the wind to the mean speed at each place, so that yield and wakes vary over the site.",
    advanced=True,
)
WIND_SPEED_HEIGHT = replace(
    WIND_HEIGHT,
    name="WIND_SPEED_HEIGHT",
    label="Height of the wind speed raster (m)",
    help="The height that the raster's speeds are for. The hub's when empty.",
)
WAKE_MODEL = Parameter(
    "WAKE_MODEL",
    Kind.CHOICE,
    "Wake model",
    "Jensen's wake has a sharp edge. The Gaussian wake of Bastankhah and Porté-Agel fades to the sides.",
    default=0,
    choices=(("jensen", "Jensen"), ("gaussian", "Gaussian")),
    advanced=True,
)
WAKE_DECAY = Parameter(
    "WAKE_DECAY",
    Kind.NUMBER,
    "Wake decay (Jensen)",
    "Metres that a wake's radius grows with each metre downstream: 0.04 to 0.05 at sea, about 0.075 on land.",
    default=0.05,
    minimum=0.001,
    maximum=1,
    advanced=True,
)
WAKE_GROWTH = Parameter(
    "WAKE_GROWTH",
    Kind.NUMBER,
    "Wake growth (Gaussian)",
    "Metres that a Gaussian wake's standard deviation grows with each metre downstream. More turbulence, more growth.",
    default=0.0324555,
    minimum=0.001,
    maximum=1,
    advanced=True,
)
NEIGHBOURS = Parameter(
    "NEIGHBOURS",
    Kind.LAYER,
    "Neighbouring turbines",
    "Existing turbines. They cast wakes and new turbines keep their distance, but they need no cable.",
    geometries=POINTS,
    advanced=True,
)
NEIGHBOUR_TURBINE = Parameter(
    "NEIGHBOUR_TURBINE",
    Kind.FILE,
    "Turbine of the neighbours",
    "A turbine file for the neighbouring turbines. When empty, they are of the new farm's type.",
    extensions=TURBINE_FILES,
    advanced=True,
)
NEIGHBOUR_ROTOR_DIAMETER = replace(
    ROTOR_DIAMETER,
    name="NEIGHBOUR_ROTOR_DIAMETER",
    label="Rotor diameter of the neighbours (m)",
    help="Needed where the neighbours' turbine file does not state it.",
    advanced=True,
)
NEIGHBOUR_HUB_HEIGHT = replace(
    HUB_HEIGHT,
    name="NEIGHBOUR_HUB_HEIGHT",
    label="Hub height of the neighbours (m)",
    help="Needed where the neighbours' turbine file does not state it.",
    advanced=True,
)
LOSSES = Parameter(
    "LOSSES",
    Kind.NUMBER,
    "Other losses (%)",
    "The share of energy lost to all but wakes: availability, electrical losses, curtailment.",
    default=0.0,
    minimum=0,
    maximum=99,
    advanced=True,
)

TURBINE_AND_SHEAR = (TURBINE, RATED_POWER, ROTOR_DIAMETER, HUB_HEIGHT, WIND_HEIGHT, SHEAR, ROUGHNESS)
TURBINE_AND_WIND = (WIND, *TURBINE_AND_SHEAR)
WAKES = (
    WIND_SPEED_RASTER,
    WIND_SPEED_HEIGHT,
    WAKE_MODEL,
    WAKE_DECAY,
    WAKE_GROWTH,
    NEIGHBOURS,
    NEIGHBOUR_TURBINE,
    NEIGHBOUR_ROTOR_DIAMETER,
    NEIGHBOUR_HUB_HEIGHT,
    LOSSES,
)
