"""How to split a branch: on a whole number that the programme's optimum makes fractional."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, distances
from ..mip.cliques import grow_cliques
from .branch import Branch
from .formulation import Formulation
from .knobs import K
from .relaxation import INTEGRAL, Point
from .rows import Row
from .tightening import Solved

STAT = defaultdict(int)


@dataclass(frozen=True, eq=False)
class Split:
    """The nodes used among `members`, or else the cables from `members` to `heads`: at most `most`, or more."""

    key: tuple[str, int, int]
    """Splits with one key are expected to gain alike."""
    value: float
    most: int
    members: Bools
    heads: Bools | None = None

    @classmethod
    def on_node(cls, point: Point, node: int) -> Split:
        return cls(("node", node, 0), point.used[node], 0, np.arange(len(point.used)) == node)

    @classmethod
    def on_cable(cls, point: Point, first: int, second: int) -> Split:
        """A cable between two nodes, in either direction."""
        ends = np.zeros(len(point.used), dtype=bool)
        ends[[first, second]] = True
        return cls(("cable", first, second), point.flow[first, second] + point.flow[second, first], 0, ends, ends)

    def row(self, up: bool) -> Row:
        sign, side = (1, self.most + 1) if up else (-1, -self.most)
        if self.heads is None:
            return Row.on_nodes(sign * np.append(self.members, 0.0), side, lasting=True)
        return Row(np.zeros(len(self.members) + 1), side, self.members, self.heads, sign, lasting=True)

    def distance(self, up: bool) -> float:
        return max(self.most + 1 - self.value if up else self.value - self.most, INTEGRAL)

    def child(self, model: Formulation, branch: Branch, up: bool) -> Branch | None:
        """One side of the split; None if it plainly holds no design."""
        lower, upper, rows = branch.lower, branch.upper, branch.rows
        members = self.members & upper
        if self.heads is None and self.most == 0 and not up:
            upper = upper & ~members
        elif self.heads is None and self.most == 0 and members.sum() == 1:
            lower = lower | members
        else:
            rows = [*rows, self.row(up)]
            if up and self.heads is None:
                upper = upper & ~model.tables.close[members].all(axis=0)
            elif up and self.key[0] == "cable":
                lower = lower | self.members
        upper = upper & ~model.tables.close[lower].any(axis=0)
        return None if (lower & ~upper).any() else replace(branch, lower=lower, upper=upper, rows=rows)


class Brancher:
    """Tries splits in the programme until it has seen enough of their like to know what they gain."""

    def __init__(self) -> None:
        self._gains: dict[tuple[tuple[str, int, int], bool], list[float]] = defaultdict(list)

    def learn(self, split: Split, up: bool, gain: float) -> None:
        if split.value < split.most + 1 - INTEGRAL:
            self._gains[split.key, up].append(max(gain, 0.0) / split.distance(up))

    def choose(self, solved: Solved, room: float) -> Generator[float, None, Split | None]:
        """The best split; None if nothing is fractional. `room` is the gain that closes a branch."""
        relaxation = solved.relaxation
        splits = list(_splits(relaxation.model, solved.point))
        if len(splits) <= 1:
            return splits[0] if splits else None
        known = [gains[-1] for gains in self._gains.values()]
        usual = float(np.mean(known)) if known else 1.0

        def score(split: Split) -> float:
            rates = [self._gains.get((split.key, up), [usual])[-4:] for up in (False, True)]
            gains = [sum(rate) / len(rate) * split.distance(up) for up, rate in enumerate(rates)]
            return math.prod(min(gain, room) + 1e-3 * usual + 1e-9 for gain in gains)

        splits.sort(key=score, reverse=True)
        best, best_score, trials = splits[0], -1.0, 0
        for split in splits:
            if len(self._gains.get((split.key, True), ())) < K("REL", 2):
                if trials >= K("TRIALS", 8):
                    continue
                trials += 1
                for up in (False, True):
                    value = relaxation.trial(split.row(up), solved.basis, int(K("TI", 40)))
                    self.learn(split, up, min(value - solved.value, room))
                    yield (relaxation.simplex.iterations + 30) * relaxation.iteration_work
            if score(split) > best_score:
                best, best_score = split, score(split)
        STAT[best.key[0]] += 1
        return best


def settling_split(branch: Branch, point: Point) -> Split | None:
    """For a whole-numbered point that did not close its branch: one of its nodes or cables that is not yet forced."""
    loose = np.flatnonzero((point.used > 0.5) & ~branch.lower)
    if len(loose):
        return Split.on_node(point, int(loose[0]))
    forced = [row.tails & row.heads for row in branch.rows if row.lasting and row.sign == 1]
    splits = (Split.on_cable(point, tail, head) for tail, head in np.argwhere(point.flow > 0.5).tolist())
    return next((split for split in splits if not any((split.members == ends).all() for ends in forced)), None)


def _splits(model: Formulation, point: Point) -> Iterator[Split]:
    nodes, tables, used = np.arange(model.nodes), model.tables, point.used
    stations = np.isin(nodes, tables.stations)
    feeders = float(point.flow[:, stations].sum())
    if _is_fractional(feeders, 0.02):
        yield Split(("feeders", 0, 0), feeders, int(feeders), ~stations, stations)

    open_nodes = np.flatnonzero(_is_fractional(used))
    singles = nodes == open_nodes[:, None]
    if K("SINGLE", 1):
        for node in open_nodes.tolist():
            yield Split.on_node(point, node)
    if len(open_nodes):
        away = distances(tables.positions[open_nodes], tables.positions)
        seen = set()
        if K("CLIQUE", 1):
            for node, members in zip(open_nodes.tolist(), grow_cliques(tables.close, singles, -away)):
                value = float(used @ members)
                if members.sum() > 1 and _is_fractional(value, 0.1) and value < 1 and value not in seen:
                    seen.add(value)
                    yield Split(("clique", node, 0), value, 0, members)
        for most in range(int(K("BALL", 2))):
            order = np.argsort(np.where(tables.is_candidate, away, np.inf), axis=1)[:, : tables.size]
            sums = np.cumsum(used[order], axis=1)
            miss = np.abs(sums - most - 0.5).round(6)
            ends = tables.size - 1 - miss[:, ::-1].argmin(axis=1)
            for node, near, end, total in zip(open_nodes.tolist(), order, ends, sums):
                value = float(total[end])
                if abs(value - most - 0.5) < 0.3 and end > 0 and round(value, 9) not in seen:
                    seen.add(round(value, 9))
                    members = np.zeros(model.nodes, dtype=bool)
                    members[near[: end + 1]] = True
                    yield Split((f"ball{most}", node, most), value, most, members)

    if len(open_nodes) <= K("EDGE", 10):
        edges = np.triu(point.flow + point.flow.T)
        for tail, head in np.argwhere(_is_fractional(edges)).tolist():
            yield Split.on_cable(point, tail, head)


def _is_fractional(value, margin: float = INTEGRAL):
    return np.abs(value - np.rint(value)) > margin
