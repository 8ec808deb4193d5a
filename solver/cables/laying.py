"""Laying a whole network: every link on its cheapest way, but for those that have to give way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from .detour import Detours, bends_of, room
from .plane import Line, legs_of
from .space import Space

_WORTH_A_SWAP = 10
"""Clearances of extra length from which it is worth asking whether other cables should give way instead."""


def lay_lines(
    ways: Sequence[Line], spaces: Sequence[Space], movable: Collection[int], detours: Detours
) -> list[Line] | None:
    """Lines that touch nothing, from ways that have been fanned out; None if none were found."""
    misplaced = _misplaced(ways, spaces, detours)
    lifted = _giving_way(ways, _clashes(ways, ways, detours.gap), misplaced, movable)
    laid = {link: way for link, way in enumerate(ways) if link not in lifted}
    firm = [way for link, way in laid.items() if link not in movable and len(way) == 2]
    # Short links go first, which puts them on the inside where several pass the same turbines.
    for link in sorted(lifted, key=lambda link: (link in movable, abs(ways[link][-1] - ways[link][0]), link)):
        changes = _fit_in(link, ways, spaces, laid, firm, detours)
        if changes is None:
            return None
        laid.update(changes)
    return [laid[link] for link in range(len(ways))]


def _misplaced(ways: Sequence[Line], spaces: Sequence[Space], detours: Detours) -> set[int]:
    """The ways that come too near a node, or whose lane lies beyond a wall."""
    legs, owners = legs_of(ways)
    starts, ends = np.array([way[0] for way in ways]), np.array([way[-1] for way in ways])
    leg, node, distance = legs.passing(detours.nodes, detours.clearance)
    link = owners[leg]
    wanted = room(detours.clearance, detours.nodes[node], starts[link], ends[link])
    misplaced = set(link[distance < wanted].tolist())
    for space in dict.fromkeys(spaces):
        bent = [number for number, way in enumerate(ways) if len(way) > 2 and spaces[number] is space]
        if bent:
            legs, owners = legs_of([ways[number] for number in bent])
            misplaced.update(bent[owner] for owner in owners[~legs.clear_of(space.rings.walls)])
    return misplaced


def _clashes(lines: Sequence[Line], others: Sequence[Line], gap: float) -> set[tuple[int, int]]:
    """The pairs of a line and another that cross, or where one bends too near the other."""
    mine, theirs = legs_of(lines), legs_of(others)
    first, second = mine[0].through(theirs[0])
    pairs = set(zip(mine[1][first].tolist(), theirs[1][second].tolist()))
    for bent, passing, (legs, owners), order in ((mine, others, theirs, 1), (theirs, lines, mine, -1)):
        bends, bend_owners = bends_of(*bent)
        for leg, bend, distance in zip(*legs.passing(bends.places, gap)) if len(bends) else ():
            line = passing[owners[leg]]
            if distance < room(gap, bends.places[bend], line[0], line[-1]):
                pair = int(bend_owners[bend]), int(owners[leg])
                pairs.add(pair if order == 1 else (pair[1], pair[0]))
    return {pair for pair in pairs if lines is not others or pair[0] != pair[1]}


def _giving_way(
    ways: Sequence[Line], clashes: set[tuple[int, int]], misplaced: set[int], movable: Collection[int]
) -> set[int]:
    """The links to take up: the misplaced, and one of each clashing pair, a movable one where there is one."""
    lifted = set(misplaced)
    counts = Counter(link for pair in clashes for link in pair)
    for pair in sorted(clashes, key=lambda pair: (pair[0] in movable) == (pair[1] in movable)):
        choices = [link for link in pair if link in movable] or pair
        if lifted.isdisjoint(choices):
            lifted.add(max(choices, key=lambda link: (counts[link], abs(ways[link][-1] - ways[link][0]))))
    return lifted


def _fit_in(
    link: int,
    ways: Sequence[Line],
    spaces: Sequence[Space],
    laid: dict[int, Line],
    firm: Sequence[Line],
    detours: Detours,
) -> dict[int, Line] | None:
    """A line for one more link, and new ones for the cables that it is cheaper to move than to go round."""
    tariff, numbers, lines = detours.tariff, list(laid), list(laid.values())
    ideal = detours.find(ways[link], spaces[link], firm)
    if ideal is None:
        return None
    in_the_way = sorted({numbers[other] for _, other in _clashes([ideal], lines, detours.gap)})
    if not in_the_way:
        return {link: ideal}
    ideal_cost = tariff.cost(ideal)
    beside = detours.find(
        ideal, spaces[link], lines, ideal_cost + _WORTH_A_SWAP * detours.clearance * tariff.least_price
    )
    if beside is not None:
        return {link: beside}

    swapped: dict[int, Line] | None = {link: ideal}
    staying = [line for number, line in laid.items() if number not in in_the_way]
    swap_cost = ideal_cost
    for other in sorted(in_the_way, key=lambda other: tariff.cost(ways[other])):
        moved = detours.find(ways[other], spaces[other], [*staying, *swapped.values()]) if swapped else None
        if moved is None or swapped is None:
            swapped, swap_cost = None, np.inf
            break
        swapped[other] = moved
        swap_cost += tariff.cost(moved) - tariff.cost(laid[other])
    round_them = detours.find(ideal, spaces[link], lines, swap_cost)
    return swapped if round_them is None else {link: round_them}
