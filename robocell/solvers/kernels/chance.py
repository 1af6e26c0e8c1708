"""Random numbers for the kernels: SplitMix64, whose whole state is one word."""

import math

import numpy as np
from numpy.typing import NDArray

from robocell.solvers.kernels.jit import helper

Generator = NDArray[np.uint64]


def generator(*seeds: int) -> Generator:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@helper
def _next_32_bits(state: Generator) -> int:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32))  # type: ignore[return-value]


@helper
def below(state: Generator, limit: int) -> int:
    return (_next_32_bits(state) * limit) >> 32


@helper
def other_than(state: Generator, limit: int, excluded: int) -> int:
    choice = below(state, limit - 1)
    return choice + (choice >= excluded)


@helper
def tolerated_rise(state: Generator, temperature: float) -> float:
    """The Metropolis rule, drawn up front: a rise d is below this with chance exp(-d / T)."""
    return -temperature * math.log((_next_32_bits(state) + 1) / 2.0**32)
