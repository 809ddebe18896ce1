"""What a strategy is worth, and what a certificate proves."""

from dataclasses import dataclass
from fractions import Fraction

from ._deployments import Deployment, read_deployments
from ._display import brief, counted
from ._numbers import read_fraction
from ._result import Json


@dataclass(frozen=True)
class Equilibrium:
    """A pure equilibrium of the followers, and what it pays the leader."""

    response: tuple[int, ...]
    names: tuple[str, ...]
    value: Fraction


@dataclass(frozen=True, repr=False)
class Evaluation:
    """How the followers may answer a strategy. `equilibria` lists the worst 100 of `count`.

    With kinds of resource, `deployments` is the lottery that was evaluated, and its expected `cost`
    has been taken off every value.
    """

    worst: Equilibrium | None
    best: Equilibrium | None
    count: int
    equilibria: tuple[Equilibrium, ...]
    violated_constraints: tuple[int, ...]
    violated_coverage: tuple[int, ...]
    strategy: tuple[float, ...] = ()
    cost: float | None = None
    deployments: tuple[Deployment, ...] | None = None

    def __repr__(self) -> str:
        parts = [counted(self.count, "equilibrium", "equilibria")]
        if self.worst and self.best:
            parts.append(f"worst {brief(self.worst.value)}, best {brief(self.best.value)}")
        if broken := len(self.violated_constraints) + len(self.violated_coverage):
            parts.append(f"breaks {counted(broken, 'limit')}")
        return f"<Evaluation: {'; '.join(parts)}>"


@dataclass(frozen=True)
class Verified:
    """What a certificate has been checked to prove. `value` is None unless the bounds meet."""

    concept: str
    follower_tolerance: Fraction
    no_equilibrium: bool
    lower_bound: Fraction | None
    upper_bound: Fraction | None
    value: Fraction | None
    attained: bool | None
    leaves: int


def read_verified(reply: Json) -> Verified:
    def number(name: str) -> Fraction | None:
        return None if reply[name] is None else read_fraction(reply[name])

    return Verified(
        concept=reply["concept"],
        follower_tolerance=read_fraction(reply["follower_tolerance"]),
        no_equilibrium=reply["no_equilibrium"],
        lower_bound=number("lower_bound"),
        upper_bound=number("upper_bound"),
        value=number("value"),
        attained=reply["attained"],
        leaves=reply["leaves"],
    )


def _read_equilibrium(one: Json) -> Equilibrium:
    value = read_fraction(one["exact_value"])
    return Equilibrium(tuple(one["response"]), tuple(one["names"]), value)


def read_evaluation(reply: Json) -> Evaluation:
    return Evaluation(
        worst=_read_equilibrium(reply["worst"]) if reply["worst"] else None,
        best=_read_equilibrium(reply["best"]) if reply["best"] else None,
        count=int(read_fraction(reply.get("exact_count") or reply["count"])),
        equilibria=tuple(map(_read_equilibrium, reply["equilibria"])),
        violated_constraints=tuple(reply["violated_constraints"]),
        violated_coverage=tuple(reply["violated_coverage"]),
        strategy=tuple(reply["strategy"]),
        cost=reply.get("cost"),
        deployments=read_deployments(reply),
    )
