"""Ways that share bends: which lies on which side, whether they cross there, and how they fan out."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from .plane import Line

_Bend = tuple[int, int]
"""A way, and a position in it."""


def crossing_at_bends(ways: Sequence[Line]) -> set[tuple[int, int]]:
    """The pairs of ways that join on one side of each other and part on the other."""
    return {(first[0], second[0]) for first, second, sides in _meetings(ways) if len(sides) == 2}


def fan_out(ways: Sequence[Line], mitres: Mapping[complex, complex], clearance: float) -> list[Line]:
    """Give each way its own lane at the bends that it shares: outwards at a corner, and to both sides elsewhere."""
    beside: dict[_Bend, list[int]] = defaultdict(lambda: [0, 0])  # Ways to the right, and to the left.
    for first, _, sides in _meetings(ways):
        if len(sides) == 1:
            beside[first][sides.pop()] += 1
    lanes = {way: list(ways[way]) for way, _ in beside}
    for (way, position), (right, left) in beside.items():
        before, bend, after = ways[way][position - 1 : position + 2]
        if bend in mitres:
            inner = left if _on_left(before, bend, after, bend - mitres[bend]) else right
            lanes[way][position] += inner * clearance * mitres[bend]
        else:
            heading = (bend - before) / abs(bend - before) + (after - bend) / abs(after - bend)
            leftward = 2j * heading / max(abs(heading) ** 2, 0.5)
            lanes[way][position] += (right - left) / 2 * clearance * leftward
    return [tuple(lanes[number]) if number in lanes else way for number, way in enumerate(ways)]


def _meetings(ways: Sequence[Line]) -> Iterator[tuple[_Bend, _Bend, set[bool]]]:
    """Each ordered pair of ways at each shared bend, and whether the second joins and parts on the first's left."""
    at_place: dict[complex, list[_Bend]] = defaultdict(list)
    for number, way in enumerate(ways):
        for position in range(1, len(way) - 1):
            at_place[way[position]].append((number, position))
    for bends in at_place.values():
        for pair in combinations(bends, 2):
            for first, second in (pair, pair[::-1]):
                yield first, second, _sides(ways[first[0]], first[1], ways[second[0]], second[1])


def _sides(way: Line, position: int, other: Line, other_position: int) -> set[bool]:
    opposed = way[position + 1] == other[other_position - 1] or way[position - 1] == other[other_position + 1]
    sides = set()
    for step in (1, -1):
        here, there, other_step = position, other_position, -step if opposed else step
        while 0 < here < len(way) - 1 and 0 < there < len(other) - 1:
            if way[here + step] != other[there + other_step]:
                sides.add(_on_left(way[here - 1], way[here], way[here + 1], other[there + other_step]))
                break
            here, there = here + step, there + other_step
    return sides


def _on_left(before: complex, bend: complex, after: complex, place: complex) -> bool:
    def angle(towards: complex) -> float:
        return (cmath.phase(towards - bend) - cmath.phase(after - bend)) % math.tau

    return angle(place) < angle(before)
