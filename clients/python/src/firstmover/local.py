"""Solving, evaluating, drawing and verifying in this process, with no service.

This needs the wheel firstmover-native. Other threads run during a call, and Ctrl-C stops it.
"""

from __future__ import annotations

import contextlib
import copy
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _encoding
from ._deployments import Roster, read_roster
from ._encoding import Lottery, Plan, encode_json, encode_plan, encode_submission
from ._envelopes import Patch, operations
from ._errors import InputError, refused
from ._evaluation import Evaluation, Verified, read_evaluation, read_verified
from ._files import File, read_file
from ._options import Options, ReadOptions, SolveOptions, to_query
from ._result import Reading, Result, read_reading, read_result
from ._version import __version__

if TYPE_CHECKING:
    import firstmover_native
    from typing_extensions import Unpack

__all__ = ["Game", "evaluate", "roster", "samples", "solve", "verify"]

_INSTALL = "pip install ./clients/python/native, in firstmover's repository"
_UNREADABLE = ("invalid_json", "invalid_encoding", "unknown_format", "invalid_parameter")


@contextlib.contextmanager
def _solver() -> Iterator[Any]:
    """The extension, whose refusals become the errors that the service would give."""
    try:
        import firstmover_native as native
    except ImportError as error:
        raise ImportError(
            f"firstmover.local needs the wheel firstmover-native: {_INSTALL}"
        ) from error
    if native.__version__ != __version__:
        found = f"firstmover is {__version__} and firstmover-native is {native.__version__}"
        raise ImportError(f"{found}, but they must be of one release: {_INSTALL}")
    try:
        yield native
    except native.RefusedError as error:
        code, detail, place = error.args
        raise InputError(400 if code in _UNREADABLE else 422, code, detail, place) from None


class Game:
    """A game that is read once, for any number of calls. Threads may share it.

    It takes what `firstmover.solve` takes, and the options hold for every call. `reading` says how
    it was understood.
    """

    def __init__(self, game: _encoding.Game, **options: Unpack[Options]) -> None:
        with _solver() as native:
            body, query = encode_submission(game, {**options, "labels": None}, pack=False)
            self._hold(native.Game(body, query))

    def _hold(self, native: firstmover_native.Game) -> None:
        self._native, self._summary = native, json.loads(native.summary())
        self.reading: Reading = read_reading(self._summary)

    def __repr__(self) -> str:
        return f"<local.Game: {self.reading.description[0]}>"

    def to_dict(self) -> dict[str, Any]:
        """The game in the JSON format, whatever it was read from. A patch's paths lead into it."""
        return dict(json.loads(self._native.to_json()))

    def revise(self, patch: Patch) -> Game:
        """Another game: this one with a patch as `Job.revise` takes it, and the same options."""
        revised = copy.copy(self)
        with _solver():
            revised._hold(self._native.revise(encode_json(operations(patch))))
        return revised

    def solve(self, **options: Unpack[SolveOptions]) -> Result:
        """With `certificate=True`, the result holds its proof."""
        with _solver():
            result, certificate = self._native.solve(to_query(options))
        return read_result("", json.loads(result), self._summary, certificate)

    def evaluate(
        self, strategy: Plan | None = None, *, deployments: Lottery | None = None
    ) -> Evaluation:
        """What a plan is worth: a list, shares by name, deployments, or a `Result`."""
        with _solver():
            reply = self._native.evaluate(encode_plan(strategy, deployments))
        return read_evaluation(json.loads(reply))

    def samples(
        self, plan: Plan, count: int = 1, *, seed: int | None = None
    ) -> list[tuple[str, ...]]:
        """Draws one action, or the targets to cover, `count` times. Only a seed is predictable."""
        return [tuple(names) for names in json.loads(self._draw(plan, count, seed))["samples"]]

    def roster(self, plan: Plan, count: int = 1, *, seed: int | None = None) -> Roster:
        """The same draws with kinds of resource: for each day, the schedule of each busy unit."""
        return read_roster(json.loads(self._draw(plan, count, seed)))

    def samples_csv(self, plan: Plan, count: int = 1, *, seed: int | None = None) -> str:
        """The same draws as CSV."""
        return self._draw(plan, count, seed, csv=True)

    def _draw(self, plan: Plan, count: int, seed: int | None, *, csv: bool = False) -> str:
        if seed is not None and not 0 <= seed < 2**64:
            raise refused("invalid_option", "seed must be from 0 to 2**64 - 1", "/seed")
        with _solver():
            # The solver states the range of the count.
            return self._native.draw(encode_plan(plan), min(max(count, 0), 2**31), seed, csv)

    def coverage_csv(self, result: Result) -> str:
        """The coverage, or the leader's strategy, of one of this game's results, as CSV."""
        if result.strategy is None:
            raise refused("no_strategy", "this result has no strategy")
        with _solver():
            return self._native.coverage_csv(list(result.names.strategy), result.raw["strategy"])

    def verify(self, certificate: File) -> Verified:
        """Checks a proof, from anywhere, against this game. A false one raises `InputError`."""
        proof = read_file(certificate)
        if proof is None:
            raise TypeError("a certificate is bytes or a file; solve with certificate=True for one")
        with _solver():
            return read_verified(json.loads(self._native.verify(proof)))


def solve(game: _encoding.Game, **options: Unpack[Options]) -> Result:
    """The same as `firstmover.solve`, in this process."""
    return Game(game, **options).solve()


def evaluate(
    game: _encoding.Game,
    strategy: Plan | None = None,
    *,
    deployments: Lottery | None = None,
    **options: Unpack[Options],
) -> Evaluation:
    """Reads the game, and calls `Game.evaluate`."""
    return Game(game, **options).evaluate(strategy, deployments=deployments)


def samples(
    game: _encoding.Game,
    plan: Plan,
    count: int = 1,
    *,
    seed: int | None = None,
    **options: Unpack[Options],
) -> list[tuple[str, ...]]:
    """Reads the game, and calls `Game.samples`."""
    return Game(game, **options).samples(plan, count, seed=seed)


def roster(
    game: _encoding.Game,
    plan: Plan,
    count: int = 1,
    *,
    seed: int | None = None,
    **options: Unpack[Options],
) -> Roster:
    """Reads the game, and calls `Game.roster`."""
    return Game(game, **options).roster(plan, count, seed=seed)


def verify(game: _encoding.Game, certificate: File, **options: Unpack[ReadOptions]) -> Verified:
    """Reads the game, and calls `Game.verify`."""
    return Game(game, **options).verify(certificate)
