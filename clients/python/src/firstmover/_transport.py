"""HTTP with retries. Only requests that are safe to repeat may go through here."""

import ipaddress
import os
import random
import re
import socket
import time
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

import httpx

from ._errors import ApiError, InputError, UnavailableError
from ._steps import Steps

_DEFAULT_URL = "http://127.0.0.1:8080"
_SENDABLE_KEY = re.compile(r"[!-~]([\t -~]{0,253}[!-~])?")
_PASSING_STATUSES = (408, 429, 502, 503, 504)
_INPUT_STATUSES = (400, 413, 422)
_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 5.0
_CONNECT_TIMEOUT = 10.0

# Each wait for a job holds a connection, and a cancel must not queue behind those.
_LIMITS = httpx.Limits(max_connections=None, max_keepalive_connections=20)
_BLOCKING: tuple[Any, Any] = httpx.Client, httpx.HTTPTransport
_ASYNC: tuple[Any, Any] = httpx.AsyncClient, httpx.AsyncHTTPTransport

# A service that has never answered is more likely misnamed or not started than restarting.
_FIRST_CONTACT_SECONDS = 3.0
_NO_SERVICE = (
    "; is `firstmover serve` running there? To solve without a service, install the wheel "
    "firstmover-native and use `firstmover.local.solve`"
)


class Transport:
    def __init__(
        self,
        url: str | None,
        api_key: str | None,
        timeout: float,
        retry_for: float,
        *,
        is_async: bool,
    ) -> None:
        url = url or os.environ.get("FIRSTMOVER_URL") or _DEFAULT_URL
        api_key = os.environ.get("FIRSTMOVER_API_KEY") if api_key is None else api_key
        if not url.lower().startswith(("http://", "https://")):
            raise ValueError("the URL of the service must start with http:// or https://")
        key = (api_key or "").strip()
        # httpx would quote the key in its own complaint.
        if not (key.isascii() and key.isprintable()):
            raise ValueError("an API key must be printable ASCII")
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        # httpx ignores the environment's proxies when it is given a transport.
        is_direct = _is_this_machine(httpx.URL(url).host)
        client, direct = _ASYNC if is_async else _BLOCKING
        self.http: httpx.Client | httpx.AsyncClient = client(
            base_url=url,
            headers=headers,
            limits=_LIMITS,
            transport=direct(limits=_LIMITS) if is_direct else None,
        )
        self._timeout = timeout
        self._retry_for = retry_for
        self._reached = False

    def create(
        self, path: str, body: bytes, query: Sequence[tuple[str, str]], key: str | None
    ) -> Steps[str]:
        """Posts under one idempotency key, so that retries make one thing. Gives its id."""
        key = key or str(uuid.uuid4())
        if not _SENDABLE_KEY.fullmatch(key):
            detail = "idempotency_key must be 1 to 255 printable ASCII characters, with no space "
            raise InputError(400, "invalid_parameter", detail + "at either end", "Idempotency-Key")
        headers = {"Idempotency-Key": key}
        reply = yield from self.request("POST", path, query=query, body=body, headers=headers)
        return str(reply.json()["id"])

    def request(
        self,
        method: str,
        path: str,
        *,
        query: Sequence[tuple[str, str]] = (),
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        wait: float = 0,
    ) -> Steps[httpx.Response]:
        """Sends to `v1/` + `path`. `wait` is how long the service may hold the reply."""
        request = self.http.build_request(
            method,
            f"v1/{path}",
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
                reply: httpx.Response = yield request
            except httpx.LocalProtocolError as error:
                raise ValueError(f"the request cannot be sent: {error}") from error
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
            yield pause
            backoff = min(2 * backoff, _LONGEST_PAUSE)

    def _patience(self) -> float:
        return self._retry_for if self._reached else min(self._retry_for, _FIRST_CONTACT_SECONDS)

    def _unavailable(self, cause: httpx.TransportError) -> UnavailableError:
        url = self.http.base_url.copy_with(userinfo=b"")
        hint = "" if self._reached else _NO_SERVICE
        error = UnavailableError(f"no reply from {url} ({str(cause) or 'timed out'}){hint}")
        error.__cause__ = cause
        return error


class Remote:
    """Something that asks the service: a client, or a handle that shares its connections."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._http = transport.http


def _is_this_machine(host: str) -> bool:
    """A proxy would take such a host for itself, and would see the key and the game."""
    name = host.lower().rstrip(".")
    if name.rpartition(".")[2] == "localhost":
        return True
    try:
        # inet_aton also knows short forms such as 127.1.
        address = ipaddress.ip_address(name if ":" in name else socket.inet_aton(name))
    except (OSError, ValueError):
        return False
    if isinstance(address, ipaddress.IPv6Address):
        address = address.ipv4_mapped or address
    return address.is_loopback or address.is_unspecified


def _refusal(reply: httpx.Response) -> ApiError:
    status = reply.status_code
    try:
        problem = reply.json()
        code, detail, place = problem["code"], problem["detail"], problem.get("place")
    except (ValueError, KeyError, TypeError):
        # A proxy's own error page.
        code, detail, place = "http_error", f"HTTP {status} {reply.reason_phrase}", None
    return (InputError if status in _INPUT_STATUSES else ApiError)(status, code, detail, place)
