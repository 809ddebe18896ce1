"""Jobs as JSON envelopes, which revisions, batches and webhooks need."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from ._encoding import Game, encode_json, packed, state_game
from ._errors import InputError, refused
from ._frames import is_frame
from ._labelled import without_frames
from ._options import JobOptions
from ._result import Result
from ._webhooks import Webhook

if TYPE_CHECKING:
    from typing_extensions import Unpack

Patch: TypeAlias = Mapping[str, Any] | Sequence[Mapping[str, Any]]

_ONLY_JSON = (
    "only a game in JSON, a dict or arrays can be in a batch or have a webhook; submit this one "
    "by itself, and then give the batch or the webhook to a revision of its job"
)
_READING = ("leader", "resources", "sheet", "columns")


class HasId(Protocol):
    @property
    def id(self) -> str: ...


class Submission:
    """A game in a batch, with options, labels or a webhook of its own."""

    def __init__(
        self, game: Game, *, webhook: Webhook | None = None, **options: Unpack[JobOptions]
    ) -> None:
        self.game, self.webhook, self.options = game, webhook, options


class Revision:
    """An earlier job's game with changes, in a batch. `parent` is the job, its id or its result.

    The other arguments are those of `Job.revise`.
    """

    def __init__(
        self,
        parent: HasId | Result | str,
        patch: Patch | None = None,
        *,
        webhook: Webhook | None = None,
        **options: Unpack[JobOptions],
    ) -> None:
        if isinstance(parent, Result):
            parent = parent.job_id
        self.parent = parent if isinstance(parent, str) else parent.id
        self.patch, self.webhook, self.options = patch, webhook, options


def operations(patch: Patch | None) -> list[Any]:
    """A JSON Patch. A mapping from paths to values is short for replacing each."""
    if isinstance(patch, Mapping):
        if "op" in patch:
            return operations([patch])
        patch = [{"op": "replace", "path": path, "value": value} for path, value in patch.items()]
    return [
        {**one, "value": without_frames(one["value"], str(one.get("path")))}
        if isinstance(one, Mapping) and "value" in one
        else one
        for one in patch or ()
    ]


def encode_job(job: Submission | Revision) -> bytes:
    return packed(encode_json(_envelope(job)))


def encode_batch(
    jobs: Iterable[Game | Submission | Revision], webhook: Webhook | None, options: JobOptions
) -> bytes:
    if isinstance(jobs, str | bytes | Mapping) or is_frame(jobs):
        raise TypeError("a batch is a list of games, submissions or revisions")
    envelopes = []
    for at, job in enumerate(jobs):
        try:
            envelopes.append(
                _envelope(job if isinstance(job, Submission | Revision) else Submission(job))
            )
        except InputError as error:
            cause = error.detail.removesuffix(f" (at {error.place})")
            raise refused(error.code, cause, f"/jobs/{at}{error.place or ''}") from None
    return packed(encode_json(_with({"jobs": envelopes}, webhook, options)))


def _envelope(job: Submission | Revision) -> dict[str, Any]:
    if isinstance(job, Revision):
        fields = {"from": job.parent, "patch": operations(job.patch)}
        return _with(fields, job.webhook, job.options)
    stated = state_game(job.game, {})
    fields = _parse(stated) if isinstance(stated, bytes) else stated
    is_wrapped = "game" in fields or "from" in fields
    return _with(fields if is_wrapped else {"game": fields}, job.webhook, job.options)


def _with(
    fields: dict[str, Any], webhook: Webhook | None, given: Mapping[str, Any]
) -> dict[str, Any]:
    options = {name: value for name, value in given.items() if value is not None}
    for name in options.keys() & _READING:
        detail = f"a batch takes no {name}=; state it in the game, or change it with a patch"
        raise refused("invalid_option", detail)
    if "labels" in options:
        fields["labels"] = options.pop("labels")
    if options:
        fields["options"] = {**(fields.get("options") or {}), **options}
    if webhook is not None:
        fields["webhook"] = webhook
    return fields


def _parse(file: bytes) -> dict[str, Any]:
    """Python reads whole numbers and floats as the service does, so no payoff changes."""
    try:
        fields = json.loads(file, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if error.doc.lstrip().startswith("{"):
            raise refused("invalid_json", str(error)) from None
        fields = None
    except UnicodeDecodeError:
        fields = None
    if not isinstance(fields, dict):
        raise refused("unsupported", _ONLY_JSON)
    return fields


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise refused("duplicate_field", f'the field "{name}" is repeated')
        fields[name] = value
    return fields
