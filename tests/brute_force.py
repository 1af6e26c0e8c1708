"""The optimum by trying every pick and place. It shares nothing with the solvers or bounds."""

import math
from functools import cache


def optimum(problem, split_step=None):
    """In seconds. With a `split_step`, parts may also be cut at every multiple of it."""
    cell, parts = problem.cell, problem.parts

    def ms(seconds):
        return round(seconds * 1000)

    handling = [ms(time) for time in cell.handling_times]
    travel = [[ms(time) for time in row] for row in cell.travel_times]
    output = cell.machines + 1
    longest_setup = max(ms(part.setup) for part in parts)

    # A machine is (part, work left after this visit, time to finish) when it is loaded, and
    # (last part, None, minus the time since it was emptied) when it is not.
    def later(machines, duration):
        return tuple(
            (part, rest, max(clock - duration, -longest_setup if rest is None else 0))
            for part, rest, clock in machines
        )

    @cache
    def remaining(position, waiting, held, machines):
        """`held` lists (part, work left, whether it is between its two pieces)."""
        if not any(waiting) and not held and all(rest is None for _, rest, _ in machines):
            return travel[position][0]
        options = []

        def go(station, ready, waiting, held, becomes=None):
            duration = max(travel[position][station], ready) + handling[station]
            after = list(later(machines, duration))
            if becomes:
                after[station - 1] = becomes
            options.append(
                duration + remaining(station, waiting, tuple(sorted(held)), tuple(after))
            )

        crossing = [item for item in held if item[2]]
        for item in set(crossing or held):
            part, work, is_second_piece = item
            others = list(held)
            others.remove(item)
            if not work:
                go(output, 0, waiting, others)
                continue
            for station, (last, rest, clock) in enumerate(machines, 1):
                allowed = not parts[part].machines or station in parts[part].machines
                if rest is not None or not allowed or (is_second_piece and station == position):
                    continue
                ready = 0 if last in (None, part) else clock + ms(parts[part].setup)
                may_cut = split_step and not is_second_piece
                for piece in [
                    work,
                    *(range(ms(split_step), work, ms(split_step)) if may_cut else ()),
                ]:
                    go(station, ready, waiting, others, (part, work - piece, piece))
        if not crossing and len(held) < cell.grippers:
            for part, count in enumerate(waiting):
                if count:
                    fewer = (*waiting[:part], count - 1, *waiting[part + 1 :])
                    go(0, 0, fewer, [*held, (part, ms(parts[part].time), False)])
            for station, (part, rest, clock) in enumerate(machines, 1):
                if rest is not None:
                    emptied = (part if longest_setup else None, None, 0)
                    go(station, clock, waiting, [*held, (part, rest, rest > 0)], emptied)
        return min(options, default=math.inf)

    quantities = tuple(part.quantity for part in parts)
    return remaining(0, quantities, (), ((None, None, 0),) * cell.machines) / 1000
