"""Which links cross, remembered so that the search need not ask the ground."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..arrays import Bools, Floats
from ..clock import Clock
from ..ground import Ground
from .layout import Layout

Pair = tuple[int, int]
"""Two links that cross. The one that gives way comes first: a gate (a link into a substation), if there is one."""

_SURVEYED_NEIGHBOURS = 10
_SURVEY_SECONDS_A_PAIR = 6e-6
_GRAZE = 1e-3
"""Metres. An end this close to a link's line lies on it."""


class Crossings:
    """The ground's word for links that it was shown together, and straight lines for all other pairs."""

    def __init__(self, layout: Layout, ground: Ground) -> None:
        self.layout, self.ground = layout, ground
        self._crossed_by: dict[int, set[int]] = {}
        self._links: list[int] = []
        self._ends = np.empty((4, 256))
        """x and y of one end, then of the other, for each of `_links`."""

    def survey(self, substations: list[int], clock: Clock) -> None:
        """Ask the ground about all links that a good network is likely to have, if that takes little of the time."""
        layout = self.layout
        seconds = _SURVEY_SECONDS_A_PAIR * layout.size**2
        if seconds > min(1.0, clock.remaining() / 10):
            return
        clock.spend(seconds)
        links = set(self._links)
        for node, near in enumerate(layout.near):
            homes = sorted(substations, key=layout.cost[node].__getitem__)[:2]
            links.update(layout.link(node, other) for other in near[:_SURVEYED_NEIGHBOURS] + homes)
        for link in sorted(links - self._crossed_by.keys()):
            self._enter(link)
        self.ask(links)

    def ask(self, links: Iterable[int]) -> list[Pair]:
        """The pairs among these links that the ground says cross. What it says replaces what was assumed."""
        layout = self.layout
        asked = {link for link in links if layout.matrix.item(link) < layout.no_way}
        numbers = np.array(sorted(asked), dtype=int)
        found = self.ground.crossings(layout.points, np.column_stack(np.divmod(numbers, layout.size)))
        pairs = [self._pair(one, other) for one, other in numbers[found].tolist()]
        for link in numbers.tolist():
            self.crossed_by(link)
        for link in asked:
            self._crossed_by[link] -= asked
        for one, other in pairs:
            self._crossed_by[one].add(other)
            self._crossed_by[other].add(one)
        return pairs

    def among(self, new: Iterable[int], present: set[int]) -> set[Pair]:
        """The crossings of new links with those that are present, which include the new ones."""
        return {self._pair(link, other) for link in new for other in self.crossed_by(link) & present}

    def crossed_by(self, link: int) -> set[int]:
        if link not in self._crossed_by:
            known = len(self._links)
            self._enter(link)
            for row in np.flatnonzero(_cross(self._ends[:, known], self._ends[:, :known])).tolist():
                self._crossed_by[link].add(self._links[row])
                self._crossed_by[self._links[row]].add(link)
        return self._crossed_by[link]

    def _pair(self, one: int, other: int) -> Pair:
        is_gate = self.layout.is_gate
        return (one, other) if (is_gate(one), one) > (is_gate(other), other) else (other, one)

    def _enter(self, link: int) -> None:
        if len(self._links) == self._ends.shape[1]:
            self._ends = np.hstack([self._ends, np.empty_like(self._ends)])
        one, other = divmod(link, self.layout.size)
        self._ends[:2, len(self._links)] = self.layout.points[one]
        self._ends[2:, len(self._links)] = self.layout.points[other]
        self._links.append(link)
        self._crossed_by[link] = set()


def _cross(line: Floats, lines: Floats) -> Bools:
    return _straddles(line, lines) & _straddles(lines, line)


def _straddles(line: Floats, ends: Floats) -> Bools:
    """Whether two ends lie on opposite sides of a line."""
    east, north = line[2] - line[0], line[3] - line[1]
    one = east * (ends[1] - line[1]) - north * (ends[0] - line[0])
    other = east * (ends[3] - line[1]) - north * (ends[2] - line[0])
    return one * other < -(_GRAZE**2) * (east * east + north * north)
