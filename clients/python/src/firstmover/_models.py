"""A job as the service shows it."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ._result import Json, Reading, Result, optional_tuple, read_reading, read_result
from ._webhooks import Delivery, read_delivery

Status: TypeAlias = Literal["queued", "running", "completed", "cancelled", "failed"]


@dataclass(frozen=True)
class Progress:
    """The bounds at one moment, with the best strategy so far except in a history."""

    lower_bound: float | None
    upper_bound: float | None
    gap: float | None
    nodes: int
    elapsed_seconds: float
    strategy: tuple[float, ...] | None = field(repr=False)


@dataclass(frozen=True)
class JobState:
    """A job at one moment. `parent_id` is the job that it revises, and `raw` the whole reply."""

    status: Status
    progress: Progress
    result: Result | None
    raw: Json = field(repr=False)
    reading: Reading = field(default=Reading(), repr=False)
    parent_id: str | None = None
    batch_id: str | None = None
    webhook: Delivery | None = None

    @property
    def ended(self) -> bool:
        return self.status not in ("queued", "running")


def read_progress(point: Json) -> Progress:
    return Progress(
        lower_bound=point["lower_bound"],
        upper_bound=point["upper_bound"],
        gap=point["gap"],
        nodes=point["nodes"],
        elapsed_seconds=point["elapsed_seconds"],
        strategy=optional_tuple(point.get("strategy")),
    )


def read_state(job: Json) -> JobState:
    result = read_result(job["id"], job["result"], job["game"]) if job["result"] else None
    return JobState(
        status=job["status"],
        progress=read_progress(job["progress"]),
        result=result,
        raw=job,
        reading=read_reading(job["game"]),
        parent_id=job.get("from"),
        batch_id=job.get("batch"),
        webhook=read_delivery(job),
    )
