"""A job on the service."""

import math
import time
import uuid
from collections.abc import Iterator

from ._encoding import Strategy, encode_json
from ._errors import ApiError, JobError
from ._models import (
    Evaluation,
    JobState,
    Progress,
    Result,
    read_evaluation,
    read_progress,
    read_state,
)
from ._transport import Transport

# Shorter than the idle limits that proxies usually have.
_LONGEST_WAIT = 20.0


class Job:
    """A handle on a job, from `Client.submit` or `Client.job`. Each method asks the service."""

    def __init__(self, transport: Transport, job_id: str) -> None:
        self.id = str(uuid.UUID(job_id))
        self._transport = transport

    def __repr__(self) -> str:
        return f"<Job {self.id}>"

    def state(self, wait: float = 0) -> JobState:
        """The job as it stands, after waiting up to `wait` seconds for it to end."""
        return read_state(self._transport.request("GET", f"/{self.id}", wait=wait).json())

    def progress(self) -> Progress:
        """The bounds and the best strategy so far."""
        return self.state().progress

    def watch(self, interval: float = 0.5) -> Iterator[Progress]:
        """Yields the progress every `interval` seconds, and for the last time when the job ends."""
        while True:
            state = self.state(interval)
            yield state.progress
            if state.ended:
                return

    def history(self) -> list[Progress]:
        """How the bounds have moved, oldest first, in at most 200 points."""
        reply = self._transport.request("GET", f"/{self.id}/progress")
        return [read_progress(point) for point in reply.json()["progress"]]

    def result(self, timeout: float | None = None) -> Result:
        """Waits for the result. After `timeout` seconds, raises `TimeoutError`; the job goes on."""
        state = self._end(math.inf if timeout is None else timeout)
        if state.result is not None:
            return state.result
        error = state.raw["error"] or {"code": "cancelled", "detail": "cancelled before it started"}
        raise JobError(self.id, error["code"], error["detail"])

    def _end(self, timeout: float) -> JobState:
        deadline = time.monotonic() + timeout
        while True:
            state = self.state(min(max(deadline - time.monotonic(), 0), _LONGEST_WAIT))
            if state.ended:
                return state
            if time.monotonic() >= deadline:
                raise TimeoutError(f"job {self.id} is still {state.status}")

    def cancel(self) -> Result | None:
        """Stops the job, and returns its best strategy and bounds; None if it never started."""
        state = read_state(self._transport.request("POST", f"/{self.id}/cancel").json())
        return (state if state.ended else self._end(math.inf)).result

    def delete(self) -> None:
        """Stops the job and removes its data. A job that is already gone is no error."""
        try:
            self._transport.request("DELETE", f"/{self.id}")
        except ApiError as error:
            if error.code != "not_found":
                raise

    def evaluate(self, strategy: Strategy) -> Evaluation:
        """What any strategy is worth in this job's game: a list, or a mapping keyed by name."""
        body = encode_json({"strategy": strategy})
        reply = self._transport.request("POST", f"/{self.id}/evaluate", body=body)
        return read_evaluation(reply.json())

    def samples(self, count: int = 1, *, seed: int | None = None) -> list[tuple[str, ...]]:
        """Draws from the result's strategy, once there is one.

        Each draw names one action, or the targets to cover. Only a seed makes them predictable.
        """
        self._end(math.inf)
        body = encode_json({"count": count, "seed": seed})
        reply = self._transport.request("POST", f"/{self.id}/samples", body=body)
        return [tuple(names) for names in reply.json()["samples"]]

    def certificate(self) -> bytes:
        """The proof for `firstmover verify`, once the job ends. It needs `certificate=True`."""
        self._end(math.inf)
        return self._transport.request("GET", f"/{self.id}/certificate").content
