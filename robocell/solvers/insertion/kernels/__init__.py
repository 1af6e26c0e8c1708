"""The Numba code of the annealing over queues."""
