"""Outputs that several jobs give."""

from .declarations import Geometry, Kind, Output

TURBINES = Output(
    "TURBINES",
    Kind.LAYER,
    "Turbines",
    "A point for each turbine, with id, feeder, cost, gross_gwh, net_gwh, wake_loss (a fraction) and turbine_type.",
    Geometry.POINT,
)
CABLES = Output(
    "CABLES",
    Kind.LAYER,
    "Cables",
    "A line for each link, drawn towards the substation, with from_id, to_id, to_kind, feeder, substation, "
    "load (turbines carried), length_m, cost, cable_type and loss_gwh.",
    Geometry.LINE,
)
REPORT = Output("REPORT", Kind.FILE, "Report", "One HTML file that needs no network.", extension="html")
STATUS = Output("STATUS", Kind.TEXT, "Status", "optimal where the bound meets the cost, else feasible.")
TOTAL_COST = Output("TOTAL_COST", Kind.NUMBER, "Total cost", "The cost of turbines, cables and chosen substations.")
LOWER_BOUND = Output("LOWER_BOUND", Kind.NUMBER, "Lower bound", "It is proven that no design costs less.")
GAP = Output("GAP", Kind.NUMBER, "Gap", "1 - bound / cost: the most that a better design could save, as a fraction.")
TURBINE_COUNT = Output("TURBINE_COUNT", Kind.INTEGER, "Number of turbines", "The turbines in the layout.")
CABLE_LENGTH = Output("CABLE_LENGTH", Kind.NUMBER, "Cable length (m)", "The length of all cables.")
GROSS_ENERGY = Output("GROSS_ENERGY", Kind.NUMBER, "Gross energy (GWh a year)", "Energy without wakes or losses.")
NET_ENERGY = Output(
    "NET_ENERGY", Kind.NUMBER, "Net energy (GWh a year)", "Energy under the full wake model, after other losses."
)
WAKE_LOSS = Output("WAKE_LOSS", Kind.NUMBER, "Wake loss", "The fraction of the gross energy that wakes take.")
NEIGHBOUR_LOSS = Output(
    "NEIGHBOUR_LOSS",
    Kind.NUMBER,
    "Loss of the neighbours (GWh a year)",
    "The energy that the farm's wakes take from neighbouring turbines.",
)
LCOE = Output("LCOE", Kind.NUMBER, "Levelised cost (per MWh)", "Lifetime cost over lifetime energy, both discounted.")
