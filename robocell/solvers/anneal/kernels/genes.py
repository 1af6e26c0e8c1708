"""The tuned annealing's encoding: one word, a gene, for each load, and one for the finish.

Any list of genes decodes to a valid programme. A gene names other machines by their distance
after its own, so that it keeps its meaning when its machine changes.

    bits 0-3    the machine, or ANY_MACHINE for the one that is ready first
    bits 4-11   which machines to empty before this load (bit 4 is its own machine)
    bits 12-15  one plus the machine to empty first, or 0 for the one that finishes first
    bits 16-18  what to do with a second gripper
    bits 32 up  the part type
"""

MACHINE_BITS = 0xF
ANY_MACHINE = 0
CLEAR_SHIFT = 4
LEAD_SHIFT = 12
FETCH_TWO = 1 << 16
KEEP_FINISHED = 1 << 17
FETCH_BEFORE_CLEARING = 1 << 18
TYPE_SHIFT = 32
RULE_BITS = (1 << TYPE_SHIFT) - 1

# The cell after a load is a row: these columns, then by machine the time until it finishes
# (when empty, minus the time since it was emptied) and, with changeovers, its last type + 1.
# Times are relative, so a change that has died away leaves the later rows as they were.
DURATION, POSITION, OCCUPIED, RAW_HELD, FINISHED_HELD = range(5)
CLOCKS = FINISHED_HELD
