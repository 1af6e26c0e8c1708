from robocell.result import Result
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.instance import Instance
from robocell.solvers.lpt import lpt_moves
from robocell.solvers.moves import timed_schedule
def solve(problem, method="lpt", **kw):
    i = Instance.of(problem)
    return Result(timed_schedule(i, lpt_moves(i)[0]), "lpt", simple_bound(i)/1000)
