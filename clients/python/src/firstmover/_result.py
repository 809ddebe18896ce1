"""What a solve found. Fields that a later service adds are ignored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _display
from ._deployments import Deployment, read_deployments
from ._frames import to_frame
from ._numbers import read_fraction

if TYPE_CHECKING:
    import pandas

Json: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Names:
    """The names that go with a result's indices."""

    leader: str
    strategy: tuple[str, ...]
    followers: tuple[str, ...]
    response: tuple[str, ...] | None


@dataclass(frozen=True)
class ResultWarning:
    """Something to know before using a result."""

    code: str
    message: str


@dataclass(frozen=True)
class Reading:
    """How a game was understood, in sentences, and what in it may be a mistake."""

    description: tuple[str, ...] = ()
    warnings: tuple[ResultWarning, ...] = ()

    def __str__(self) -> str:
        return "\n".join([*self.description, *(f"Warning: {one.message}" for one in self.warnings)])


@dataclass(frozen=True)
class Prospect:
    """What one attacker or type might do against a result's strategy.

    `actions` lists the worst 100 of the `count` that it might take, from the worst for the leader
    up. `next` is the closest other action, which falls short by `margin` in the follower's payoffs.
    """

    actions: tuple[int, ...]
    names: tuple[str, ...]
    count: int
    next: int | None
    next_name: str | None
    margin: float | None


@dataclass(frozen=True, repr=False)
class Result:
    """What a solve found.

    `value` and `attained` are None unless `termination` is "optimal". `strategy` is the one to
    play, and earns `strategy_value`. The bounds are floats, rounded outward. `description` says
    how the game was read, and `warnings` starts with what in it may be a mistake.

    With kinds of resource, `deployments` is the lottery that gives exactly `strategy`, likeliest
    first, and its expected `cost` has been taken off every value and bound.

    A result from `firstmover.local` has an empty `job_id`, and holds its own `certificate`.
    """

    job_id: str
    termination: str
    proof: str
    leader: int
    value: Fraction | None
    attained: bool | None
    lower_bound: float | None
    upper_bound: float | None
    gap: float | None
    strategy: tuple[Fraction, ...] | None
    strategy_value: Fraction | None
    response: tuple[int, ...] | None
    limit_strategy: tuple[Fraction, ...] | None
    names: Names
    warnings: tuple[ResultWarning, ...]
    stats: Mapping[str, float]
    raw: Json
    prospects: tuple[Prospect, ...] | None = None
    description: tuple[str, ...] = ()
    cost: Fraction | None = None
    deployments: tuple[Deployment, ...] | None = None
    game_type: str = "normal_form"
    certificate: bytes | None = None

    @property
    def coverage(self) -> dict[str, Fraction] | None:
        """The strategy by name: each target's coverage, or each action's probability."""
        if self.strategy is None:
            return None
        shares = dict(zip(self._strategy_names(), self.strategy, strict=True))
        if len(shares) < len(self.strategy):
            raise ValueError("some actions share a name; use `strategy` or `to_frame()`")
        return shares

    def to_frame(self) -> pandas.DataFrame:
        """The strategy as floats and, in `exact`, as fractions. Without one there are no rows."""
        (name, share), exact = _display.headings(self), self.strategy or ()
        columns = {share: [float(one) for one in exact], "exact": list(exact)}
        return to_frame(columns, index=list(self._strategy_names()[: len(exact)])).rename_axis(name)

    def _strategy_names(self) -> tuple[str, ...]:
        # A large job that was cancelled between two attempts has a strategy but no names.
        return self.names.strategy or tuple(str(at) for at in range(len(self.strategy or ())))

    def __repr__(self) -> str:
        return _display.line(self)

    def _repr_html_(self) -> str:
        return _display.page(self)


def optional_tuple(items: list[Any] | None) -> tuple[Any, ...] | None:
    return None if items is None else tuple(items)


def _read_warnings(warnings: list[Json]) -> tuple[ResultWarning, ...]:
    return tuple(ResultWarning(one["code"], one["message"]) for one in warnings)


def _read_prospect(one: Json) -> Prospect:
    return Prospect(
        actions=tuple(one["actions"]),
        names=tuple(one["names"]),
        count=one["count"],
        next=one["next"],
        next_name=one["next_name"],
        margin=one["margin"],
    )


def read_reading(game: Json) -> Reading:
    # A job that an earlier release stored has no reading.
    said = game.get("reading", {"description": [], "warnings": []})
    return Reading(tuple(said["description"]), _read_warnings(said["warnings"]))


def read_result(job_id: str, result: Json, game: Json, certificate: bytes | None = None) -> Result:
    exact, names = result["exact"], result["names"]
    # A result that an earlier release stored has no such field.
    prospects = result.get("prospects")

    def number(name: str) -> Fraction | None:
        return None if exact.get(name) is None else read_fraction(exact[name])

    def vector(name: str) -> tuple[Fraction, ...] | None:
        # The service leaves out fractions that are too long, and says so in a warning.
        entries = exact[name] or result[name]
        return None if entries is None else tuple(map(read_fraction, entries))

    return Result(
        job_id=job_id,
        termination=result["termination"],
        proof=result["proof"],
        leader=result["leader"],
        value=number("value"),
        attained=result["attained"],
        lower_bound=result["lower_bound"],
        upper_bound=result["upper_bound"],
        gap=result["gap"],
        strategy=vector("strategy"),
        strategy_value=number("strategy_value"),
        response=optional_tuple(result["response"]),
        limit_strategy=vector("limit_strategy"),
        names=Names(
            leader=names["leader"],
            strategy=tuple(names["strategy"]),
            followers=tuple(names["followers"]),
            response=optional_tuple(names["response"]),
        ),
        warnings=_read_warnings(result["warnings"]),
        stats=result["stats"],
        raw=result,
        prospects=None if prospects is None else tuple(map(_read_prospect, prospects)),
        description=read_reading(game).description,
        cost=number("cost"),
        deployments=read_deployments(result),
        game_type=game["type"],
        certificate=certificate,
    )
