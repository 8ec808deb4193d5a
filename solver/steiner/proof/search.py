"""Branch, cut and price for one count, always on the branch with the lowest bound."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from ..arrays import Bools, Ints
from .branching import Brancher, Split, settling_split
from .formulation import Formulation, useful_layers
from .knobs import K
from .relaxation import Branch, Point
from .tables import Tables
from .tightening import Effort, Solved, Tightening
from .wake_fitting import fit_for_energy, refit

_AT_ROOT = Effort(int(K("RP", 5)), K("RG", 0.03))
_IN_TREE = Effort(int(K("TP", 1)), K("TG", 0.1))
_FIRST_ARCS = 4
V = K("V", 0)
import time


class _Open(NamedTuple):
    bound: float
    order: int
    branch: Branch
    depth: int = 0
    origin: tuple[Split, bool, float] | None = None
    """The split that made it, its side, and the programme's value before."""


class Search:
    """`steps` does the work. `on_design` gets the cables of whole-numbered points, and may lower `cutoff`."""

    def __init__(self, tables: Tables, count: int, bound: float, on_design: Callable[[Ints], None]) -> None:
        self.cutoff = _ceiling(tables, count)
        """Only designs that cost less are sought. It may be lowered between any two steps."""
        self.nodes = 0
        self._tables, self._count, self._on_design = tables, count, on_design
        self._unit = _unit(tables)
        self._open: list[_Open] = []
        self._order = itertools.count(0, -1)
        self._current = Tightening(bound / self._unit, self._cutoff)
        self._left = math.inf
        """The least bound of the branches that were closed or given up."""
        self._brancher = Brancher()

    @property
    def bound(self) -> float:
        waiting = self._open[0].bound if self._open else math.inf
        return min(self.cutoff, self._unit * min(self._current.bound, waiting, self._left))

    def steps(self) -> Iterator[float]:
        """Yields the seconds that each step has roughly taken."""
        solved = yield from self._root()
        if solved is None:
            return
        model, root, cutoff = solved.relaxation.model, solved.prices, self.cutoff
        yield from self._split(solved, 0)
        while self._open:
            if self.cutoff < cutoff:
                cutoff = self.cutoff
                model.arc_costs[root.if_laid >= self._cutoff() - root.bound] = np.inf
            node = heapq.heappop(self._open)
            self._current = Tightening(node.bound, self._cutoff)
            solved = None
            if not self._current.closed:
                self.nodes += 1
                solved = yield from self._current.run(model, node.branch, _IN_TREE)
                if node.origin is not None:
                    split, up, before = node.origin
                    self._brancher.learn(split, up, min(self._current.bound, self._cutoff()) - before)
                if solved is not None and node.depth % K("RD", 1000) == 0:
                    branch = yield from refit(solved, solved.branch(self._cutoff()), int(K("TS", 30)))
                    if branch is not None:
                        again = yield from self._current.run(model, branch, Effort(2, 0.1))
                        if again is None or again.value > solved.value:
                            solved = again
            yield from self._split(solved, node.depth)

    def _cutoff(self) -> float:
        return self.cutoff / self._unit

    def _log(self, tag, solved):
        if V:
            print(
                "   ",
                self._count,
                tag,
                f"{100 * (1 - self.bound / self.cutoff):.3f} t{time.process_time():.2f}",
                solved
                and (solved.relaxation.model.nodes, len(solved.relaxation.arcs), len(solved.relaxation.cuts.rows)),
            )

    def _root(self) -> Generator[float, None, Solved | None]:
        tables, count = self._tables, self._count
        upper = ~tables.close[tables.required].any(axis=0)
        branch: Branch | None = Branch(tables.required, upper, _first_arcs(tables), [], None, None)
        if tables.quota > -np.inf:
            branch = yield from fit_for_energy(tables, count, branch)
        self._log("sdp", None)
        if branch is None:
            self._current.bound = math.inf
            return None
        self.nodes += 1
        solved = yield from self._current.run(Formulation(tables, count, 1, self._unit), branch, _AT_ROOT)
        self._log("flat", solved)
        if solved is not None:
            model, branch = self._shrunk(solved, layered=True)
            solved = yield from self._current.run(model, branch, _AT_ROOT)
            self._log("layered", solved)
        for _ in range(int(K("REFITS", 8))):
            if solved is None:
                break
            model, branch = self._shrunk(solved)
            branch = yield from refit(solved, solved.branch(self._cutoff()), int(K("RS", 50)))
            if branch is None:
                break
            before = solved
            solved = yield from self._current.run(solved.relaxation.model, branch, _AT_ROOT)
            self._log("refit", solved)
            if solved is not None and solved.value - before.value < K("RFG", 0.04) * (self._cutoff() - before.value):
                solved = max(solved, before, key=lambda one: one.value)
                break
        if solved is not None:
            solved = yield from self._current.run(*self._shrunk(solved), _AT_ROOT)
            self._log("shrunk", solved)
        return solved

    def _shrunk(self, solved: Solved, layered: bool = False) -> tuple[Formulation, Branch]:
        """The model without the nodes and arcs that reduced costs rule out, and with layers if asked."""
        old, branch = solved.relaxation.model, solved.branch(self._cutoff())
        ruled_out = solved.prices.if_laid >= self._cutoff() - solved.prices.bound
        keep = branch.upper | (solved.point.used > 0) | ~old.tables.is_candidate
        links = np.where(ruled_out.all(axis=0), np.inf, old.tables.links)
        tables = replace(old.tables, links=links).restricted(keep)
        model = Formulation(
            tables, self._count, useful_layers(tables, self._count) if layered else old.layers, self._unit
        )
        arcs = np.zeros(old.arc_costs.shape, dtype=bool)
        arcs.reshape(-1)[branch.arcs] = True
        if model.layers == old.layers:
            model.arc_costs[ruled_out[:, keep][:, :, keep]] = np.inf
        else:
            arcs &= solved.point.flow > 0
        arcs = np.flatnonzero(arcs[:, keep][:, :, keep] & np.isfinite(model.arc_costs))
        rows = [row.restricted(keep) for row in branch.rows]
        wakes = branch.wakes and branch.wakes.restricted(keep)
        return model, Branch(branch.lower[keep], branch.upper[keep], arcs, rows, wakes, branch.iterate)

    def _split(self, solved: Solved | None, depth: int) -> Iterator[float]:
        """Put the two halves of the current branch in its place, or leave it."""
        if solved is not None and solved.point.integral:
            self._on_design(solved.relaxation.model.tables.nodes[np.argwhere(solved.point.flow > 0.5)])
        if solved is None or self._current.closed:
            self._left = min(self._left, self._current.bound)
        else:
            model, branch = solved.relaxation.model, solved.branch(self._cutoff())
            split = yield from self._brancher.choose(solved, self._cutoff() - solved.value)
            split = split or settling_split(model, branch, solved.point)
            # With all its cables forced, a whole-numbered point is its branch's only design, and has been costed.
            if split is None and not solved.point.integral:
                self._left = min(self._left, self._current.bound)
            for up in (False, True) if split else ():
                child = split.child(model, branch, up)
                if child is not None:
                    node = _Open(self._current.bound, next(self._order), child, depth + 1, (split, up, solved.value))
                    heapq.heappush(self._open, node)
        self._current = Tightening(math.inf, self._cutoff)


def _first_arcs(tables: Tables) -> Ints:
    """From each node to the nearest few, and to the substations."""
    chosen = np.zeros(tables.links.shape, dtype=bool)
    np.put_along_axis(chosen, np.argsort(tables.links, axis=1)[:, :_FIRST_ARCS], True, axis=1)
    chosen[:, tables.stations] = True
    return np.flatnonzero(chosen & np.isfinite(tables.links))


def _unit(tables: Tables) -> float:
    """A cost of the size of the differences that matter, as the simplex method's tolerances are absolute."""
    cables = tables.links.min(axis=1)
    cables = cables[np.isfinite(cables)]
    return max(float(cables.mean()) if len(cables) else 0.0, 1e-3 * float(np.abs(tables.cost).max())) or 1.0


def _ceiling(tables: Tables, count: int) -> float:
    """More than any design of the count costs."""
    links = tables.link_costs(count)
    dearest = tables.cost + np.where(np.isfinite(links), links, 0).max(axis=1)
    total = np.sort(dearest[: tables.size])[::-1][:count].sum() + dearest[tables.size :].sum()
    return float(total + 0.01 * abs(total) + 1)
