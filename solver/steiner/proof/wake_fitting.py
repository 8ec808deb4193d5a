"""Choosing the convex form of the wake loss: first for the most energy, then for where the programme's optimum is."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from .convex_wakes import ConvexWakes
from .cuts import tangent_row
from .knobs import K
from .relaxation import Branch
from .semidefinite import Aim, Semidefinite
from .simplex import BASIC
from .tables import Tables
from .tightening import Solved

_CHECKS = (15, 30, 50, 80, 120, 180, 260, 400)
"""The steps after which to see what the form proves."""


def fit_for_energy(tables: Tables, count: int, branch: Branch) -> Generator[float, None, Branch | None]:
    """The branch with a first convex form, or None if no layout of the count meets the quota."""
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
            if 2 * abs(last - most) < most - tables.quota:
                break
            last = most
    used = np.zeros(len(tables.nodes))
    used[method.among] = layout
    return replace(branch, rows=[*branch.rows, tangent_row(wakes, used)], wakes=wakes, iterate=method.iterate)


def refit(solved: Solved, branch: Branch, steps: int) -> Generator[float, None, Branch | None]:
    """The branch with a form that is tighter at and around its optimum; None if that is of no use."""
    model, point = solved.relaxation.model, solved.point
    slope = solved.relaxation.energy_slope(solved.duals)
    if (
        branch.wakes is None
        or slope is None
        or branch.basis is None
        or branch.upper[: model.tables.size].sum() <= model.count
    ):
        return None
    method = Semidefinite(model.tables, model.count, branch.lower, branch.upper, branch.iterate)
    among = method.among
    edges = (point.flow + point.flow.T)[np.ix_(among, among)]
    # The costs balance the tangents at the optimum, so they slope the opposite way, and more steeply further off.
    built = branch.lower[branch.wakes.among]
    slope[branch.wakes.among] += 2 * branch.wakes.rest[built].sum(axis=0)
    aim = Aim(
        -slope[among], point.used[among], K("PULL", 0.3) * method.penalty, (K("FL", 0.8) * edges).astype(np.float32)
    )
    for _ in range(steps):
        method.step(aim)
        yield method.work
    wakes = ConvexWakes.of(model.tables, among, model.count, method.form)
    rows = [row for row in branch.rows if not row.nodes[-1]]
    return replace(
        branch, rows=[*rows, tangent_row(wakes, point.used)], wakes=wakes, iterate=method.iterate, basis=None
    )
