"""Jobs that were submitted together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic

from . import _job_calls as job_calls
from ._job import AsyncJob, Job
from ._job_calls import J
from ._models import Status
from ._result import Json, Result
from ._steps import Steps, awaitable, blocking
from ._webhooks import Delivery, read_delivery


@dataclass(frozen=True)
class BatchState:
    """A batch at one moment. `counts` has the number of jobs with each status."""

    status: Status
    counts: Mapping[str, int]
    webhook: Delivery | None
    job_ids: tuple[str, ...] = field(repr=False)
    raw: Json = field(repr=False)

    @property
    def ended(self) -> bool:
        return self.status not in ("queued", "running")


def _read(batch: Json) -> BatchState:
    ids = tuple(job["id"] for job in batch["jobs"])
    return BatchState(batch["status"], batch["counts"], read_delivery(batch), ids, batch)


class BatchHandle(job_calls.Handle, Generic[J]):
    _collection = "batches"
    _job_type: type[J]


def _state(self: job_calls.Handle, wait: float = 0) -> Steps[BatchState]:
    """The batch as it stands, after waiting up to `wait` seconds for all its jobs to end."""
    return _read((yield from self._ask("GET", wait=wait)).json())


def _wait(self: job_calls.Handle, timeout: float | None = None) -> Steps[BatchState]:
    """Waits for every job to end. After `timeout` seconds, raises `TimeoutError`; they go on."""
    return job_calls.until_ended(lambda wait: _state(self, wait), f"batch {self.id}", timeout)


def _jobs(self: BatchHandle[J]) -> Steps[list[J]]:
    """Its jobs in the order given, without any that have been deleted."""
    return [self._job_type(self._transport, one) for one in (yield from _state(self)).job_ids]


def _results(self: job_calls.Handle, timeout: float | None = None) -> Steps[list[Result]]:
    """Waits, and gives the result of each of `jobs()`. A job without one raises `JobError`."""
    results = []
    for job_id in (yield from _wait(self, timeout)).job_ids:
        result = yield from job_calls.result(job_calls.Handle(self._transport, job_id))
        results.append(result)
    return results


def _cancel(self: job_calls.Handle) -> Steps[BatchState]:
    """Stops every job. Each keeps what it has found."""
    now = _read((yield from self._ask("POST", "/cancel")).json())
    return now if now.ended else (yield from _wait(self))


class Batch(BatchHandle[Job]):
    """A handle on a batch, from `Client.submit_batch` or `Client.batch`."""

    _job_type = Job

    state = blocking(_state)
    wait = blocking(_wait)
    jobs = blocking(_jobs)
    results = blocking(_results)
    cancel = blocking(_cancel)
    delete = blocking(job_calls.delete)


class AsyncBatch(BatchHandle[AsyncJob]):
    """A `Batch` whose methods are awaited, from an `AsyncClient`."""

    _job_type = AsyncJob

    state = awaitable(_state)
    wait = awaitable(_wait)
    jobs = awaitable(_jobs)
    results = awaitable(_results)
    cancel = awaitable(_cancel)
    delete = awaitable(job_calls.delete)
