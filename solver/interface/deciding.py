"""The jobs that set several designs side by side."""

from __future__ import annotations

from dataclasses import replace

from . import cables, outputs, site, solving, targets
from .declarations import Job, Kind, Output, Parameter
from .designing import DESIGN

GROUP = "Decide"


def _as_design(**changes: Parameter | None) -> tuple[Parameter, ...]:
    """The parameters of a design, with those named replaced or, for None, left out."""
    changed = (changes.get(parameter.name, parameter) for parameter in DESIGN.parameters)
    return tuple(parameter for parameter in changed if parameter is not None)


def _layers_of(prefix: str, approach: str) -> tuple[Output, ...]:
    return tuple(
        replace(
            layer, name=prefix + layer.name, label=f"{layer.label} ({approach})", help=f"As a design's, for {approach}."
        )
        for layer in (outputs.TURBINES, outputs.CABLES)
    )


def _merged_layers(field: str) -> tuple[Output, ...]:
    return tuple(
        replace(layer, help=f"The {layer.label.lower()} of every design, told apart by the field {field}.")
        for layer in (outputs.TURBINES, outputs.CABLES)
    )


COMPARE = Job(
    "compare",
    "Compare with sequential planning",
    GROUP,
    "Measure what choosing turbines and cables together saves on your site.",
    "Makes three designs for the same target, each in a fair share of the time. SEQ takes the cheapest positions and "
    "then cables them. QSTPI-SEQ chooses positions with a cable tree of unlimited capacity in mind, and then "
    "cables them by your rules. QSTPI-HOP chooses positions and cables together.",
    module="compare",
    parameters=_as_design(QUOTA=replace(targets.QUOTA, required=True), TURBINE_COUNT=None, METHOD=None),
    outputs=(
        *_layers_of("SEQ_", "SEQ"),
        *_layers_of("QSTPI_SEQ_", "QSTPI-SEQ"),
        *_layers_of("", "QSTPI-HOP"),
        Output("OUTPUT", Kind.TABLE, "Comparison", "A row for each of the three designs."),
        outputs.REPORT,
        Output("SEQUENTIAL_COST", Kind.NUMBER, "Sequential cost", "The cost of the SEQ design."),
        Output("QSTPI_SEQ_COST", Kind.NUMBER, "QSTPI-SEQ cost", "The cost of the QSTPI-SEQ design."),
        Output("INTEGRATED_COST", Kind.NUMBER, "Integrated cost", "The cost of the QSTPI-HOP design."),
        Output(
            "SAVING", Kind.NUMBER, "Saving", "What the integrated design saves, as a fraction of the sequential cost."
        ),
    ),
    needs_one_of=(("AREA", "CANDIDATES"),),
)

SWEEP = Job(
    "sweep",
    "Sweep energy targets",
    GROUP,
    "Design for several energy targets, and find the farm size with the cheapest energy.",
    "Prepares the site once and designs for each target, starting from the design of its neighbour. The table and the "
    "report give cost and levelised cost against energy, with the proven bounds, and mark the best size. A target that "
    "cannot be met is a row with the reason.\n\n"
    "Give the other capital cost and the running cost: without costs that all sizes share, "
    "the smallest farm usually wins.",
    module="sweep",
    parameters=_as_design(
        QUOTA=targets.QUOTAS,
        TURBINE_COUNT=None,
        TIME_LIMIT=replace(solving.TIME_LIMIT, help="Seconds for the whole run, which the targets share."),
        OTHER_CAPITAL_COST=replace(targets.OTHER_CAPITAL_COST, advanced=False),
        RUNNING_COST=replace(targets.RUNNING_COST, advanced=False),
    ),
    outputs=(
        Output(
            "OUTPUT",
            Kind.TABLE,
            "Sweep",
            "A row for each target: quota, turbines, cost, net_gwh, lcoe, lower_bound, gap, cable_m, status, "
            "best (1 for the least lcoe) and reason (where there is no design).",
        ),
        *_merged_layers("quota"),
        outputs.REPORT,
        Output("BEST_QUOTA", Kind.NUMBER, "Best target (GWh a year)", "The target with the least levelised cost."),
        replace(outputs.LCOE, help="That of the best target."),
    ),
    needs_one_of=(("AREA", "CANDIDATES"),),
)

SITES = Parameter(
    "SITES",
    Kind.LAYER,
    "Sites",
    "A polygon feature for each site. Results come back in this layer's CRS.",
    geometries=site.POLYGONS,
    required=True,
)
NAME_FIELD = Parameter(
    "NAME_FIELD", Kind.FIELD, "Field with a site's name", "Sites go by their feature ids when empty.", parent="SITES"
)
QUOTA_FIELD = Parameter(
    "QUOTA_FIELD",
    Kind.FIELD,
    "Field with a site's energy target",
    "GWh a year. A site without a value gets the common energy target or number of turbines.",
    parent="SITES",
    numeric=True,
)
RESUME_FOLDER = Parameter(
    "RESUME_FOLDER",
    Kind.FOLDER,
    "Folder for resuming",
    "Each finished site is kept here. Run again with the same folder, and only sites that are unfinished or whose "
    "inputs have changed are solved.",
)

BATCH = Job(
    "batch",
    "Design many sites",
    GROUP,
    "Design a farm on each of many sites, and rank them by the cost of their energy.",
    "Each feature is a site of its own, and uses only the substations that belong to it. A site that fails is a row "
    "with the reason, and stops no other. With a folder for resuming, a stopped batch goes on where it left off.",
    module="batch",
    parameters=(
        SITES,
        NAME_FIELD,
        QUOTA_FIELD,
        *_as_design(
            AREA=None,
            SUBSTATIONS=replace(
                cables.SUBSTATIONS,
                help="Each belongs to the site that its field site names, or else to the nearest. "
                "A site without one gets one in its middle.",
            ),
            TIME_LIMIT=replace(solving.TIME_LIMIT, label="Time limit for each site (s)", help="Seconds for each site."),
        ),
        RESUME_FOLDER,
    ),
    outputs=(
        Output(
            "OUTPUT",
            Kind.TABLE,
            "Ranking",
            "A row for each site, the least levelised cost first: rank, site, quota, turbines, cost, net_gwh, lcoe, "
            "lower_bound, gap, cable_m, status and reason (where there is no design).",
        ),
        *_merged_layers("site"),
        outputs.REPORT,
        Output("DESIGNED", Kind.INTEGER, "Sites designed", "The sites that have a design."),
        Output("FAILED", Kind.INTEGER, "Sites without a design", "The sites that failed or were not reached."),
    ),
    needs_one_of=(("QUOTA", "QUOTA_FIELD", "TURBINE_COUNT"),),
)
