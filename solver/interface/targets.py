"""Parameters for the size of the farm and for its cost of energy."""

from .declarations import Kind, Parameter
from .site import DEAREST

QUOTA = Parameter(
    "QUOTA",
    Kind.NUMBER,
    "Energy target (GWh a year)",
    "The net energy that the farm must reach, after wakes and other losses.",
    minimum=0.001,
    maximum=1e7,
)
TURBINE_COUNT = Parameter(
    "TURBINE_COUNT",
    Kind.INTEGER,
    "Number of turbines, in place of a target",
    "Where the grid connection fixes the number of turbines: gives the design with the least cost per MWh. "
    "Together with a target, it gives the cheapest farm of that many turbines that meets it.",
    minimum=1,
    maximum=100_000,
)
QUOTAS = Parameter(
    "QUOTAS",
    Kind.NUMBERS,
    "Energy targets (GWh a year)",
    "The net energies to design for, parted by commas, semicolons or spaces: 1000, 1500, 2000.",
    required=True,
    minimum=QUOTA.minimum,
    maximum=QUOTA.maximum,
)
OTHER_CAPITAL_COST = Parameter(
    "OTHER_CAPITAL_COST",
    Kind.NUMBER,
    "Other capital cost",
    "What the whole farm costs beyond its turbines and cables, such as development and the grid connection. "
    "It enters the levelised cost of energy.",
    default=0.0,
    minimum=0,
    maximum=DEAREST,
    advanced=True,
)
RUNNING_COST = Parameter(
    "RUNNING_COST",
    Kind.NUMBER,
    "Running cost a year",
    "What it costs to run and maintain the whole farm for a year. It enters the levelised cost of energy.",
    default=0.0,
    minimum=0,
    maximum=DEAREST,
    advanced=True,
)
LIFETIME = Parameter(
    "LIFETIME",
    Kind.INTEGER,
    "Lifetime (years)",
    "The years for which the farm gives energy.",
    default=25,
    minimum=1,
    maximum=200,
    advanced=True,
)
DISCOUNT_RATE = Parameter(
    "DISCOUNT_RATE",
    Kind.NUMBER,
    "Discount rate (%)",
    "The yearly rate at which later costs and energy count for less.",
    default=6.0,
    minimum=0,
    maximum=100,
    advanced=True,
)

MONEY = (OTHER_CAPITAL_COST, RUNNING_COST, LIFETIME, DISCOUNT_RATE)
