"""Which ways cross, as opposed to those that only touch and can be moved apart."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..steiner.arrays import Ints
from .lanes import crossing_at_bends
from .plane import Line, Places, Segments, cross, legs_of, unit

_NO_NODES = np.empty(0, dtype=complex)


def crossing_pairs(ways: Sequence[Line], nodes: Places = _NO_NODES, clearance: float = 0.0) -> Ints:
    """Rows of two ways, the lower number first. A way within the clearance of a node may pass it on either side."""
    legs, owners = legs_of(ways)
    leg, node, _ = legs.passing(nodes, clearance)
    grazed = {
        (number, place)
        for number, place in zip(leg.tolist(), nodes[node].tolist())
        if place not in (ways[owners[number]][0], ways[owners[number]][-1])
    }
    starts, ends = legs.starts.tolist(), legs.ends.tolist()
    pairs = crossing_at_bends(ways)
    for first, second in zip(*(numbers.tolist() for numbers in legs.through(legs))):
        touches = ((first, starts[second]), (first, ends[second]), (second, starts[first]), (second, ends[first]))
        if grazed.isdisjoint(touches):
            pairs.add((owners[first], owners[second]))
    for number, place in grazed:
        pairs.update((owners[number], owners[other]) for other in _barring(legs, number, place, clearance))
    rows = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})
    return np.array(rows, dtype=int).reshape(-1, 2)


def _barring(legs: Segments, leg: int, node: complex, clearance: float) -> Ints:
    """The legs at a grazed node that leave no side to pass it on; none if they all leave on one side."""
    meeting = np.flatnonzero((legs.starts == node) | (legs.ends == node))
    far_ends = np.where(legs.starts[meeting] == node, legs.ends[meeting], legs.starts[meeting])
    aside = cross(unit(legs.ends[leg] - legs.starts[leg]), far_ends - legs.starts[leg])
    both_sides = (aside > clearance).any() and (aside < -clearance).any()
    return meeting[(np.abs(aside) > clearance) & both_sides]
