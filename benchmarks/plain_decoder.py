"""The paper's decoder in plain Python: the yardstick for the compiled one, and a check on it."""

from collections.abc import Sequence

OUTPUT = 3


def plain_makespan(
    times: Sequence[int],
    epsilon: int,
    delta: int,
    order: Sequence[int],
    machines: Sequence[int],
    split_unit: int,
    first_piece: int,
) -> int:
    """Units count from 0. A first piece of 0 means no split."""
    finish: list[int | None] = [None, None, None]
    now = position = next_slot = first_piece_on = 0
    while next_slot < len(order) or finish[1] is not None or finish[2] is not None:
        if next_slot < len(order) and finish[machines[next_slot]] is None:
            unit, machine = order[next_slot], machines[next_slot]
            now += (position + machine) * delta + 2 * epsilon
            if first_piece and unit == split_unit:
                finish[machine], first_piece_on = now + first_piece, machine
            else:
                finish[machine] = now + times[unit]
            position = machine
            next_slot += 1
            continue
        one, two = finish[1], finish[2]
        machine = 1 if two is None or (one is not None and one <= two) else 2
        crossing = machine == first_piece_on
        if crossing and finish[3 - machine] is not None:
            now = max(now + abs(position - 3 + machine) * delta, finish[3 - machine] or 0)
            now += 2 * epsilon + machine * delta
            finish[3 - machine], position = None, OUTPUT
        now = max(now + abs(position - machine) * delta, finish[machine] or 0) + 2 * epsilon
        finish[machine] = None
        if crossing:
            now, position, first_piece_on = now + delta, 3 - machine, 0
            finish[position] = now + times[split_unit] - first_piece
        else:
            now, position = now + (OUTPUT - machine) * delta, OUTPUT
    return now + position * delta
