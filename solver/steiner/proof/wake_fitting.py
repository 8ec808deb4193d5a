"""Choosing the convex form of the wake loss: first for the most energy, then for where the programme's optimum is."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from .convex_wakes import ConvexWakes
from .cuts import tangent_row
from .knobs import K
from .relaxation import Branch
from .semidefinite import Aim, Semidefinite
from .tables import Tables
from .tightening import Solved

_CHECKS = (15, 30, 50, 80, 120, 180, 260, 400)
"""The steps after which to see what the form proves."""


def plainly_reaches_quota(tables: Tables, count: int) -> bool:
    """Whether a greedy layout meets the quota, so that no form can rule the count out."""
    size = tables.size
    gain, energy = np.where(tables.required[:size], np.inf, tables.energy[:size]), 0.0
    felt = np.zeros(size)
    for _ in range(count):
        chosen = int((gain - felt).argmax())
        if gain[chosen] == -np.inf:
            return False
        energy += tables.energy[chosen] - felt[chosen]
        felt += 2 * tables.wakes[chosen, :size]
        gain[tables.close[chosen, :size]] = gain[chosen] = -np.inf
    return energy >= tables.quota


def fit_for_energy(tables: Tables, count: int, branch: Branch, hopeless: bool) -> Generator[float, None, Branch | None]:
    """The branch with a first convex form, or None if no layout of the count meets the quota.

    Where it is `hopeless` to rule the count out, a rough form will do.
    """
    method = Semidefinite(tables, count, branch.lower, branch.upper)
    energy = tables.energy[method.among]
    aim = Aim(energy.mean() - energy)
    last = np.inf
    for step in range(1, _CHECKS[-1] + 1):
        method.step(aim)
        yield method.work
        if step in _CHECKS:
            wakes = ConvexWakes.of(tables, method.among, count, method.form)
            most, layout = wakes.most_energy(tables, method.layout, 60)
            yield 2 * method.work
            if most < tables.quota:
                return None
            if hopeless or 2 * abs(last - most) < most - tables.quota:
                break
            last = most
    used = np.zeros(len(tables.nodes))
    used[method.among] = layout
    return replace(branch, rows=[*branch.rows, tangent_row(wakes, used)], wakes=wakes, iterate=method.iterate)


def refit(solved: Solved, branch: Branch, steps: int) -> Generator[float, None, Branch | None]:
    """The branch with a form that is tighter at and around its optimum; None if that is of no use."""
    model, point, old = solved.relaxation.model, solved.point, branch.wakes
    if old is None or branch.upper[: model.tables.size].sum() <= model.count:
        return None
    edges = point.flow + point.flow.T
    touching = solved.relaxation.touching(solved.duals)
    if touching is None and not _may_miss_quota(model.tables, point.used, edges):
        return None
    method = Semidefinite(model.tables, model.count, branch.lower, branch.upper, branch.iterate)
    among = method.among
    # The costs balance the wakes at the optimum, so they slope the opposite way, and more steeply further off.
    slope = np.zeros(model.nodes)
    slope[old.among] = old.tangent((point.used if touching is None else touching)[old.among])[0]
    slope[old.among] += 2 * old.rest[branch.lower[old.among]].sum(axis=0)
    floor = (K("FL", 1) * edges[np.ix_(among, among)]).astype(np.float32)
    slope[old.among] += (
        K("ES", 0)
        * 2
        * (old.rest * edges[np.ix_(old.among, old.among)]).sum(axis=1)
        / np.maximum(point.used[old.among], 0.05)
    )
    aim = Aim(-slope[among], point.used[among], K("PULL", 0.05) * method.penalty, floor)
    for _ in range(steps):
        method.step(aim)
        yield method.work
    kept = np.isin(old.among, among)
    blend = K("BL", 0.25)
    wakes = ConvexWakes.of(
        model.tables, among, model.count, (1 - blend) * method.form + blend * old.form[np.ix_(kept, kept)]
    )
    # Each tangent makes way for the new one at its point, which keeps the basis nearly right.
    rows = [row if row.touches is None else tangent_row(wakes, row.touches) for row in branch.rows]
    if touching is None:
        rows.append(tangent_row(wakes, point.used))
    return replace(branch, rows=rows, wakes=wakes, iterate=method.iterate)


def _may_miss_quota(tables: Tables, used: Floats, edges: Floats) -> bool:
    """By a generous guess at the loss of the layouts that a point mixes."""
    together = np.where(tables.close, 0, np.maximum(np.outer(used, used), edges))
    return bool(tables.energy @ used - 1.1 * np.vdot(tables.wakes, together) < tables.quota)
