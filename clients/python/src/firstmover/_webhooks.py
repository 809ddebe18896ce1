"""Being told that a job or a batch has ended."""

from dataclasses import dataclass, field
from typing import Literal

from ._result import Json


@dataclass(frozen=True)
class Webhook:
    """Where the service POSTs at the end, signed as the Standard Webhooks specification says.

    `secret` is "whsec_" and then a random key in base64.
    """

    url: str
    secret: str = field(repr=False)


@dataclass(frozen=True)
class Delivery:
    """How a webhook stands: waiting for the end, pending until it is taken, or over."""

    url: str
    status: Literal["waiting", "pending", "delivered", "failed"]
    attempts: int
    last_error: str | None


def read_delivery(owner: Json) -> Delivery | None:
    hook = owner.get("webhook")
    if hook is None:
        return None
    return Delivery(hook["url"], hook["status"], hook["attempts"], hook["last_error"])
