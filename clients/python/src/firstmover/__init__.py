"""Exact leader-follower equilibria from a firstmover service, or in process with `local`."""

from . import local
from ._batch import AsyncBatch, Batch, BatchState
from ._client import AsyncClient, Client, solve
from ._deployments import Assignment, Deployment, Roster
from ._envelopes import Revision, Submission
from ._errors import ApiError, FirstmoverError, InputError, JobError, UnavailableError
from ._evaluation import Equilibrium, Evaluation, Verified
from ._games import BayesianGame, FollowerType, Interval
from ._job import AsyncJob, Job
from ._models import JobState, Progress
from ._options import Options
from ._result import Names, Prospect, Reading, Result, ResultWarning
from ._version import __version__
from ._webhooks import Delivery, Webhook

__all__ = [
    "ApiError",
    "Assignment",
    "AsyncBatch",
    "AsyncClient",
    "AsyncJob",
    "Batch",
    "BatchState",
    "BayesianGame",
    "Client",
    "Delivery",
    "Deployment",
    "Equilibrium",
    "Evaluation",
    "FirstmoverError",
    "FollowerType",
    "InputError",
    "Interval",
    "Job",
    "JobError",
    "JobState",
    "Names",
    "Options",
    "Progress",
    "Prospect",
    "Reading",
    "Result",
    "ResultWarning",
    "Revision",
    "Roster",
    "Submission",
    "UnavailableError",
    "Verified",
    "Webhook",
    "__version__",
    "local",
    "solve",
]
