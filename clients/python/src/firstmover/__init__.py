"""Exact leader-follower equilibria from a firstmover service."""

from ._client import Client, solve
from ._errors import ApiError, FirstmoverError, InputError, JobError, UnavailableError
from ._job import Job
from ._models import Equilibrium, Evaluation, JobState, Names, Progress, Result, ResultWarning
from ._options import Options

__all__ = [
    "ApiError",
    "Client",
    "Equilibrium",
    "Evaluation",
    "FirstmoverError",
    "InputError",
    "Job",
    "JobError",
    "JobState",
    "Names",
    "Options",
    "Progress",
    "Result",
    "ResultWarning",
    "UnavailableError",
    "solve",
]
