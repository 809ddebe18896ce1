"""The service's replies. Fields that a later service adds are ignored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from ._numbers import read_fraction

Json: TypeAlias = Mapping[str, Any]
Status: TypeAlias = Literal["queued", "running", "completed", "cancelled", "failed"]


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
class Result:
    """What a solve found.

    `value` and `attained` are None unless `termination` is "optimal". `strategy` is the one to
    play, and earns `strategy_value`. The bounds are floats, rounded outward.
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
    raw: Json = field(repr=False)


@dataclass(frozen=True)
class Progress:
    """The bounds at one moment, with the best strategy so far except in a history."""

    lower_bound: float | None
    upper_bound: float | None
    gap: float | None
    nodes: int
    elapsed_seconds: float
    strategy: tuple[float, ...] | None


@dataclass(frozen=True)
class JobState:
    """A job at one moment. `raw` is the whole reply."""

    status: Status
    progress: Progress
    result: Result | None
    raw: Json = field(repr=False)

    @property
    def ended(self) -> bool:
        return self.status not in ("queued", "running")


@dataclass(frozen=True)
class Equilibrium:
    """A pure equilibrium of the followers, and what it pays the leader."""

    response: tuple[int, ...]
    names: tuple[str, ...]
    value: Fraction


@dataclass(frozen=True)
class Evaluation:
    """How the followers may answer a strategy. `equilibria` lists the worst 100 of `count`."""

    worst: Equilibrium | None
    best: Equilibrium | None
    count: int
    equilibria: tuple[Equilibrium, ...]
    violated_constraints: tuple[int, ...]
    violated_coverage: tuple[int, ...]


def _tuple(items: list[Any] | None) -> tuple[Any, ...] | None:
    return None if items is None else tuple(items)


def _read_result(job_id: str, result: Json) -> Result:
    exact, names = result["exact"], result["names"]

    def number(name: str) -> Fraction | None:
        return None if exact[name] is None else read_fraction(exact[name])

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
        response=_tuple(result["response"]),
        limit_strategy=vector("limit_strategy"),
        names=Names(
            leader=names["leader"],
            strategy=tuple(names["strategy"]),
            followers=tuple(names["followers"]),
            response=_tuple(names["response"]),
        ),
        warnings=tuple(ResultWarning(one["code"], one["message"]) for one in result["warnings"]),
        stats=result["stats"],
        raw=result,
    )


def read_progress(point: Json) -> Progress:
    return Progress(
        lower_bound=point["lower_bound"],
        upper_bound=point["upper_bound"],
        gap=point["gap"],
        nodes=point["nodes"],
        elapsed_seconds=point["elapsed_seconds"],
        strategy=_tuple(point.get("strategy")),
    )


def read_state(job: Json) -> JobState:
    result = _read_result(job["id"], job["result"]) if job["result"] else None
    return JobState(job["status"], read_progress(job["progress"]), result, job)


def _read_equilibrium(one: Json) -> Equilibrium:
    value = read_fraction(one["exact_value"])
    return Equilibrium(tuple(one["response"]), tuple(one["names"]), value)


def read_evaluation(reply: Json) -> Evaluation:
    return Evaluation(
        worst=_read_equilibrium(reply["worst"]) if reply["worst"] else None,
        best=_read_equilibrium(reply["best"]) if reply["best"] else None,
        count=reply["count"],
        equilibria=tuple(map(_read_equilibrium, reply["equilibria"])),
        violated_constraints=tuple(reply["violated_constraints"]),
        violated_coverage=tuple(reply["violated_coverage"]),
    )
