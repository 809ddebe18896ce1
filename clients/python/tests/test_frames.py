"""DataFrames and Series, from the real pandas and Polars."""

import json
from fractions import Fraction
from typing import Any

import pandas as pd
import polars as pl
import pytest
from games import EXAMPLES, Solve

from firstmover import BayesianGame, FollowerType, InputError, local

FILE = EXAMPLES / "targets.csv"
TARGETS = pd.read_csv(FILE)
SHEETS = {
    "as read": TARGETS,
    "indexed": TARGETS.set_index("name"),
    "unnamed index": TARGETS.set_index("name").rename_axis(None),
    "sorted": TARGETS.sort_values("uncovered"),
    "transposed": TARGETS.set_index("name").T,
    "nullable types": TARGETS.convert_dtypes(),
    "polars": pl.read_csv(FILE),
}

ROWS, COLUMNS = [[3, 6, 1], [2, 5, 4]], [[2, 0, 1], [0, 3, 1]]
SHOP = pd.DataFrame(ROWS, index=["high", "low"], columns=["enter", "wait", "leave"])
RIVAL = pd.DataFrame(COLUMNS, index=SHOP.index, columns=SHOP.columns)


@pytest.mark.parametrize("form", SHEETS)
def test_a_frame_of_targets_is_the_same_game_as_its_file(solve: Solve, form: str) -> None:
    result = solve(SHEETS[form], resources=2)
    assert (result.value, result.warnings) == (Fraction(-111, 106), ())
    worst = local.evaluate(FILE, result.coverage, resources=2).worst
    assert worst is not None
    assert worst.value == result.strategy_value


def test_levels_of_columns_and_an_index_of_numbers_are_labels() -> None:
    sides = pd.MultiIndex.from_product([["defender", "attacker"], ["covered", "uncovered"]])
    ids = pd.Index([205, 101], name="Ort")
    frame = pd.DataFrame([[4, -7, -2, 6], [2, -3, -1, 4]], index=ids, columns=sides)
    result = local.solve(frame, resources=1)
    assert (result.value, result.names.strategy) == (Fraction(-9, 13), ("205", "101"))


def test_cells_stay_exact_and_names_stay_whole() -> None:
    names, big = ['a, "b"; c', "d\ne"], 2**62 + 1
    frame = pd.DataFrame({"name": names, "covered": [0.5, 1e-7], "uncovered": [-big, -1]})
    result = local.solve(frame, resources=0)
    assert (result.value, list(result.names.strategy)) == (Fraction(-big), names)
    thirds = pd.Series({"gate": Fraction(1, 3), "yard": 0.125})
    assert local.solve(thirds, resources=0).value == Fraction(-1, 3)


def test_a_series_is_the_targets_values(solve: Solve) -> None:
    result = solve(pd.Series({"dock": 3, "yard": 1}, name="animals"), resources=1)
    assert result.coverage == {"dock": Fraction(3, 4), "yard": Fraction(1, 4)}


@pytest.mark.parametrize("index", [None, ["a", "b"], [10, 20], pd.Index([0.5, 1], name="price")])
@pytest.mark.parametrize("columns", [None, ["x", "y", "z"], [10, 20, 30], ["1", "2", "3"]])
def test_the_labels_of_a_matrix_are_never_taken_for_payoffs(index: Any, columns: Any) -> None:
    result = local.solve(pd.DataFrame(ROWS, index=index, columns=columns))
    assert result.description[0].startswith("Read 2 players with 2 \u00d7 3 actions.")
    assert result.value == Fraction(5, 2)


@pytest.mark.parametrize(
    "game",
    [
        pd.read_csv(EXAMPLES / "pricing.csv"),
        pd.read_csv(EXAMPLES / "pricing.csv", index_col=0),
        pd.DataFrame(
            {name: list(zip(SHOP[name], RIVAL[name], strict=True)) for name in SHOP}
        ).set_axis(SHOP.index),
        {"payoffs": [SHOP, RIVAL], "leader": 0},
        {"payoffs": [SHOP, RIVAL.iloc[::-1, [2, 0, 1]]], "leader": 0},
        {"payoffs": [ROWS, RIVAL], "players": [{"name": "Shop"}, {}], "leader": "Shop"},
        BayesianGame([FollowerType(RIVAL, SHOP.iloc[::-1, ::-1])]),
        BayesianGame(
            [
                FollowerType(RIVAL, SHOP, weight=0.5),
                FollowerType(RIVAL[::-1], SHOP[::-1], weight=0.5),
            ]
        ),
    ],
)
def test_tables_are_matched_by_their_labels(solve: Solve, game: Any) -> None:
    result = solve(game)
    assert (result.value, result.names.strategy) == (Fraction(28, 5), ("high", "low"))
    assert result.limit_strategy == (Fraction(3, 5), Fraction(2, 5))


def test_labels_that_do_not_match_and_gaps_are_refused() -> None:
    with pytest.raises(InputError, match=r'columns .* "leave" is not in both \(at /payoffs/1\)'):
        local.solve([SHOP, RIVAL.rename(columns={"leave": "quit"})])
    with pytest.raises(InputError, match='"high" is repeated'):
        local.solve([SHOP, RIVAL.rename(index={"low": "high"})])
    with pytest.raises(InputError, match="/payoffs/0/0/1"):
        local.solve([SHOP.where(SHOP != 6), RIVAL])
    with pytest.raises(InputError, match="n/a"):
        local.solve(SHOP.where(SHOP != 1))
    with pytest.raises(InputError, match="resources"):
        local.solve(TARGETS)


def test_frames_and_series_may_be_parts_of_a_dict(solve: Solve) -> None:
    stated = json.loads((EXAMPLES / "reserve.json").read_text())
    targets = pd.DataFrame(stated["targets"]).set_index("name")
    targets["min_coverage"] = float("nan")
    poacher = pd.DataFrame(stated["attackers"][0], index=targets.index).sort_index()
    parts = {
        "targets": targets,
        "edges": pl.DataFrame(stated["edges"]),
        "attackers": [{"covered": poacher["covered"], "uncovered": poacher["uncovered"]}],
    }
    assert solve({**stated, **parts}).value == solve(stated).value is not None


def test_a_series_is_evaluated_by_its_labels_or_else_in_order() -> None:
    game = local.Game({"payoffs": [SHOP, RIVAL], "leader": 0})
    expected = game.evaluate([0.25, 0.75])
    assert game.evaluate(pd.Series({"low": 0.75, "high": 0.25})) == expected
    assert (
        game.evaluate(pd.Series([0.25, 0.75])) == game.evaluate(pl.Series([0.25, 0.75])) == expected
    )
    with pytest.raises(InputError, match='no action is named "'):
        game.evaluate(pd.Series([0.75, 0.25]).sort_values())
    with pytest.raises(InputError, match="/strategy/low"):
        game.evaluate(pd.Series({"low": None, "high": 1}))
