"""Solving an instance file, which the command line and Python offer and QGIS does not."""

from dataclasses import replace

from . import cables, outputs, solving, targets
from .declarations import Job, Kind, Output, Parameter

SOLVE = Job(
    "solve",
    "Solve an instance",
    "Research",
    "Solve an instance that has its own interference matrix.",
    "This is the quota Steiner tree problem with interference as it stands: wake losses add up in pairs, and cables "
    "are straight and may cross.",
    module="",
    parameters=(
        Parameter(
            "SITE",
            Kind.FILE,
            "Instance",
            "A NumPy .npz file with the arrays positions, substations, cost, energy, interference, min_spacing and "
            "cable_cost, and optionally fixed and junctions.",
            required=True,
            extensions=("npz",),
        ),
        replace(
            targets.QUOTA,
            required=True,
            minimum=0,
            maximum=None,
            help="The least that energy less interference must come to.",
        ),
        cables.MAX_PER_FEEDER,
        cables.TOPOLOGY,
        replace(solving.METHOD, advanced=False),
        Parameter(
            "ALPHA",
            Kind.NUMBER,
            "Split factor",
            "For split-sph: where to split, as a share of the heuristic's interference. 0.1 when empty.",
            minimum=0,
            advanced=True,
        ),
        Parameter(
            "TAU",
            Kind.NUMBER,
            "Time for the least interference (s)",
            "For split-mini: how long to seek the least interference. A twelfth of the limit when empty.",
            minimum=0,
            advanced=True,
        ),
        *solving.LIMITS,
    ),
    outputs=(
        Output("OUTPUT", Kind.FILE, "Result", "The figures, the turbines and the cables.", extension="json"),
        outputs.STATUS,
        replace(outputs.TOTAL_COST, name="COST", label="Cost"),
        outputs.LOWER_BOUND,
        outputs.GAP,
        Output("SECONDS", Kind.NUMBER, "Time (s)", "How long the solver ran."),
        Output("NODES", Kind.INTEGER, "Nodes", "The nodes of branch and bound."),
    ),
)
