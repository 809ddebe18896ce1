"""Submitting and finding jobs and batches. `Client` and `AsyncClient` make methods of these."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Generic, TypeVar

from ._encoding import Game, encode_submission
from ._envelopes import Revision, Submission, encode_batch, encode_job
from ._job_calls import Handle, J
from ._models import Status
from ._options import JobOptions, Options, to_query
from ._steps import Steps, aside
from ._transport import Remote
from ._webhooks import Webhook

if TYPE_CHECKING:
    from typing_extensions import Unpack

B = TypeVar("B", bound=Handle)


class Connection(Remote, Generic[J, B]):
    _job_type: type[J]
    _batch_type: type[B]

    def job(self, job_id: str) -> J:
        """A handle on an earlier job, such as that of `Result.job_id`."""
        return self._job_type(self._transport, job_id)

    def batch(self, batch_id: str) -> B:
        """A handle on an earlier batch."""
        return self._batch_type(self._transport, batch_id)


def submit(
    self: Connection[J, B],
    game: Game,
    *,
    webhook: Webhook | None = None,
    idempotency_key: str | None = None,
    **options: Unpack[Options],
) -> Steps[J]:
    """Queues a game, given as for `firstmover.solve`.

    Retries share one key, so they make one job. Pass a key of your own to get the same job after
    this program restarts.
    """
    if webhook is None:
        body, query = yield from aside(lambda: encode_submission(game, options, pack=True))
    else:
        body = yield from aside(lambda: encode_job(Submission(game, webhook=webhook)))
        query = to_query(options)
    return self.job((yield from self._transport.create("jobs", body, query, idempotency_key)))


def submit_batch(
    self: Connection[J, B],
    jobs: Iterable[Game | Submission | Revision],
    *,
    webhook: Webhook | None = None,
    idempotency_key: str | None = None,
    **options: Unpack[JobOptions],
) -> Steps[B]:
    """Queues all of these or none. The options go to each job that does not set them itself.

    The webhook is called once, when every job has ended.
    """
    body = yield from aside(lambda: encode_batch(jobs, webhook, options))
    return self.batch((yield from self._transport.create("batches", body, (), idempotency_key)))


def page(
    self: Connection[J, B], status: Status | None, label: str | None, cursor: str | None
) -> Steps[tuple[list[J], str | None]]:
    """Some jobs, and the cursor for those after them."""
    query = to_query({"status": status, "label": label, "cursor": cursor})
    listed = (yield from self._transport.request("GET", "jobs", query=query)).json()
    return [self.job(job["id"]) for job in listed["jobs"]], listed["next_cursor"]
