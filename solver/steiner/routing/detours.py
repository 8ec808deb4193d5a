"""What crossings will cost once the ground has laid cables round each other, estimated from link costs alone."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from .crossings import Pair
from .forest import Forest

TANGLE = 3.0
"""Typical links charged for a crossing that no detour of a feeder's first cable resolves."""


def detour_costs(forest: Forest, pairs: Iterable[Pair], caution: float) -> float:
    """The estimate for all crossings of a forest. `caution` is added for each link that crosses a first cable."""
    layout, total = forest.layout, 0.0
    crossed: dict[int, list[int]] = {}
    for one, other in pairs:
        first, second = one % layout.size >= layout.first_substation, other % layout.size >= layout.first_substation
        if first == second:
            total += TANGLE * layout.unit + caution
        else:
            crossed.setdefault(one if first else other, []).append(other if first else one)
            total += caution
    for first_cable, links in crossed.items():
        total += _detour(forest, first_cable, links)
    return total


def _detour(forest: Forest, first_cable: int, links: Collection[int]) -> float:
    """The crossed links cut their trees into parts, and the cable must go round a part at one end of each.

    Going round a part costs at least the way through its most distant node.
    """
    layout, parent, children = forest.layout, forest.parent, forest.children
    head, substation = divmod(first_cable, layout.size)
    from_head, from_substation = layout.cost[head], layout.cost[substation]
    direct = from_head[substation]
    cuts = [one if parent[one] == other else other for one, other in (divmod(link, layout.size) for link in links)]

    def way_round(top: int) -> float:
        longest, part = direct, [top]
        for node in part:
            if from_head[node] + from_substation[node] > longest:
                longest = from_head[node] + from_substation[node]
            part += [child for child in children[node] if child not in cuts]
        return longest - direct

    ways = {}
    for outer in cuts:
        inner = parent[outer]
        while inner not in cuts and parent[inner] < layout.first_substation:
            inner = parent[inner]
        way = (way_round(outer), outer)
        # A part that hangs from another substation has no end to go round.
        if inner in cuts or parent[inner] == substation:
            way = min(way, (way_round(inner), inner))
        ways[way[1]] = way[0]
    detour = sum(ways.values())
    if layout.graded:
        detour *= 1 + layout.premium[forest.load[head]] * layout.metres[head][substation] / (direct or 1.0)
    return detour
