"""Games that several tests use."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "examples"

_FOLLOWER = [[[1, 0], [2, 2]], [[0.5, 0.5], [1, 0]]]

# Its pessimistic supremum is 15/2, and is not attained.
SUPREMUM = np.array([_FOLLOWER, _FOLLOWER, [[[0, 0], [5, 10]], [[1, 1], [0, 0]]]])


def endless() -> NDArray[np.int64]:
    """Followers who share their payoffs: far too hard to finish at this size."""
    shared, leader = np.random.default_rng(1).integers(0, 1000, size=(2, 30, 30, 30))
    return np.stack([shared, shared, leader])
