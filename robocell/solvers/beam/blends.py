"""Weights for a beam's ranking. Which are best depends on the lot, so narrow beams try many."""

import numpy as np

from robocell.solvers.beam.kernels.estimate import Blend, Guide
from robocell.solvers.bounds.workload import Workload


class Blends:
    def __init__(self, workload: Workload, guide: Guide, random: np.random.Generator) -> None:
        self._random = random
        self._is_raw = workload.is_raw
        self._machines = workload.routing.layout.machines
        # How long a raw unit's way through the cell is.
        self._sizes = np.where(self._is_raw, workload.tails[:, 0], 0).astype(float)
        loads = workload.units @ guide.work / guide.groups["size"]
        shares = (loads / loads.max()) ** 2
        self.first = Blend(1.0, 0.1, 0.4 * shares / shares.sum(), np.zeros(len(self._sizes)))

    def varied(self, blend: Blend) -> Blend:
        random = self._random
        _, robot, groups, awkwardness = blend
        scale = np.exp(random.normal(0, 0.7))
        match random.integers(5):
            case 0:
                robot, groups = robot * scale, groups * scale
            case 1:
                robot *= scale**2
            case 2:
                groups = groups * np.exp(random.normal(0, 0.8, len(groups)))
            case 3:
                # Long routes first, or last.
                longest = self._sizes * self._sizes / self._sizes.max()
                awkwardness = awkwardness + random.normal(0.02, 0.05) * longest
            case _:
                chosen = random.random(len(self._sizes)) < 0.5
                noise = random.normal(0, 0.03 * scale, len(self._sizes))
                awkwardness = awkwardness * random.choice([0.5, 1]) + noise * chosen * self._sizes
        return Blend(1.0, float(robot), groups, awkwardness)
