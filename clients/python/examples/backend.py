"""A backend that plans patrols with the service: submit, hear of the end, revise, fetch the roster.

pip install ./clients/python standardwebhooks
firstmover serve --webhook-hosts 127.0.0.1 &
python clients/python/examples/backend.py examples/reserve.json
"""

import base64
import queue
import secrets
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import standardwebhooks

import firstmover

MOST_BYTES = 1 << 20


class Receiver(ThreadingHTTPServer):
    """Stands in for a route of your web framework, and for the queue of work behind it."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Route)
        # A real backend makes this once, and keeps it with its other secrets.
        secret = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
        self.webhook = firstmover.Webhook(f"http://127.0.0.1:{self.server_port}/plans", secret)
        self.verifier = standardwebhooks.Webhook(secret)
        self.endings: queue.Queue[dict[str, Any]] = queue.Queue()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def wait_for(self, job: firstmover.Job) -> None:
        """A webhook may come more than once, so news of an earlier job is passed over."""
        while (ended := self.endings.get(timeout=120))["id"] != job.id:
            pass
        if ended["status"] != "completed":
            sys.exit(f"job {job.id} is {ended['status']}: {ended['error']}")


class Route(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        try:
            # The signature is of these very bytes, so check it before parsing them.
            body = self.rfile.read(
                min(max(int(self.headers.get("Content-Length", 0)), 0), MOST_BYTES)
            )
            event = self.server.verifier.verify(body, dict(self.headers))
        except (standardwebhooks.WebhookVerificationError, ValueError):
            self.send_response(401)
        else:
            # Answer at once and work later: the service calls again if the answer is slow.
            self.server.endings.put(event["data"])
            self.send_response(204)
        self.end_headers()


def main(game: Path) -> None:
    with Receiver() as receiver, firstmover.Client() as client:
        job = client.submit(game, labels={"site": "reserve"}, webhook=receiver.webhook)
        receiver.wait_for(job)
        print("With two rangers:", job.result(), file=sys.stderr)

        revision = job.revise({"/resources/ranger/count": 3}, webhook=receiver.webhook)
        receiver.wait_for(revision)
        print("With three:", revision.result(), file=sys.stderr)

        print(revision.samples_csv(7), end="")
        receiver.shutdown()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
