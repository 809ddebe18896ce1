"""Games that several tests use."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from firstmover import Result

Solve: TypeAlias = Callable[..., Result]

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "examples"

_FOLLOWER = [[[1, 0], [2, 2]], [[0.5, 0.5], [1, 0]]]

# Its pessimistic supremum is 15/2, and is not attained.
SUPREMUM = np.array([_FOLLOWER, _FOLLOWER, [[[0, 0], [5, 10]], [[1, 1], [0, 0]]]])

SITES = b"site,value\ndock,3\nyard,1\n"

_ROUNDS = [{"name": "north", "targets": ["gate", "depot"], "cost": 0.75}, ["quay"]]
PATROLS = {
    "resources": [{"name": "boat", "schedules": _ROUNDS}],
    "targets": [
        {"name": name, "covered": 0, "uncovered": -value}
        for name, value in [("gate", 6), ("depot", 3), ("quay", 4)]
    ],
    "attackers": [{"covered": [0, 0, 0], "uncovered": [6, 3, 4]}],
}


def endless() -> NDArray[np.int64]:
    """Followers who share their payoffs: far too hard to finish at this size."""
    shared, leader = np.random.default_rng(1).integers(0, 1000, size=(2, 30, 30, 30))
    return np.stack([shared, shared, leader])
