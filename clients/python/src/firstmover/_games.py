"""Parts of games that are easier to state with a type than with a dict."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from numpy.typing import NDArray

from ._frames import Frame
from ._numbers import Number

Table: TypeAlias = NDArray[Any] | Sequence[Sequence[Number]] | Frame


class Interval(NamedTuple):
    """An attacker's own payoff, known only to lie between two numbers."""

    low: Number
    high: Number


@dataclass(frozen=True, eq=False)
class FollowerType:
    """A follower whose payoff does not depend on the others.

    Both tables have a row for each action of the leader, and a column for each of its own.
    The labels of a DataFrame name those actions.
    """

    payoffs: Table
    leader_payoffs: Table
    _: KW_ONLY
    weight: Number = 1
    name: str | None = None
    actions: Sequence[str] | None = None


@dataclass(frozen=True, eq=False)
class BayesianGame:
    """A leader who gets the sum of its payoffs against the types, each times its weight."""

    types: Sequence[FollowerType]
    _: KW_ONLY
    actions: Sequence[str] | None = None
    title: str | None = None
    constraints: Sequence[Mapping[str, Any]] | None = None
    type: Literal["bayesian"] = field(default="bayesian", init=False, repr=False)
