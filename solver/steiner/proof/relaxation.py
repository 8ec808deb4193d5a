"""The linear programme of one branch of the search, with the arcs and cuts that it has needed so far."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix, hstack, vstack

from ..arrays import Bools, Floats, Ints
from .convex_wakes import ConvexWakes
from .formulation import Formulation
from .prices import Prices, choose_nodes, choose_strings, entering_arcs
from .rows import Row, RowTable
from .semidefinite import Iterate
from .simplex import AT_LOWER, BASIC, Outcome, new_simplex

INTEGRAL = 1e-4
"""How far from a whole number a value may be and still count as one."""


@dataclass(frozen=True, eq=False)
class Branch:
    """A part of the search: the nodes that must and that may be used, and the programme to start from."""

    lower: Bools
    upper: Bools
    arcs: Ints
    rows: list[Row]
    wakes: ConvexWakes | None
    iterate: Iterate | None
    """What `wakes` was made from."""
    basis: tuple[Ints, Ints] | None = None
    """Rows beyond its end start slack."""


class Point(NamedTuple):
    """A solution of the programme."""

    used: Floats
    loss: float
    """The variable t."""
    flow: Floats
    """By tail and head, summed over the layers."""
    integral: bool


class Relaxation:
    """Columns are the node variables, then `arcs`. Rows are the formulation's, then the quota, then `cuts`."""

    def __init__(self, model: Formulation, branch: Branch) -> None:
        self.model, self.lower, self.upper, self.arcs = model, branch.lower, branch.upper, branch.arcs
        self.wakes, self._iterate = branch.wakes, branch.iterate
        self.cuts = RowTable(branch.rows, model.nodes)
        self._quota_nodes, self._quota_links, quota = _quota_row(model, branch)
        self._sides = np.append(model.sides, quota)
        self._loss_range = _loss_range(model, self.wakes)
        self.simplex = new_simplex()

        lower = np.concatenate([self.lower, self._loss_range[:1], np.zeros(len(self.arcs))])
        upper = np.concatenate([self.upper, self._loss_range[1:], np.full(len(self.arcs), np.inf)])
        cost = np.append(model.node_costs, self._costs(self.arcs))
        sides = np.append(self._sides, self.cuts.sides)
        equal = np.append(model.equal, np.zeros(len(self.cuts.rows) + 1, dtype=bool))
        on_nodes = vstack([model.used, _sparse(np.vstack([self._quota_nodes, self.cuts.nodes]))], format="csr")
        matrix = hstack([on_nodes, self._on_arcs(self.arcs)], format="csr")
        self.simplex.add_columns(csr_matrix((len(cost), 0)), cost, lower, upper)
        self.simplex.add_rows(matrix, sides, np.where(equal, sides, np.inf))
        self._entries = matrix.nnz
        if branch.basis is not None:
            columns, rows = branch.basis
            self.simplex.set_basis(columns, np.append(rows, np.full(len(sides) - len(rows), BASIC)))

    @property
    def iteration_work(self) -> float:
        """The seconds that one pivot roughly takes."""
        return 1e-5 + 2e-8 * (len(self._sides) + len(self.cuts.rows)) + 2e-9 * self._entries

    @property
    def round_work(self) -> float:
        """The seconds that pricing and separation roughly take."""
        return 3e-3 + 1e-8 * self.model.arc_costs.size + 1e-7 * self.model.nodes**2

    def add_arcs(self, arcs: Ints) -> None:
        entries = self._on_arcs(arcs).T.tocsr()
        self.simplex.add_columns(entries, self._costs(arcs), np.zeros(len(arcs)), np.full(len(arcs), np.inf))
        self.arcs = np.append(self.arcs, arcs)
        self._entries += entries.nnz

    def add_cuts(self, rows: list[Row]) -> None:
        table = RowTable(rows, self.model.nodes)
        self._entries += self._load(table)
        self.cuts.extend(table)

    def trial(self, row: Row, basis: tuple[Ints, Ints], iterations: int) -> float:
        """An estimate, and no bound, of the programme's value with one more row. It returns to `basis`."""
        self._load(RowTable([row], self.model.nodes))
        outcome = self.simplex.solve(iterations)
        value = np.inf if outcome is Outcome.INFEASIBLE else self.simplex.value
        self.simplex.drop_last_row()
        self.simplex.set_basis(*basis)
        return value

    def point(self) -> Point:
        nodes, values = self.model.nodes, self.simplex.primal()
        flow = np.bincount(self.arcs % nodes**2, values[nodes + 1 :], nodes**2).reshape(nodes, nodes)
        whole = np.append(values[:nodes], flow.reshape(-1)[self.arcs % nodes**2])
        integral = bool(np.abs(whole - np.rint(whole)).max() <= INTEGRAL)
        return Point(np.clip(values[:nodes], 0, 1), float(values[nodes]), flow, integral)

    def quota_slack(self, point: Point) -> float:
        energy = self._quota_nodes @ np.append(point.used, point.loss) + np.vdot(self._quota_links, point.flow)
        return float(energy - self._sides[-1])

    def touching(self, duals: Floats) -> Floats | None:
        """The point whose tangent is the weighted sum of those that bind; None while the quota is slack."""
        weights = duals[len(self._sides) :] * self.cuts.nodes[:, -1]
        if weights.sum() < 1e-9:
            return None
        return sum(weight * row.touches for weight, row in zip(weights, self.cuts.rows) if weight) / weights.sum()

    def price(self, duals: Floats) -> tuple[Prices, Ints]:
        """What these multipliers prove, and the arcs that the programme lacks."""
        model, fixed_rows = self.model, len(self.model.sides)
        own = np.where(model.equal, duals[:fixed_rows], np.maximum(duals[:fixed_rows], 0))
        quota, cuts = max(duals[fixed_rows], 0), np.maximum(duals[fixed_rows + 1 :], 0)
        nodes = model.node_costs - own @ model.used - quota * self._quota_nodes - cuts @ self.cuts.nodes
        constant = np.append(own, quota) @ self._sides + cuts @ self.cuts.sides + (nodes[-1] * self._loss_range).min()
        # Far more than rounding can have added.
        constant -= 1e-12 * (np.abs(duals).sum() * model.count + abs(constant))

        shut = np.where(self.upper, 0, np.inf)
        arcs = model.arc_costs - (self.cuts.on_links(cuts) + quota * self._quota_links)
        arcs += (shut - (own @ model.leaving).reshape(model.layers, -1))[:, :, None]
        arcs += (shut - (own @ model.arriving).reshape(model.layers, -1))[:, None, :]
        if model.strings:
            prices, reduced = choose_strings(model, constant, nodes[:-1], arcs, self.lower, self.upper)
        else:
            prices = choose_nodes(model, constant, nodes[:-1], arcs, self.lower, self.upper)
            reduced = arcs + np.where(self.lower, 0, np.maximum(nodes[:-1], 0))[:, None]
        return prices, entering_arcs(reduced, self.arcs, 100 + model.nodes, model.strings)

    def branch(self, basis: tuple[Ints, Ints], prices: Prices, room: float, spare: float) -> Branch:
        """This programme without its slack cuts, and with no more idle arcs than `spare` for each node in play.

        Nodes whose other choice would add `room` to the bound are settled.
        """
        columns, rows = basis
        lower, upper = self.lower | (prices.if_unused >= room), self.upper & (prices.if_used < room)
        penalty = prices.if_laid.reshape(-1)[self.arcs]
        idle = columns[self.model.nodes + 1 :] == AT_LOWER
        most = int(spare * upper.sum())
        limit = room if idle.sum() <= most else min(room, np.partition(penalty[idle], most)[most])
        arcs = ~idle | (penalty < limit)
        cuts = (rows[len(self._sides) :] != BASIC) | np.array([row.lasting for row in self.cuts.rows], dtype=bool)
        columns = columns[np.append(np.ones(self.model.nodes + 1, dtype=bool), arcs)]
        rows = rows[np.append(np.ones(len(self._sides), dtype=bool), cuts)]
        kept = [row for row, keep in zip(self.cuts.rows, cuts) if keep]
        return Branch(lower, upper, self.arcs[arcs], kept, self.wakes, self._iterate, (columns, rows))

    def _costs(self, arcs: Ints) -> Floats:
        """An arc that was ruled out while in a basis stays there, at its first cost."""
        layers, tails, heads = self.model.ends(arcs)
        return self.model.first_costs[layers, tails, heads]

    def _load(self, table: RowTable) -> int:
        _, tails, heads = self.model.ends(self.arcs)
        entries = _sparse(np.hstack([table.nodes, table.on_arcs(tails, heads)]))
        self.simplex.add_rows(entries, table.sides, np.full(len(table.sides), np.inf))
        return int(entries.nnz)

    def _on_arcs(self, arcs: Ints) -> csr_matrix:
        model = self.model
        layers, tails, heads = model.ends(arcs)
        own = model.leaving[:, layers * model.nodes + tails] + model.arriving[:, layers * model.nodes + heads]
        quota = _sparse(self._quota_links[tails, heads][None])
        return vstack([own.tocsr(), quota, _sparse(self.cuts.on_arcs(tails, heads))], format="csr")


def _sparse(dense: Floats | Ints) -> csr_matrix:
    """Several times faster than SciPy's own conversion."""
    filled = dense != 0
    places = np.flatnonzero(filled)
    ends = np.searchsorted(places, dense.shape[1] * np.arange(len(dense) + 1))
    return csr_matrix((dense.ravel()[places].astype(float), places % max(dense.shape[1], 1), ends), shape=dense.shape)


def _quota_row(model: Formulation, branch: Branch) -> tuple[Floats, Floats, float]:
    """energy y - t - (what the cables and the turbines that must be built show of y' rest y) >= quota."""
    nodes, links = np.zeros(model.nodes + 1), np.zeros((model.nodes, model.nodes))
    if branch.wakes is None:
        return nodes, links, 0.0
    among, rest = branch.wakes.among, branch.wakes.rest
    built = branch.lower[among]
    nodes[among], nodes[-1] = model.tables.energy[among] - np.where(built, 1, 2) * rest[built].sum(axis=0), -1
    # Two turbines that a cable joins are both built.
    links[np.ix_(among, among)] = -2 * rest * (np.outer(~built, ~built) & (rest > 1e-4))
    return nodes, links, model.tables.quota


def _loss_range(model: Formulation, wakes: ConvexWakes | None) -> Floats:
    """Values that t never leaves, so that a reduced cost of t has a bounded effect."""
    if wakes is None:
        return np.zeros(2)
    least = -(model.count**2) * wakes.rest.max()
    return np.array([least, max(least, model.count * model.tables.energy.max() - model.tables.quota)])
