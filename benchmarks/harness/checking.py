"""Checks a stored result against the arrays of its case, with none of the solver's code."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import pdist

from .cases import Case


def design_faults(case: Case, cables: Sequence[Sequence[int]], cost: float) -> list[str]:
    """What is wrong with a design, given as rows (from, to) towards the substation; empty for a valid one."""
    with np.load(case.file) as stored:
        site = dict(stored)
    outer, inner = np.array(cables, dtype=int).reshape(-1, 2).T
    return [*_layout_faults(site, outer, case.quota), *_cable_faults(site, outer, inner, case.max_per_feeder, cost)]


def _layout_faults(site: Mapping[str, np.ndarray], outer: np.ndarray, quota: float) -> Iterator[str]:
    built = np.isin(np.arange(len(site["cost"])), outer)
    if pdist(site["positions"][built]).min(initial=np.inf) < site["min_spacing"]:
        yield "spacing is broken"
    if (energy := site["energy"] @ built - built @ site["interference"].astype(float) @ built) < quota - 1e-4:
        yield f"it gives only {energy:.3f} GWh"
    if not built[site.get("fixed", np.empty(0)).astype(int)].all():
        yield "a fixed turbine is not built"


def _cable_faults(
    site: Mapping[str, np.ndarray], outer: np.ndarray, inner: np.ndarray, max_per_feeder: int, cost: float
) -> Iterator[str]:
    size = len(site["cost"])
    points = np.vstack([site["positions"], site["substations"], site.get("junctions", np.empty((0, 2)))])
    substations = size + np.arange(len(site["substations"]))
    within = ~np.isin(inner, substations)
    # Where each node has one cable, a connected part holds a substation link unless it runs in a circle.
    graph = coo_matrix((np.ones(within.sum()), (outer[within], inner[within])), (len(points),) * 2)
    feeder = connected_components(graph, directed=False)[1]
    if len(set(outer)) < len(outer) or np.isin(outer, substations).any() or not np.isin(inner[within], outer).all():
        yield "a node has no cable, or two"
    elif not np.isin(feeder[outer], feeder[outer[~within]]).all():
        yield "cables run in a circle"
    if max_per_feeder and np.bincount(feeder[outer[outer < size]], minlength=1).max() > max_per_feeder:
        yield "a string is too long"
    if max_per_feeder and len(set(inner[within])) < within.sum():
        yield "a string forks"
    length = np.hypot(*(points[outer] - points[inner]).T).sum()
    true_cost = site["cost"][outer[outer < size]].sum() + site["cable_cost"] * length
    if not np.isclose(cost, true_cost, rtol=1e-7):
        yield f"it costs {true_cost:,.0f}, not {cost:,.0f}"
