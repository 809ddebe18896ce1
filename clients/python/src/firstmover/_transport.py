"""HTTP with retries. Only requests that are safe to repeat may go through here."""

import random
import time
from collections.abc import Mapping, Sequence

import httpx

from ._errors import ApiError, InputError, UnavailableError

_PASSING_STATUSES = (408, 429, 502, 503, 504)
_INPUT_STATUSES = (400, 413, 422)
_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 5.0
_CONNECT_TIMEOUT = 10.0

# A service that has never answered is more likely misnamed or not started than restarting.
_FIRST_CONTACT_SECONDS = 3.0


class Transport:
    def __init__(self, url: str, api_key: str | None, timeout: float, retry_for: float) -> None:
        if not url.lower().startswith(("http://", "https://")):
            raise ValueError("the URL of the service must start with http:// or https://")
        key = (api_key or "").strip()
        # httpx would quote the key in its own complaint.
        if not (key.isascii() and key.isprintable()):
            raise ValueError("an API key must be printable ASCII")
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._http = httpx.Client(base_url=url, headers=headers)
        self._timeout = timeout
        self._retry_for = retry_for
        self._reached = False

    def close(self) -> None:
        self._http.close()

    def request(
        self,
        method: str,
        path: str,
        *,
        query: Sequence[tuple[str, str]] = (),
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        wait: float = 0,
    ) -> httpx.Response:
        """Sends to `v1/jobs` + `path`. `wait` is how long the service may hold the reply."""
        request = self._http.build_request(
            method,
            f"v1/jobs{path}",
            params=(*query, ("wait", f"{wait:.3f}")) if wait else tuple(query),
            content=body,
            headers=headers,
            timeout=httpx.Timeout(self._timeout + wait, connect=_CONNECT_TIMEOUT),
        )
        first_failure: float | None = None
        backoff = _FIRST_PAUSE
        while True:
            pause = backoff * random.uniform(0.5, 1)
            failure: Exception
            try:
                reply = self._http.send(request)
            except httpx.TransportError as error:
                self._reached |= not isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
                failure = self._unavailable(error)
            else:
                self._reached = True
                if reply.is_success:
                    return reply
                failure = _refusal(reply)
                if reply.status_code not in _PASSING_STATUSES:
                    raise failure
                asked = reply.headers.get("Retry-After", "")
                pause += float(asked) if asked.isdecimal() else 0
            if first_failure is None:
                first_failure = time.monotonic()
            if time.monotonic() + pause > first_failure + self._patience():
                raise failure
            time.sleep(pause)
            backoff = min(2 * backoff, _LONGEST_PAUSE)

    def _patience(self) -> float:
        return self._retry_for if self._reached else min(self._retry_for, _FIRST_CONTACT_SECONDS)

    def _unavailable(self, cause: httpx.TransportError) -> UnavailableError:
        url = self._http.base_url.copy_with(userinfo=b"")
        hint = "" if self._reached else "; is `firstmover serve` running there?"
        error = UnavailableError(f"no reply from {url} ({str(cause) or 'timed out'}){hint}")
        error.__cause__ = cause
        return error


def _refusal(reply: httpx.Response) -> ApiError:
    status = reply.status_code
    try:
        problem = reply.json()
        code, detail, place = problem["code"], problem["detail"], problem.get("place")
    except (ValueError, KeyError, TypeError):
        # A proxy's own error page.
        code, detail, place = "http_error", f"HTTP {status} {reply.reason_phrase}", None
    return (InputError if status in _INPUT_STATUSES else ApiError)(status, code, detail, place)
