"""The proof of each count ends at the optimum of enumeration, and never passes it on the way."""

import math

import pytest
from proof_cases import KINDS, case

from windgrove.solver.steiner.board import Board
from windgrove.solver.steiner.clock import Clock
from windgrove.solver.steiner.proof.count_proof import CountProof


def prove(instance, count, optimum, board=None, on_relaxed=None):
    """Run a proof one step at a time, checking its bound after each."""
    board, proof = board or Board(instance), CountProof(instance, count, on_relaxed)
    while not proof.finished:
        before = proof.bound
        proof.advance(board, Clock(0, by_work=True))
        assert before <= proof.bound <= optimum * (1 + 1e-9)
    return proof, board


@pytest.mark.parametrize("kind", KINDS)
def test_each_count_is_solved_without_a_cutoff(kind):
    for seed in range(2):
        instance, optima = case(kind, seed)
        for count in range(instance.size + 1):
            optimum = optima.get(count, math.inf)
            proof, board = prove(instance, count, optimum)
            assert proof.bound == pytest.approx(optimum, rel=1e-6)
            assert board.best_cost == pytest.approx(optimum, rel=1e-6)
