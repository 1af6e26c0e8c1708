"""The best lasting rate of a tiny cell, from the graph of all its states in whole seconds.

It shares nothing with `steady_state`, and prunes nothing.
"""

import highspy


def least_cycle_time(problem):
    """A linear programme over how often each move is made, for one unit of the mix."""
    moves = _live_moves(problem)
    model = highspy.Highs()
    model.silent()
    rows = {state: n for n, state in enumerate({move[0] for move in moves}, len(problem.parts))}
    for amount in [part.quantity / problem.units for part in problem.parts] + [0] * len(rows):
        model.addRow(amount, amount, 0, [], [])
    for before, after, seconds, delivered in moves:
        entries = {rows[before]: -1, rows[after]: 1} | dict.fromkeys(delivered, 1)
        model.addCol(seconds, 0, highspy.kHighsInf, len(entries), [*entries], [*entries.values()])
    model.run()
    return model.getObjectiveValue()


def _live_moves(problem):
    empty = (0, (), (), (None,) * (problem.cell.machines + 2))
    moves, seen, waiting = [], {empty}, [empty]
    while waiting:
        before = waiting.pop()
        for after, seconds, delivered in _moves(problem, before):
            moves.append((before, after, seconds, delivered))
            if after not in seen:
                seen.add(after)
                waiting.append(after)
    live = {state for state in seen if state[1:] == empty[1:]}
    while more := {before for before, after, *_ in moves if after in live} - live:
        live |= more
    return [move for move in moves if move[1] in live]


def _moves(problem, state):
    """A unit is (part, steps done), and a machine holds None or (unit, seconds left)."""
    cell, (position, held, parked, machines) = problem.cell, state

    def go(station, held, parked, wait=0, load=None, delivered=()):
        seconds = max(cell.travel_times[position][station], wait) + cell.handling_times[station]
        after = [each and (each[0], max(each[1] - seconds, 0)) for each in machines]
        after[station] = load
        return (station, (*sorted(held),), (*sorted(parked),), (*after,)), seconds, delivered

    if len(held) < cell.grippers:
        for part in range(len(problem.parts)):
            yield go(0, [*held, (part, 0)], parked)
        for n, unit in enumerate(parked):
            yield go(0, [*held, unit], parked[:n] + parked[n + 1 :])
        for station, content in enumerate(machines):
            if content:
                yield go(station, [*held, content[0]], parked, wait=content[1])
    for n, (part, done) in enumerate(held):
        rest, steps = held[:n] + held[n + 1 :], problem.parts[part].steps
        if done == len(steps):
            yield go(cell.machines + 1, rest, parked, delivered=[part])
            continue
        if done and len(parked) < cell.parking:
            yield go(0, rest, [*parked, (part, done)])
        for station, seconds in steps[done].times_by_machine(cell.machines).items():
            if not machines[station]:
                yield go(station, rest, parked, load=((part, done + 1), seconds))
