"""The bounds that the paper finds by sorting: on the number of turbines, their wake loss and their cost."""

from __future__ import annotations

import math

import numpy as np

from ..instance import Instance
from ..verification import QUOTA_TOLERANCE


def fewest_turbines(instance: Instance) -> int:
    """N_min: so many of the best candidates reach the quota without wakes. One more than there are, if none do."""
    reached = np.concatenate([[0.0], np.cumsum(np.sort(instance.energy)[::-1])])
    return max(len(instance.fixed), int(np.searchsorted(reached, instance.quota - QUOTA_TOLERANCE)))


def least_wake_loss(instance: Instance) -> float:
    """I_LB: each of N_min turbines causes at least its N_min - 1 least losses. inf where so many do not fit."""
    count, candidates = fewest_turbines(instance), np.arange(instance.size)
    if count > instance.size:
        return math.inf
    apart = ~instance.too_close(candidates, candidates) & ~np.eye(instance.size, dtype=bool)
    losses = np.where(apart, instance.interference.block(candidates, candidates).astype(float), np.inf)
    caused = np.sort(losses, axis=1)[:, : max(0, count - 1)].sum(axis=1)
    return float(np.sort(caused)[:count].sum())


def most_turbines(instance: Instance) -> int:
    """k_ub: any so many turbines meet the quota, so a design with more can spare one. All, where no number does."""
    candidates = np.arange(instance.size)
    losses = np.sort(instance.interference.block(candidates, candidates).astype(float), axis=1)[:, ::-1]
    counts = candidates + 1
    worst_loss = counts * (np.cumsum(losses, axis=1) - losses).max(axis=0)
    enough = (np.cumsum(np.sort(instance.energy)) - worst_loss >= instance.quota) & (counts >= len(instance.fixed))
    return int(counts[enough][0]) if enough.any() else instance.size


def least_cost(instance: Instance) -> float:
    """The N_min cheapest turbines, each with the shortest cable that it could have.

    It is the bound of a method that has no better one yet, as the heuristic never has.
    """
    count = fewest_turbines(instance)
    if count > instance.size:
        return math.inf
    others = np.arange(instance.size, len(instance.nodes))
    cables = instance.link_costs(np.arange(instance.size), others).min(axis=1)
    cables = np.minimum(cables, instance.cabling.base_price * instance.spacing.minimum)
    return float(np.sort(instance.cost + cables)[:count].sum())
