"""The tuned annealing's Numba code."""
