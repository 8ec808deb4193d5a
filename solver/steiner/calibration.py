"""Brings the pairwise sum of wake losses in line with the full wake model."""

from __future__ import annotations

from dataclasses import replace

from .arrays import Ints
from .instance import Instance
from .interference import ScaledInterference


def wake_scale_of(instance: Instance, turbines: Ints) -> float:
    """The factor on the pairwise losses under which these turbines give what they give under the full model."""
    if instance.full_model is None:
        return 1.0
    return wake_scale_for(instance, turbines, instance.net_energy(turbines))


def wake_scale_for(instance: Instance, turbines: Ints, net_energy: float) -> float:
    """The factor on the pairwise losses under which these turbines give this energy."""
    gross, pairwise = float(instance.energy[turbines].sum()), instance.wake_loss(turbines)
    return max(gross - net_energy, 0.0) / pairwise if pairwise > 1e-6 * gross else 1.0


def calibrated(instance: Instance, wake_scale: float) -> Instance:
    """The instance with scaled pairwise losses in place of its full model."""
    if instance.full_model is None:
        return instance
    return replace(instance, interference=ScaledInterference(instance.interference, wake_scale), full_model=None)
