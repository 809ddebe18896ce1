"""Games and strategies as request bodies."""

import gzip
import io
import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._deployments import Assignment, Deployment, write_assignment
from ._errors import refused
from ._files import File, read_file
from ._frames import Frame, Grid, Series, is_a, is_frame, is_series, keyed
from ._games import BayesianGame
from ._labelled import without_frames
from ._numbers import Number, write_fraction
from ._options import to_query
from ._result import Result
from ._sheets import write_matrix, write_targets
from ._webhooks import Webhook


class NashpyGame(Protocol):
    @property
    def payoff_matrices(self) -> Any: ...


class GambitGame(Protocol):
    def to_nfg(self) -> Any: ...


Game: TypeAlias = (
    NDArray[Any]
    | Sequence[Any]
    | Mapping[str, Any]
    | BayesianGame
    | Frame
    | NashpyGame
    | GambitGame
    | File
)
Plan: TypeAlias = (
    NDArray[Any]
    | Sequence[Number | Deployment | Mapping[str, Any]]
    | Mapping[str, Number]
    | Series
    | Result
)
Lottery: TypeAlias = Sequence[Deployment | Mapping[str, Any]]
Query: TypeAlias = list[tuple[str, str]]

_COMPRESS_FROM_BYTES = 1 << 20


def state_game(game: Any, options: Mapping[str, Any]) -> bytes | dict[str, Any]:
    """The bytes of a file, or the fields of the JSON format."""
    # A DataFrame comes first, since its columns are attributes too.
    if is_frame(game):
        is_matrix = options.get("resources") is None
        return write_matrix(Grid.of(game)) if is_matrix else write_targets(Grid.of(game))
    if is_series(game):
        if not is_a(game, "pandas", "Series"):
            raise TypeError("a game of one Series needs its targets' names: use a DataFrame")
        return write_targets(Grid.of(game.rename_axis("target").to_frame("value")))
    if is_a(game, "nashpy", "Game"):
        return {"payoffs": list(game.payoff_matrices), "leader": 0}
    if is_a(game, "pygambit", "Game"):
        return str(game.to_nfg()).encode()
    if (file := read_file(game)) is not None:
        return file
    return dict(
        without_frames(game if isinstance(game, Mapping | BayesianGame) else {"payoffs": game})
    )


def encode_submission(game: Game, options: Mapping[str, Any], *, pack: bool) -> tuple[bytes, Query]:
    """The body and the query. The service tells formats and compression apart by content."""
    fields = state_game(game, options)
    if isinstance(fields, bytes):
        return fields, to_query(options)
    bare = fields.keys() <= {"payoffs", "leader", "type"}
    if bare and fields.get("type", "normal_form") == "normal_form":
        array = _numeric_array(fields.get("payoffs"))
        # The service warns of an array whose last axis could be the players' too.
        if array is not None and not (array.ndim > 2 and array.shape[-1] == array.shape[0]):
            file = io.BytesIO()
            np.save(file, array, allow_pickle=False)
            leader = fields.get("leader") if options.get("leader") is None else options["leader"]
            return file.getvalue(), to_query({**options, "leader": leader})
    body = encode_json(fields)
    return packed(body) if pack else body, to_query(options)


def _numeric_array(payoffs: object) -> NDArray[Any] | None:
    """The payoffs as one array that `.npy` holds without changing any of them."""
    if _is_numeric(payoffs):
        return np.asarray(payoffs)
    if not isinstance(payoffs, list | tuple) or not all(map(_is_numeric, payoffs)):
        return None
    # Stacking whole numbers with floats would round the large ones.
    alike = len({(table.dtype, table.shape) for table in payoffs}) == 1
    return np.stack([np.asarray(table) for table in payoffs]) if alike else None


def _is_numeric(table: object) -> bool:
    if not isinstance(table, np.ndarray) or np.ma.is_masked(table):
        return False
    return table.dtype.kind in "iu" or table.dtype.char in "efd"


def encode_plan(strategy: Plan | None, deployments: Lottery | None = None) -> bytes:
    """What to evaluate. Deployments that stand in the strategy's place are taken as such."""
    if (strategy is None) == (deployments is None):
        raise TypeError("give either a strategy or deployments")
    if isinstance(strategy, Result):
        return encode_json(_plan_of(strategy))
    if is_series(strategy):
        return encode_json({"strategy": keyed(strategy, "/strategy")})
    if is_frame(strategy):
        raise TypeError("a strategy is one column of a DataFrame, with the names as its index")
    if strategy is None:
        return encode_json({"deployments": deployments})
    first = strategy[0] if isinstance(strategy, Sequence) and strategy else None
    name = "deployments" if isinstance(first, Deployment | Mapping) else "strategy"
    return encode_json({name: strategy})


def _plan_of(result: Result) -> dict[str, object]:
    """By name where names tell, since the game may not be the one that was solved."""
    if result.strategy is None:
        raise refused("no_strategy", "this result has no strategy")
    if result.deployments is not None:
        return {"deployments": result.deployments}
    is_named = len(set(result.names.strategy)) == len(result.strategy)
    return {"strategy": result.coverage if is_named else result.strategy}


def encode_json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=_plain).encode()


def packed(body: bytes) -> bytes:
    if len(body) < _COMPRESS_FROM_BYTES:
        return body
    # With a time stamp, the same game would not be the same body to an idempotency key.
    return gzip.compress(body, compresslevel=1, mtime=0)


def _plain(value: Any) -> object:
    if isinstance(value, Fraction):
        return write_fraction(value)
    if isinstance(value, Decimal | np.longdouble):
        return str(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Assignment):
        return write_assignment(value)
    if isinstance(value, Deployment):
        return {"probability": value.probability, "assignments": value.assignments}
    if isinstance(value, Webhook):
        return {"url": value.url, "secret": value.secret}
    if is_a(value, "pandas", "Index"):
        return value.to_list()
    if is_a(value, "pandas", "Interval"):
        return [value.left, value.right]
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"a {type(value).__name__} cannot be part of a game or a strategy")
