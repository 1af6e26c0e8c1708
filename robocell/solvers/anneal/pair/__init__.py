"""The annealing over single loads, for two machines, one gripper and no changeovers."""
