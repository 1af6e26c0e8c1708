"""The exact search's Numba code."""
