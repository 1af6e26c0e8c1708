"""The best lasting rate of a cell. docs/rate.md gives the arguments."""
