"""What can go wrong. Each error survives pickling, as a process pool needs."""


class FirstmoverError(Exception):
    """The base of this package's errors."""


class ApiError(FirstmoverError):
    """The service refused a request.

    `code` is a stable name for the cause, and `place` a JSON pointer, a line or a parameter.
    """

    def __init__(self, status: int, code: str, detail: str, place: str | None = None) -> None:
        super().__init__(status, code, detail, place)
        self.status = status
        self.code = code
        self.detail = detail
        self.place = place

    def __str__(self) -> str:
        return self.detail


class InputError(ApiError, ValueError):
    """The game, an option or a strategy cannot be used."""


def refused(code: str, detail: str, place: str | None = None) -> InputError:
    """Bad input that is found here, worded as the service words it."""
    return InputError(422, code, f"{detail} (at {place})" if place else detail, place)


class UnavailableError(FirstmoverError, ConnectionError):
    """No reply came, however often the request was sent."""


class JobError(FirstmoverError):
    """A job ended without a result: it failed, or was cancelled before it started."""

    def __init__(self, job_id: str, code: str, detail: str) -> None:
        super().__init__(job_id, code, detail)
        self.job_id = job_id
        self.code = code
        self.detail = detail

    def __str__(self) -> str:
        return f"job {self.job_id}: {self.detail}"
