"""The cheapest way for one cable among turbines, obstacles and the cables that are already laid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..steiner.arrays import Floats, Ints
from .plane import Corners, Line, Places, Segments, bends_of, distance_to_segment, legs_of, passes_through, unit
from .space import Space
from .tariff import Tariff

_COMPASS = np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)
_OCTAGON = Corners(
    _COMPASS * 1.001 / np.cos(np.pi / 8), unit(np.roll(_COMPASS, 1) - _COMPASS), unit(np.roll(_COMPASS, -1) - _COMPASS)
)
"""Just round the unit circle."""
_HASTE = 1.12
"""Over priced ground the cost to go is guessed too low, and A* would try nearly every place unless it is raised."""
_STRETCHES = (1.03, 1.25, 2.0, np.inf)
"""Most detours are short, and a search that allows only short ones has few things to look at."""


def room(wanted: float | Floats, places: Places, starts: Places | complex, ends: Places | complex) -> Floats:
    """The distance that a cable keeps from each place: what is wanted, or less right by the cable's own ends."""
    return np.minimum(wanted, np.minimum(np.abs(places - starts), np.abs(places - ends)) / 2)


@dataclass(frozen=True, eq=False)
class Detours:
    """Finds detours by A* over the places where a taut cable can bend: beside nodes, corners and other cables."""

    nodes: Places
    tariff: Tariff
    clearance: float
    """From nodes, and between lanes."""
    gap: float
    """The least distance between a bend and another cable."""
    mitres: dict[complex, complex]
    """As `fan_out` takes them. The corners that detours bend round are added."""
    estimate: Callable[[Space, complex, Places], Floats]
    """Roughly, and if anything too low, what a cable costs from one place to some others."""

    def find(self, way: Line, space: Space, cables: Sequence[Line], limit: float = np.inf) -> Line | None:
        """The cheapest line between the ends of `way` that touches no cable; None if none costs less than `limit`."""
        start, end = way[0], way[-1]
        legs, owners = legs_of(cables)
        bends, _ = bends_of(legs, owners)
        nodes = self.nodes[(self.nodes != start) & (self.nodes != end)]
        pins = np.append(nodes, bends.places)
        radii = room(np.repeat([self.clearance, self.gap], [len(nodes), len(bends)]), pins, start, end)
        walls = space.rings.walls
        barriers = Segments(np.append(legs.starts, walls.starts), np.append(legs.ends, walls.ends))
        turns, mitres = self._turns(way, space, nodes, bends)

        def via(places: Places) -> Floats:
            return np.abs(places - start) + np.abs(places - end)

        # A line within budget stays inside an ellipse about its ends. These sums tell what may reach into it.
        barrier_via = via((barriers.starts + barriers.ends) / 2) - np.abs(barriers.ends - barriers.starts)
        pin_via = via(pins) - 2 * radii
        to_go = self.estimate(space, end, turns.places)
        via_turn = self.estimate(space, start, turns.places) + to_go
        least_cost = self.tariff.cost(way) + 10 * self.clearance * self.tariff.price
        for stretch in _STRETCHES:
            budget = min(stretch * least_cost, limit)
            reach, near = budget / self.tariff.least_price, np.flatnonzero(via_turn <= budget)
            _, turn, distance = legs.passing(turns.places[near], self.gap)
            near = np.delete(near, turn[distance < room(self.gap, turns.places[near[turn]], start, end)])
            stops = Corners.joined(Corners.loose(np.array([start, end])), turns[near])
            scene = _Scene(barriers[barrier_via <= reach], pins[pin_via <= reach], radii[pin_via <= reach])
            path = self._search(stops, np.append([0, 0], to_go[near]), scene, budget)
            if path:
                used = [turn for turn in near[np.array(path[1:-1], dtype=int) - 2] if mitres[turn]]
                self.mitres.update(zip(turns.places[used].tolist(), mitres[used].tolist()))
                return tuple(stops.places[path].tolist())
            if budget == limit:
                break
        return None

    def _turns(self, way: Line, space: Space, nodes: Places, bends: Corners) -> tuple[Corners, Places]:
        """Where a detour may bend, and the step from each of those places to the next lane out, if there is one."""
        octagons = Corners(
            (nodes[:, None] + self.clearance * _OCTAGON.places).ravel(),
            np.tile(_OCTAGON.before, len(nodes)),
            np.tile(_OCTAGON.after, len(nodes)),
        )
        if self.tariff.flat:
            turns = Corners.joined(octagons, space.bends, bends.moved_out(self.clearance))
            return turns, turns.mitres
        # Cheap ground draws a cable away from the taut line: along its own way, or on either side of another cable.
        own, sideways = np.array(way[1:-1], dtype=complex), np.append(bends.mitres, -bends.mitres)
        loose = Corners.loose(np.append(np.tile(bends.places, 2) + self.clearance * sideways, own))
        taut = Corners.joined(octagons, space.bends)
        return Corners.joined(taut, loose), np.concatenate([taut.mitres, sideways, np.zeros_like(own)])

    def _search(self, stops: Corners, to_go: Floats, scene: _Scene, budget: float) -> list[int]:
        """The stops on the cheapest line from the first to the second; none if it is over budget."""
        places, price = stops.places, self.tariff.least_price
        spent, waiting = np.full(len(places), np.inf), np.full(len(places), np.inf)
        before = np.zeros(len(places), dtype=int)
        spent[0] = waiting[0] = 0
        # Lanes narrow towards an end that they share, so a leg may miss being tangent by one lane.
        slack = 1.2 * self.clearance
        haste = 1.0 if self.tariff.flat else _HASTE
        while waiting[stop := int(waiting.argmin())] < np.inf and stop != 1:
            waiting[stop], here = np.inf, places[stop]
            costs = spent[stop] + price * np.abs(places - here)
            onward = np.flatnonzero((costs < spent) & (costs + to_go <= min(budget, spent[1])))
            onward = onward[stops[onward].tangent(here, slack) & stops[stop].tangent(places[onward], slack)]
            onward = onward[scene.open(here, places[onward])] if len(onward) else onward
            if len(onward) and not self.tariff.flat:
                # Sampling can make a small loop seem cheaper than none.
                trail = places[_trail(before, stop)]
                loops = passes_through(here, places[onward, None], trail[:-1], trail[1:]).any(axis=1)
                onward = onward[~loops]
                costs[onward] = spent[stop] + self.tariff.costs(Segments(np.full(len(onward), here), places[onward]))
            # Of two lines as cheap, the one with fewer bends wins.
            costs += 0.01 * price
            onward = onward[(costs[onward] < spent[onward]) & (costs[onward] + to_go[onward] <= budget)]
            spent[onward], before[onward] = costs[onward], stop
            waiting[onward] = costs[onward] + haste * to_go[onward]
        return _trail(before, 1) if spent[1] < np.inf else []


def _trail(before: Ints, stop: int) -> list[int]:
    trail = [stop]
    while trail[-1]:
        trail.append(int(before[trail[-1]]))
    return trail[::-1]


@dataclass(frozen=True, eq=False)
class _Scene:
    """What a leg must not pass through, and what it must keep its distance from."""

    barriers: Segments
    pins: Places
    radii: Floats

    def open(self, here: complex, places: Places) -> Ints:
        """Which places a leg from here can run to."""
        origin, barriers, clear = np.array(here), self.barriers, np.arange(len(places))
        rounds = [barriers]
        if len(barriers) * len(places) > 5000:
            # The nearest barriers hide most places, and leave few to test against the rest.
            order = np.argsort(distance_to_segment(origin, barriers.starts, barriers.ends))
            rounds = [barriers[part] for part in np.split(order, [16, 80])]
        for some in rounds:
            clear = clear[~passes_through(origin, places[clear, None], some.starts, some.ends).any(axis=1)]
        return clear[(distance_to_segment(self.pins, origin, places[clear, None]) >= self.radii).all(axis=1)]
