"""The bound before any branching, in stages, the cheapest first."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from ..arrays import Ints
from .formulation import Formulation, useful_layers
from .knobs import K
from .branch import Branch
from .relaxation import FEW_NODES
from .tables import Tables
from .tightening import Effort, Solved, Tightening
from .wake_fitting import fit_for_energy, refit
import time

_ROUGH = Effort(int(K("QP", 3)), K("QG", 0.06))
_THOROUGH = Effort(int(K("RP", 5)), K("RG", 0.03))
_FIRST_ARCS = 4
_MOST_REFITS = int(K("REFITS", 8))


def solve_root(tables: Tables, count: int, unit: float, root: Tightening) -> Generator[float, None, Solved | None]:
    """Raise the bound of `root`, and give the programme to branch from; None if there is nothing more to do."""

    def log(tag, solved):
        if K("V", 0):
            print(
                "   ",
                count,
                tag,
                f"{100 * (1 - root.bound / root.cutoff()):.3f} t{time.process_time():.2f}",
                solved
                and (
                    round(100 * (1 - solved.value / root.cutoff()), 3),
                    solved.relaxation.model.nodes,
                    len(solved.relaxation.branch.arcs),
                    len(solved.relaxation.branch.rows),
                ),
            )

    upper = ~tables.close[tables.required].any(axis=0)
    branch: Branch | None = Branch(tables.required, upper, np.empty(0, dtype=int), [])
    if upper[: tables.size].sum() < count:
        branch = None
    elif tables.quota > -math.inf:
        branch = yield from fit_for_energy(tables, count, branch)
        log("sdp", None)
    if branch is None:
        root.bound = math.inf
        return None

    branch = replace(branch, arcs=_first_arcs(tables, count, branch))
    solved = yield from root.run(Formulation(tables, count, 1, unit), branch, _ROUGH)
    log("flat", solved)
    solved = yield from _shrink(solved, root, _ROUGH)
    log("layered", solved)
    for _ in range(_MOST_REFITS):
        if solved is None:
            return None
        branch = yield from refit(solved, solved.branch(root.cutoff()), int(K("RS", 40)))
        if branch is None:
            break
        before = solved
        solved = yield from root.run(solved.relaxation.model, branch, _ROUGH)
        log("refit", solved)
        if solved is not None and solved.value - before.value < K("RFG", 0.02) * root.gap(before):
            solved = max(solved, before, key=lambda one: one.value)
            break
    if solved is not None:
        solved = yield from root.run(solved.relaxation.model, solved.branch(root.cutoff()), _THOROUGH)
    log("thorough", solved)
    return (yield from _shrink(solved, root, _THOROUGH))


def _shrink(solved: Solved | None, root: Tightening, effort: Effort) -> Generator[float, None, Solved | None]:
    """Solve again without what reduced costs rule out, if that is much or leaves room for layers."""
    if solved is None:
        return None
    old, branch = solved.relaxation.model, solved.branch(root.cutoff())
    ruled_out = solved.prices.if_laid >= root.cutoff() - solved.prices.bound
    keep = branch.upper | (solved.point.used > 0) | ~old.tables.is_candidate
    tables = replace(old.tables, links=np.where(ruled_out.all(axis=0), np.inf, old.tables.links)).restricted(keep)
    layers = useful_layers(tables, old.count)
    if layers == old.layers and keep.mean() > 0.85:
        old.arc_costs[ruled_out] = np.inf
        return solved
    model = Formulation(tables, old.count, layers, old.unit)
    arcs = np.zeros(old.arc_costs.shape, dtype=bool)
    arcs.reshape(-1)[branch.arcs] = True
    if layers == old.layers:
        model.arc_costs[ruled_out[:, keep][:, :, keep]] = np.inf
    else:
        arcs = (solved.point.flow > 0)[None]
    kept = np.flatnonzero(arcs[:, keep][:, :, keep] & np.isfinite(model.arc_costs))
    rows = [row.restricted(keep) for row in branch.rows]
    wakes = branch.wakes and branch.wakes.restricted(keep)
    return (
        yield from root.run(
            model, Branch(branch.lower[keep], branch.upper[keep], kept, rows, wakes, branch.iterate), effort
        )
    )


def _first_arcs(tables: Tables, count: int, branch: Branch) -> Ints:
    """From each likely node to the nearest few, and to the substations. Likely nodes are cheap or feel few wakes."""
    likely = branch.lower | ~tables.is_candidate | (len(tables.nodes) <= FEW_NODES)
    likely[np.argsort(tables.cost[: tables.size])[: 2 * count]] = True
    for row in branch.rows:
        likely[np.argsort(row.touches)[-3 * count :]] = True
    links = np.where(np.outer(likely, likely), tables.links, np.inf)
    chosen = np.zeros(links.shape, dtype=bool)
    np.put_along_axis(chosen, np.argsort(links, axis=1)[:, :_FIRST_ARCS], True, axis=1)
    chosen[:, tables.stations] = True
    return np.flatnonzero(chosen & np.isfinite(links))
