"""The encoding: one word, a gene, for each load, and one for the finish.

Any list of genes decodes to a valid programme. A gene speaks of its own and of the other
machine, so that it keeps its meaning when its machine changes.
"""

# The machine, or ANY_MACHINE for the one that is ready first.
MACHINE_BITS = 0xF
ANY_MACHINE = 0
# Which machines to empty before this load. Its own is emptied in any case.
CLEAR_OWN, CLEAR_OTHER = 1 << 4, 1 << 5
# Which of them goes first. With neither, it is the one that finishes first.
LEAD_OWN, LEAD_OTHER = 1 << 6, 1 << 7
TYPE_SHIFT = 32
RULE_BITS = (1 << TYPE_SHIFT) - 1

# The cell after a load is a row with these columns. Add a machine's number to CLOCKS for the time
# until it finishes. Times are relative, so a change that has died away leaves later rows alone.
DURATION, POSITION, OCCUPIED = range(3)
CLOCKS = OCCUPIED
COLUMNS = CLOCKS + 3
