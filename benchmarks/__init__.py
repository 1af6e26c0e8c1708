"""Measurements of speed and quality. docs/benchmarks.md explains them and holds the figures."""
