"""What the units do, in a game with kinds of resource."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._errors import refused
from ._frames import to_frame
from ._numbers import read_fraction

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Assignment:
    """One unit's schedule. `unit` counts from 1 within its kind, and only a route has a `path`.

    To state one of your own, give `resource` with either `schedule` or `targets`.
    """

    resource: str
    schedule: str = ""
    targets: Sequence[str] = ()
    _: KW_ONLY
    unit: int = 1
    cost: float = 0.0
    path: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Deployment:
    """What every unit does on one day, and the chance of such a day. Idle units are left out."""

    probability: Fraction
    assignments: Sequence[Assignment] = ()


class Roster(list[tuple[Assignment, ...]]):
    """For each day, the schedule of each unit that is not idle."""

    def to_frame(self) -> pandas.DataFrame:
        """A row for each day, from 1, and busy unit, under the headings of the roster's CSV."""
        fields = ["resource", "unit", "schedule", "targets", "path", "cost"]
        rows = [
            [number, *(getattr(one, field) for field in fields)]
            for number, day in enumerate(self, start=1)
            for one in day
        ]
        return to_frame(rows, columns=["day", *fields])


def read_roster(samples: Mapping[str, Any]) -> Roster:
    if samples.get("assignments") is None:
        detail = "only a game with kinds of resource has a roster; use samples()"
        raise refused("unsupported", detail)
    return Roster(map(_read_assignments, samples["assignments"]))


def _read_assignments(day: Sequence[Mapping[str, Any]]) -> tuple[Assignment, ...]:
    return tuple(
        Assignment(
            one["resource"],
            one["schedule"],
            tuple(one["targets"]),
            unit=one["unit"],
            cost=one["cost"],
            path=tuple(one["path"]) if "path" in one else None,
        )
        for one in day
    )


def read_deployments(reply: Mapping[str, Any]) -> tuple[Deployment, ...] | None:
    """The lottery of a result or an evaluation, if it has one."""
    if reply.get("deployments") is None:
        return None
    return tuple(
        Deployment(read_fraction(one["exact_probability"]), _read_assignments(one["assignments"]))
        for one in reply["deployments"]
    )


def write_assignment(own: Assignment) -> dict[str, object]:
    """The unit, the cost and the path follow from the rest."""
    return {
        "resource": own.resource,
        "schedule": own.schedule or None,
        "targets": own.targets if len(own.targets) else None,
    }
