"""Weights for a beam's ranking. Which are best depends on the lot, so narrow beams try many."""

import numpy as np

from robocell.solvers.beam.kernels.estimate import Blend, Guide
from robocell.solvers.bounds.workload import Workload

_CLASHES, _SERVICE = 0.5, 1.0


class Blends:
    def __init__(self, workload: Workload, guide: Guide, random: np.random.Generator) -> None:
        self._random = random
        self._is_raw = workload.is_raw
        # How long a raw unit's way through the cell is.
        self._sizes = np.where(self._is_raw, workload.tails[:, 0], 0).astype(float)
        loads = workload.units @ guide.work / guide.groups["size"]
        shares = ((loads + 1) / (loads.max() + 1)) ** 2
        routing = workload.routing
        robot_work = workload.robot_work[self._is_raw, 0] @ routing.layout.lines["units"]
        self.first = Blend(
            robot=0.1,
            groups=0.4 * shares / shares.sum(),
            awkwardness=np.zeros(len(self._sizes)),
            clashes=_CLASHES / routing.layout.machines,
            service=float(robot_work / max(workload.units.sum(), 1)) * _SERVICE,
        )

    def varied(self, blend: Blend) -> Blend:
        random = self._random
        robot, groups, awkwardness, clashes, service = blend
        scale = float(np.exp(random.normal(0, 0.7)))
        match random.integers(8):
            case 0:
                robot, groups = robot * scale, groups * scale
            case 1:
                robot *= scale**2
            case 2:
                groups = groups * np.exp(random.normal(0, 0.8, len(groups)))
            case 3:
                # Units that are far from some length go first, or last.
                off = (self._sizes - random.uniform(0, self._sizes.max())) * self._is_raw
                awkwardness = awkwardness + random.normal(0.05, 0.15) * off**2 / self._sizes.max()
            case 4:
                clashes *= scale**2
            case 5:
                service *= scale**0.5
            case 6:
                # What suits a cell that the robot holds back.
                robot, clashes = 3 * scale, clashes / 10
            case _:
                chosen = random.random(len(self._sizes)) < 0.5
                noise = random.normal(0, 0.03 * scale, len(self._sizes))
                awkwardness = awkwardness * random.choice([0.5, 1]) + noise * chosen * self._sizes
        return Blend(robot, groups, awkwardness, clashes, service)
