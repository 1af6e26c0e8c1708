"""Batur & Erol's annealing, as published."""
