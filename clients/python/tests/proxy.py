"""A proxy in front of the real service, which records requests and injects faults."""

import threading
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Literal

import httpx


@dataclass
class Seen:
    method: str
    key: str | None
    body: bytes


class Proxy(ThreadingHTTPServer):
    """Each request uses up one of `faults`: a status to answer with, or a reply to lose."""

    def __init__(self, upstream: str) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.upstream = upstream
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.faults: list[int | Literal["lose reply"]] = []
        self.retry_after = "0"
        self.seen: list[Seen] = []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()


class _Handler(BaseHTTPRequestHandler):
    server: Proxy

    def relay(self) -> None:
        proxy = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        proxy.seen.append(Seen(self.command, self.headers.get("Idempotency-Key"), body))
        fault = proxy.faults.pop(0) if proxy.faults else None
        if isinstance(fault, int):
            reply = httpx.Response(fault, text="<h1>Sorry</h1>")
        else:
            url, headers = proxy.upstream + self.path, self.headers.items()
            reply = httpx.request(
                self.command, url, content=body, headers=headers, timeout=120, trust_env=False
            )
        if fault == "lose reply":
            return
        self.send_response(reply.status_code)
        self.send_header("Retry-After", proxy.retry_after)
        self.send_header("Content-Length", str(len(reply.content)))
        self.end_headers()
        self.wfile.write(reply.content)

    do_GET = do_POST = do_DELETE = relay  # noqa: N815

    def log_message(self, format: str, *args: Any) -> None:
        pass
