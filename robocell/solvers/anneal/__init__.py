"""The tuned annealing."""
