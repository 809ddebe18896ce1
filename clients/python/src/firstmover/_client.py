"""The two clients."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import AsyncIterator, Iterator
from typing import TYPE_CHECKING

import httpx

from . import _client_calls as calls
from ._batch import AsyncBatch, Batch
from ._encoding import Game
from ._errors import FirstmoverError
from ._job import AsyncJob, Job
from ._models import Status
from ._options import Options
from ._result import Result
from ._steps import awaitable, blocking
from ._transport import Transport

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

# A task that is cancelled must not go on trying for long to reach the service.
_CANCEL_SECONDS = 5.0


class Client(calls.Connection[Job, Batch]):
    """A connection to a service. Threads may share it.

    `url` and `api_key` default to the variables FIRSTMOVER_URL and FIRSTMOVER_API_KEY. One attempt
    at a request may be silent for `timeout` seconds, and attempts go on for `retry_for` seconds.
    """

    _http: httpx.Client
    _job_type = Job
    _batch_type = Batch

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        timeout: float = 120,
        retry_for: float = 60,
    ) -> None:
        super().__init__(Transport(url, api_key, timeout, retry_for, is_async=False))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connections. Jobs go on."""
        self._http.close()

    submit = blocking(calls.submit)
    submit_batch = blocking(calls.submit_batch)
    _page = blocking(calls.page)

    def solve(
        self, game: Game, *, idempotency_key: str | None = None, **options: Unpack[Options]
    ) -> Result:
        """Submits a game and waits for its result. Ctrl-C cancels the job."""
        job = self.submit(game, idempotency_key=idempotency_key, **options)
        try:
            return job.result()
        except KeyboardInterrupt:
            with contextlib.suppress(FirstmoverError):
                job.cancel()
            raise

    def jobs(self, *, status: Status | None = None, label: str | None = None) -> Iterator[Job]:
        """The caller's jobs, newest first. `label` is "key" or "key=value"."""
        cursor = None
        while True:
            jobs, cursor = self._page(status, label, cursor)
            yield from jobs
            if cursor is None:
                return


class AsyncClient(calls.Connection[AsyncJob, AsyncBatch]):
    """A `Client` for asyncio, with the same arguments. The tasks of one event loop may share it."""

    _http: httpx.AsyncClient
    _job_type = AsyncJob
    _batch_type = AsyncBatch

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        timeout: float = 120,
        retry_for: float = 60,
    ) -> None:
        super().__init__(Transport(url, api_key, timeout, retry_for, is_async=True))

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Closes the connections. Jobs go on."""
        await self._http.aclose()

    submit = awaitable(calls.submit)
    submit_batch = awaitable(calls.submit_batch)
    _page = awaitable(calls.page)

    async def solve(
        self, game: Game, *, idempotency_key: str | None = None, **options: Unpack[Options]
    ) -> Result:
        """Submits a game and waits for its result. Cancelling the task cancels the job."""
        job = await self.submit(game, idempotency_key=idempotency_key, **options)
        try:
            return await job.result()
        except asyncio.CancelledError:
            with contextlib.suppress(FirstmoverError, asyncio.TimeoutError):
                await asyncio.wait_for(job.cancel(), _CANCEL_SECONDS)
            raise

    async def jobs(
        self, *, status: Status | None = None, label: str | None = None
    ) -> AsyncIterator[AsyncJob]:
        """The caller's jobs, newest first. `label` is "key" or "key=value"."""
        cursor = None
        while True:
            jobs, cursor = await self._page(status, label, cursor)
            for job in jobs:
                yield job
            if cursor is None:
                return


def solve(
    game: Game, *, url: str | None = None, api_key: str | None = None, **options: Unpack[Options]
) -> Result:
    """Solves a game on the service at `url`, as `Client` finds it.

    `game` is an array of shape (players, actions…), a list with a table for each player, a dict in
    the JSON format, a `BayesianGame`, a DataFrame, or a game of Nashpy or pygambit. A file that the
    service reads may be given as its path, open, or as its bytes or text.
    """
    with Client(url, api_key) as client:
        return client.solve(game, **options)
