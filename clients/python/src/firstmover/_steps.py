"""Calls that are written once, and run either blocking or under asyncio.

A call is a generator of steps, and does no I/O itself. It yields a request and is sent the reply,
yields a number of seconds to pause, or yields a function that may be slow and is sent its value.
An error in a step is thrown into it.
"""

import asyncio
import functools
import time
from collections.abc import Callable, Coroutine, Generator
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, TypeAlias, TypeVar

import httpx

T = TypeVar("T")
P = ParamSpec("P")

Step: TypeAlias = httpx.Request | float | Callable[[], Any]
Steps: TypeAlias = Generator[Step, Any, T]


class Connected(Protocol):
    @property
    def _http(self) -> httpx.Client | httpx.AsyncClient: ...


Owner = TypeVar("Owner", bound=Connected)


def aside(work: Callable[[], T]) -> Steps[T]:
    """Does what would hold up an event loop, such as reading and encoding a large game."""
    value: T = yield work
    return value


def blocking(call: Callable[Concatenate[Owner, P], Steps[T]]) -> Callable[Concatenate[Owner, P], T]:
    """Makes a method that returns when the call is done."""

    @functools.wraps(call)
    def method(owner: Owner, /, *args: P.args, **kwargs: P.kwargs) -> T:
        http, run = owner._http, _Run(call(owner, *args, **kwargs))
        assert isinstance(http, httpx.Client)
        while (step := run.next()) is not None:
            with run:
                if isinstance(step, httpx.Request):
                    run.reply = http.send(step)
                elif callable(step):
                    run.reply = step()
                else:
                    time.sleep(step)
        return run.value

    return method


def awaitable(
    call: Callable[Concatenate[Owner, P], Steps[T]],
) -> Callable[Concatenate[Owner, P], Coroutine[Any, Any, T]]:
    """Makes a method that is awaited."""

    @functools.wraps(call)
    async def method(owner: Owner, /, *args: P.args, **kwargs: P.kwargs) -> T:
        http, run = owner._http, _Run(call(owner, *args, **kwargs))
        assert isinstance(http, httpx.AsyncClient)
        while (step := run.next()) is not None:
            with run:
                if isinstance(step, httpx.Request):
                    run.reply = await http.send(step)
                elif callable(step):
                    run.reply = await asyncio.to_thread(step)
                else:
                    await asyncio.sleep(step)
        return run.value

    return method


class _Run(Generic[T]):
    """A call under way. As a context, it keeps the error of a step for the call to handle."""

    value: T

    def __init__(self, steps: Steps[T]) -> None:
        self._steps = steps
        self._error: Exception | None = None
        self.reply: object = None

    def next(self) -> Step | None:
        """Hands over how the last step went. After the last step, `value` is set."""
        reply, error = self.reply, self._error
        self.reply = self._error = None
        try:
            return self._steps.send(reply) if error is None else self._steps.throw(error)
        except StopIteration as stop:
            self.value = stop.value
            return None

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> bool:
        self._error = error if isinstance(error, Exception) else None
        return self._error is not None
