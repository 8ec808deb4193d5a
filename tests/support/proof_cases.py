"""Small instances under every cabling rule, for testing bounds against enumeration."""

from functools import cache

from enumeration import optima_by_count, random_instance

KINDS = {
    "tree": {},
    "equal yields": {"equal_yields": True},
    "strings": {"max_per_feeder": 3},
    "priced strings": {"max_per_feeder": 3, "prices": (1.0, 1.6, 1.9), "max_feeders": 2},
    "branched": {"max_per_feeder": 3, "branched": True},
    "priced branches": {"max_per_feeder": 4, "branched": True, "prices": (1.0, 1.8, 1.8, 2.0)},
    "priced tree": {"prices": (1.0, 1.0, 2.5)},
    "one feeder": {"max_feeders": 1, "fixed": 1},
    "junctions": {"size": 6, "junctions": 2, "fixed": 2},
    "strings with junctions": {"size": 6, "junctions": 1, "max_per_feeder": 2},
    "paid substations": {"size": 7, "substations": 2, "substation_cost": (300.0, 700.0), "max_per_feeder": 3},
    "small substations": {"size": 7, "substations": 2, "substation_capacity": (2, 3), "substation_cost": (0.0, 200.0)},
}


@cache
def case(kind, seed):
    """An instance, and the least cost of each count that has a design."""
    instance = random_instance(seed, **KINDS[kind])
    return instance, optima_by_count(instance)
