"""DataFrames and Series inside a game. Their labels become names, and decide the order."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._errors import refused
from ._frames import Grid, is_frame, is_series, keyed, values
from ._games import BayesianGame, FollowerType

_BY_NAME = {"covered", "uncovered", "defender_covered", "defender_uncovered", "coefficients"}
_TABLES = ("payoffs", "leader_payoffs")


def without_frames(value: Any, place: str = "") -> Any:
    """A game, or a part of one, with what the JSON format has in their place."""
    if isinstance(value, str | int | float):
        return value
    field = place.rpartition("/")[2]
    if is_series(value):
        return keyed(value, place) if field in _BY_NAME else values(value)
    if is_frame(value):
        return _records(Grid.of(value), place)
    if isinstance(value, BayesianGame | FollowerType):
        value = _fields(value)
    if isinstance(value, Mapping):
        return _object(dict(value), place)
    if isinstance(value, list | tuple) and field not in _BY_NAME:
        return [without_frames(item, f"{place}/{at}") for at, item in enumerate(value)]
    return value


def _fields(value: Any) -> Any:
    if not isinstance(value, BayesianGame | FollowerType):
        return value
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def _object(fields: dict[str, Any], place: str) -> dict[str, Any]:
    payoffs = fields.get("payoffs")
    if isinstance(fields.get("types"), list | tuple):
        _name_types(fields, place)
    elif isinstance(payoffs, list | tuple) and any(map(is_frame, payoffs)):
        _name_players(fields, place)
    # Tables are settled by now, and may be too large to walk through.
    return {
        name: part if name in _TABLES else without_frames(part, f"{place}/{name}")
        for name, part in fields.items()
    }


def _records(grid: Grid, place: str) -> list[dict[str, Any]]:
    """Rows as targets, edges and the like. The index names those that can have a name."""
    records = grid.records(place)
    has_names = place.endswith(("/targets", "/attackers", "/resources", "/schedules"))
    if has_names and "name" not in (grid.columns or ()):
        for record, name in zip(records, grid.row_names(place) or (), strict=False):
            record["name"] = name
    return records


def _first(stated: Any, found: Iterable[Sequence[str] | None]) -> Sequence[str] | None:
    """The names that the game states, or else those of the first table that has any."""
    return list(stated) if stated is not None else next(filter(None, found), None)


def _name_players(game: dict[str, Any], place: str) -> None:
    tables, at = list(game["payoffs"]), f"{place}/payoffs"
    players: list[dict[str, Any]] = [dict(player) for player in game.get("players") or [{}] * 2]
    if len(tables) != 2 or len(players) != 2:
        raise refused("invalid_game", "DataFrames hold the payoffs of exactly two players", at)
    grids = {index: Grid.of(table) for index, table in enumerate(tables) if is_frame(table)}
    rows = _first(players[0].get("actions"), (grid.row_names(at) for grid in grids.values()))
    columns = _first(players[1].get("actions"), (grid.column_names(at) for grid in grids.values()))
    for index, grid in grids.items():
        tables[index] = grid.arranged(rows, columns, f"{at}/{index}")
    players[0]["actions"], players[1]["actions"] = rows, columns
    game.update(payoffs=tables, players=players)


def _name_types(game: dict[str, Any], place: str) -> None:
    game["types"] = [
        dict(kind) if isinstance(kind, Mapping) else _fields(kind) for kind in game["types"]
    ]
    for index, kind in enumerate(game["types"]):
        if not isinstance(kind, dict):
            continue
        at = f"{place}/types/{index}"
        grids = {name: Grid.of(kind[name]) for name in _TABLES if is_frame(kind.get(name))}
        if not grids:
            continue
        rows = _first(game.get("actions"), (grid.row_names(at) for grid in grids.values()))
        columns = _first(kind.get("actions"), (grid.column_names(at) for grid in grids.values()))
        game["actions"], kind["actions"] = rows, columns
        for name, grid in grids.items():
            kind[name] = grid.arranged(rows, columns, f"{at}/{name}")
