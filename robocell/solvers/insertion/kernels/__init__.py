"""The beam search's Numba code."""
