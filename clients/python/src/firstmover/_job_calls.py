"""What can be asked about a job. `Job` and `AsyncJob` make methods of these."""

from __future__ import annotations

import math
import time
import uuid
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import httpx

from ._deployments import Roster, read_roster
from ._encoding import Lottery, Plan, encode_json, encode_plan, packed
from ._envelopes import Patch, Revision, encode_job
from ._errors import ApiError, JobError
from ._evaluation import Evaluation, read_evaluation
from ._models import JobState, Progress, read_progress, read_state
from ._options import Options, to_query
from ._result import Reading, Result
from ._steps import Steps, aside
from ._transport import Remote, Transport
from ._webhooks import Webhook

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Shorter than the idle limits that proxies usually have.
_LONGEST_WAIT = 20.0


class Handle(Remote):
    """Something on the service that has an id, and ends."""

    _collection = "jobs"

    def __init__(self, transport: Transport, identifier: str) -> None:
        super().__init__(transport)
        self.id = str(uuid.UUID(identifier))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.id}>"

    def _ask(self, method: str, path: str = "", **parts: Any) -> Steps[httpx.Response]:
        return self._transport.request(method, f"{self._collection}/{self.id}{path}", **parts)


J = TypeVar("J", bound=Handle)


class _State(Protocol):
    @property
    def status(self) -> str: ...
    @property
    def ended(self) -> bool: ...


State = TypeVar("State", bound=_State)


def until_ended(
    look: Callable[[float], Steps[State]], name: str, timeout: float | None
) -> Steps[State]:
    """Asks again and again, and lets the service hold each reply."""
    deadline = math.inf if timeout is None else time.monotonic() + timeout
    while True:
        now = yield from look(min(max(deadline - time.monotonic(), 0), _LONGEST_WAIT))
        if now.ended:
            return now
        if time.monotonic() >= deadline:
            raise TimeoutError(f"{name} is still {now.status}")


def _end(self: Handle, timeout: float | None = None) -> Steps[JobState]:
    return until_ended(lambda wait: state(self, wait), f"job {self.id}", timeout)


def state(self: Handle, wait: float = 0) -> Steps[JobState]:
    """The job as it stands, after waiting up to `wait` seconds for it to end."""
    return read_state((yield from self._ask("GET", wait=wait)).json())


def reading(self: Handle) -> Steps[Reading]:
    """How the game was understood. It is there at once, so a misread job can be cancelled."""
    return (yield from state(self)).reading


def progress(self: Handle) -> Steps[Progress]:
    """The bounds and the best strategy so far."""
    return (yield from state(self)).progress


def history(self: Handle) -> Steps[list[Progress]]:
    """How the bounds have moved, oldest first, in at most 200 points."""
    reply = yield from self._ask("GET", "/progress")
    return [read_progress(point) for point in reply.json()["progress"]]


def result(self: Handle, timeout: float | None = None) -> Steps[Result]:
    """Waits for the result. After `timeout` seconds, raises `TimeoutError`; the job goes on."""
    last = yield from _end(self, timeout)
    if last.result is not None:
        return last.result
    error = last.raw["error"] or {"code": "cancelled", "detail": "cancelled before it started"}
    raise JobError(self.id, error["code"], error["detail"])


def cancel(self: Handle) -> Steps[Result | None]:
    """Stops the job, and returns its best strategy and bounds; None if it never started."""
    now = read_state((yield from self._ask("POST", "/cancel")).json())
    return (now if now.ended else (yield from _end(self))).result


def delete(self: Handle) -> Steps[None]:
    """Stops it and removes its data. One that is already gone is no error."""
    try:
        yield from self._ask("DELETE")
    except ApiError as error:
        if error.code != "not_found":
            raise


def revise(
    self: J,
    patch: Patch | None = None,
    *,
    webhook: Webhook | None = None,
    idempotency_key: str | None = None,
    **options: Unpack[Options],
) -> Steps[J]:
    """Queues this job's game with changes, to start from its strategy. The job need not have ended.

    `patch` maps paths, such as "/targets/main gate/uncovered", to new values, or is a JSON Patch.
    The options are this job's unless others are given.
    """
    body = yield from aside(lambda: encode_job(Revision(self, patch, webhook=webhook)))
    new = yield from self._transport.create("jobs", body, to_query(options), idempotency_key)
    return type(self)(self._transport, new)


def game(self: Handle) -> Steps[dict[str, Any]]:
    """The game in the JSON format, whatever it was read from. A patch's paths lead into this."""
    return dict((yield from self._ask("GET", "/game")).json())


def evaluate(
    self: Handle, strategy: Plan | None = None, *, deployments: Lottery | None = None
) -> Steps[Evaluation]:
    """What any strategy is worth in this job's game: a list, shares by name, or a `Result`.

    With kinds of resource, give deployments, or a coverage to be realised at the least cost.
    """
    body = yield from aside(lambda: packed(encode_plan(strategy, deployments)))
    return read_evaluation((yield from self._ask("POST", "/evaluate", body=body)).json())


def samples(
    self: Handle, count: int = 1, *, seed: int | None = None
) -> Steps[list[tuple[str, ...]]]:
    """Draws from the result's strategy, once there is one.

    Each draw names one action, or the targets to cover. Only a seed makes them predictable.
    """
    reply = yield from _draw(self, count, seed, "json")
    return [tuple(names) for names in reply.json()["samples"]]


def roster(self: Handle, count: int = 1, *, seed: int | None = None) -> Steps[Roster]:
    """The same draws with kinds of resource: for each day, the schedule of each busy unit."""
    return read_roster((yield from _draw(self, count, seed, "json")).json())


def samples_csv(self: Handle, count: int = 1, *, seed: int | None = None) -> Steps[str]:
    """The same draws as CSV. With kinds of resource it has a row for each day and busy unit."""
    return (yield from _draw(self, count, seed, "csv")).content.decode()


def _draw(self: Handle, count: int, seed: int | None, form: str) -> Steps[httpx.Response]:
    yield from _end(self)
    body = encode_json({"count": count, "seed": seed})
    return (yield from self._ask("POST", "/samples", query=[("format", form)], body=body))


def coverage_csv(self: Handle) -> Steps[str]:
    """The result's coverage, or the leader's strategy, as CSV, once there is one."""
    yield from _end(self)
    return (yield from self._ask("GET", "/coverage")).content.decode()


def certificate(self: Handle) -> Steps[bytes]:
    """The proof for `firstmover verify`, once the job ends. It needs `certificate=True`."""
    yield from _end(self)
    return (yield from self._ask("GET", "/certificate")).content
