"""The columns of a node in the exact search."""

MOST_MACHINES = 8

CHOICE, NOW, POSITION, RAW_HELD, FINISHED_HELD = range(5)
# Sets of machines, as bits.
OCCUPIED, SPLITTABLE = range(5, 7)
# Which units are loaded so far, as one number; then sums over the units that are not.
LOT_CODE, UNSTARTED, MACHINE_WORK, ROBOT_WORK, PRICE = range(7, 12)
# Add a machine's number. Its clock is when it finishes or, if it is empty, when it was emptied.
CLOCKS = PRICE
TYPES = CLOCKS + MOST_MACHINES
