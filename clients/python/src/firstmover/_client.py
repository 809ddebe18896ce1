"""Submitting and finding jobs."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ._encoding import Game, encode_game
from ._errors import FirstmoverError
from ._job import Job
from ._models import Result, Status
from ._options import Options, to_query
from ._transport import Transport

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

_DEFAULT_URL = "http://127.0.0.1:8080"


class Client:
    """A connection to a service. Threads may share it.

    `url` and `api_key` default to the variables FIRSTMOVER_URL and FIRSTMOVER_API_KEY. One attempt
    at a request may be silent for `timeout` seconds, and attempts go on for `retry_for` seconds.
    """

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        timeout: float = 120,
        retry_for: float = 60,
    ) -> None:
        url = url or os.environ.get("FIRSTMOVER_URL") or _DEFAULT_URL
        api_key = os.environ.get("FIRSTMOVER_API_KEY") if api_key is None else api_key
        self._transport = Transport(url, api_key, timeout, retry_for)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connections. Jobs go on."""
        self._transport.close()

    def submit(
        self, game: Game, *, idempotency_key: str | None = None, **options: Unpack[Options]
    ) -> Job:
        """Queues a game, given as for `solve`.

        Retries share one key, so they make one job. Pass a key of your own to get the same job
        after this program restarts.
        """
        body, leader = encode_game(game)
        if options.get("leader") is None:
            options["leader"] = leader
        headers = {"Idempotency-Key": idempotency_key or str(uuid.uuid4())}
        query = to_query(options)
        reply = self._transport.request("POST", "", query=query, body=body, headers=headers)
        return self.job(reply.json()["id"])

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

    def job(self, job_id: str) -> Job:
        """A handle on an earlier job, such as that of `Result.job_id`."""
        return Job(self._transport, job_id)

    def jobs(self, *, status: Status | None = None, label: str | None = None) -> Iterator[Job]:
        """The caller's jobs, newest first. `label` is "key" or "key=value"."""
        cursor = None
        while True:
            query = to_query({"status": status, "label": label, "cursor": cursor})
            page = self._transport.request("GET", "", query=query).json()
            yield from (self.job(job["id"]) for job in page["jobs"])
            cursor = page["next_cursor"]
            if cursor is None:
                return


def solve(
    game: Game, *, url: str | None = None, api_key: str | None = None, **options: Unpack[Options]
) -> Result:
    """Solves a game on the service at `url`, as `Client` finds it.

    `game` is an array of shape (players, actions…), a list with an array for each player, a dict
    in the JSON format, or the path or the bytes of any file that the service reads.
    """
    with Client(url, api_key) as client:
        return client.solve(game, **options)
