"""The Numba code of the paper's annealing."""
