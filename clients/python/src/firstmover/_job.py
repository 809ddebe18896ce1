"""A job on the service."""

from collections.abc import AsyncIterator, Iterator

from . import _job_calls as calls
from ._models import Progress
from ._steps import awaitable, blocking


class Job(calls.Handle):
    """A handle on a job, from `Client.submit` or `Client.job`. Each method asks the service."""

    state = blocking(calls.state)
    reading = blocking(calls.reading)
    progress = blocking(calls.progress)
    history = blocking(calls.history)
    result = blocking(calls.result)
    cancel = blocking(calls.cancel)
    delete = blocking(calls.delete)
    revise = blocking(calls.revise)
    game = blocking(calls.game)
    evaluate = blocking(calls.evaluate)
    samples = blocking(calls.samples)
    roster = blocking(calls.roster)
    samples_csv = blocking(calls.samples_csv)
    coverage_csv = blocking(calls.coverage_csv)
    certificate = blocking(calls.certificate)

    def watch(self, interval: float = 0.5) -> Iterator[Progress]:
        """Yields the progress every `interval` seconds, and for the last time when the job ends."""
        while not (state := self.state(interval)).ended:
            yield state.progress
        yield state.progress


class AsyncJob(calls.Handle):
    """A `Job` whose methods are awaited, from an `AsyncClient`."""

    state = awaitable(calls.state)
    reading = awaitable(calls.reading)
    progress = awaitable(calls.progress)
    history = awaitable(calls.history)
    result = awaitable(calls.result)
    cancel = awaitable(calls.cancel)
    delete = awaitable(calls.delete)
    revise = awaitable(calls.revise)
    game = awaitable(calls.game)
    evaluate = awaitable(calls.evaluate)
    samples = awaitable(calls.samples)
    roster = awaitable(calls.roster)
    samples_csv = awaitable(calls.samples_csv)
    coverage_csv = awaitable(calls.coverage_csv)
    certificate = awaitable(calls.certificate)

    async def watch(self, interval: float = 0.5) -> AsyncIterator[Progress]:
        """Yields the progress every `interval` seconds, and for the last time when the job ends."""
        while not (state := await self.state(interval)).ended:
            yield state.progress
        yield state.progress
