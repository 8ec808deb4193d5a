"""Ruin and recreate under simulated annealing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress
from operator import ne
from typing import Callable, NamedTuple

from ..clock import Clock
from .crossings import Crossings, Pair
from .detours import detour_costs
from .forest import LOOSE, Forest
from .recreate import Recreation
from .ruin import ruin

MOVE_SECONDS = 5e-5
_BATCH = 20


class Network(NamedTuple):
    """A complete forest with its crossings."""

    forest: Forest
    cost: float
    """With the estimated detours."""
    links: set[int]
    pairs: set[Pair]
    changed: list[int]
    """The nodes whose cables the last move changed."""


class Annealer:
    """Crossings are looked up only for the few moves whose cables alone are cheap enough to be accepted."""

    def __init__(self, recreation: Recreation, crossings: Crossings | None, caution: float = 0.0) -> None:
        self.layout, self.uniform = recreation.layout, recreation.uniform
        self.recreation, self.crossings, self.caution = recreation, crossings, caution

    def assess(self, forest: Forest) -> Network:
        if self.crossings is None:
            return Network(forest, forest.cost, set(), set(), [])
        links = {self.layout.link(*link) for link in forest.links()}
        pairs = self.crossings.among(links, links)
        return Network(forest, forest.cost + detour_costs(forest, pairs, self.caution), links, pairs, [])

    def anneal(
        self,
        network: Network,
        seeds: Sequence[int],
        moves: int,
        heat: tuple[float, float],
        clock: Clock,
        on_accept: Callable[[Network, Network], None] = lambda _before, _after: None,
    ) -> Network:
        """The best network met while cooling over so many moves, or over the clock if that ends first.

        Each move starts at one of the seeds. `heat` is the first and the last temperature, in typical links.
        """
        best, made, uniform = network, 0, self.uniform
        while made < moves and not clock.expired():
            progress = max(made / moves, clock.elapsed() / clock.seconds)
            temperature = self.layout.unit * heat[0] * (heat[1] / heat[0]) ** progress
            for _ in range(_BATCH):
                moved = self._move(network, seeds[int(uniform() * len(seeds))], -temperature * math.log(1 - uniform()))
                if moved is not None:
                    on_accept(network, moved)
                    network = moved
                    if network.cost < best.cost:
                        best = network
            made += _BATCH
            clock.spend(_BATCH * MOVE_SECONDS)
        return best

    def untangle(self, network: Network, moves: int, clock: Clock) -> Network:
        """Descend by moves at crossings, so many for each, whatever the clock says."""
        size = self.layout.size
        for _ in range(moves * len(network.pairs)):
            if not network.pairs:
                break
            pair = sorted(network.pairs)[int(self.uniform() * len(network.pairs))]
            ends = [end for link in pair for end in divmod(link, size) if end < self.layout.first_substation]
            network = self._move(network, ends[int(self.uniform() * len(ends))], 0.0) or network
            clock.spend(MOVE_SECONDS)
        return network

    def _move(self, network: Network, seed: int, allowance: float) -> Network | None:
        """A different network that costs at most the allowance more, if this try finds one."""
        forest, limit, old = network.forest.copy(), network.cost + allowance, network.forest.parent
        if not self.recreation.complete(forest, *ruin(forest, seed, self.uniform), limit) or forest.parent == old:
            return None
        link, new = self.layout.link, forest.parent
        changed = list(compress(range(len(old)), map(ne, old, new)))
        if self.crossings is None:
            return Network(forest, forest.cost, network.links, network.pairs, changed)
        added = [link(node, new[node]) for node in changed if new[node] != LOOSE]
        links = network.links.difference([link(node, old[node]) for node in changed if old[node] != LOOSE])
        links.update(added)
        pairs = self.crossings.among(added, links)
        pairs.update([pair for pair in network.pairs if pair[0] in links and pair[1] in links])
        cost = forest.cost + detour_costs(forest, pairs, self.caution)
        return Network(forest, cost, links, pairs, changed) if cost <= limit else None
