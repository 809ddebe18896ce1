"""Games and strategies as request bodies."""

import gzip
import io
import json
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._numbers import Number, write_fraction

Game: TypeAlias = NDArray[Any] | Sequence[Any] | Mapping[str, Any] | str | os.PathLike[str] | bytes
Strategy: TypeAlias = NDArray[Any] | Sequence[Number] | Mapping[str, Number]

_COMPRESS_FROM_BYTES = 1 << 20


def encode_game(game: Game) -> tuple[bytes, int | str | None]:
    """The body, and the leader if the body has no place for it.

    The service tells formats and compression apart by content.
    """
    if isinstance(game, bytes):
        return game, None
    if isinstance(game, str | os.PathLike):
        return Path(game).read_bytes(), None
    fields: Mapping[str, Any] = game if isinstance(game, Mapping) else {"payoffs": game}
    bare = fields.keys() <= {"payoffs", "leader", "type"}
    if bare and fields.get("type", "normal_form") == "normal_form":
        array = _numeric_array(fields.get("payoffs"))
        if array is not None:
            body = io.BytesIO()
            np.save(body, array, allow_pickle=False)
            return body.getvalue(), fields.get("leader")
    return encode_json(fields), None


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


def encode_json(value: object) -> bytes:
    body = json.dumps(value, separators=(",", ":"), default=_plain).encode()
    if len(body) < _COMPRESS_FROM_BYTES:
        return body
    # With a time stamp, the same game would not be the same body to an idempotency key.
    return gzip.compress(body, compresslevel=1, mtime=0)


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return write_fraction(value)
    if isinstance(value, Decimal | np.longdouble):
        return str(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"a {type(value).__name__} cannot be part of a game or a strategy")
