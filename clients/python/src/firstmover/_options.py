"""What goes with a game in a submission."""

import json
from collections.abc import Mapping
from typing import Literal, TypedDict

from ._numbers import Number


class SolveOptions(TypedDict, total=False):
    """What to solve for, and when to stop."""

    concept: Literal["pessimistic", "optimistic"]
    method: Literal["bnb", "bnb-milp", "enumeration", "restricted-milp", "qcqp", "multi-lp"]
    alpha: Number | None
    time_limit: float | None
    gap: Number
    node_limit: int | None
    threads: int
    follower_tolerance: Number
    big_m: float
    certificate: bool


class ReadOptions(TypedDict, total=False):
    """How to read a file, and what to change in it."""

    leader: int | str | None
    resources: int | None
    sheet: str | None
    columns: Mapping[str, str] | str | None


class JobOptions(SolveOptions, total=False):
    """What a batch, or a job in one, may have."""

    labels: Mapping[str, str] | None


class Options(JobOptions, ReadOptions, total=False):
    """The keywords of `solve` and `submit`. They override what the game or its file says."""


def to_query(options: Mapping[str, object]) -> list[tuple[str, str]]:
    """Unknown names are passed on, for the service to refuse."""
    query: list[tuple[str, str]] = []
    for name, value in options.items():
        if name == "labels" and isinstance(value, Mapping):
            if any("=" in key for key in value):
                raise ValueError("the key of a label cannot contain '='")
            query += [("label", f"{key}={text}") for key, text in value.items()]
        elif name == "columns" and isinstance(value, Mapping):
            query.append((name, json.dumps(dict(value))))
        elif value is not None:
            query.append((name, str(value).lower() if isinstance(value, bool) else str(value)))
    return query
