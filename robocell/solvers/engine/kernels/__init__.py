"""The rules of the cell, as Numba code."""
