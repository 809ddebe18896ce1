"""A result by name, as a DataFrame, in one line and in a notebook."""

import dataclasses
import io
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from games import EXAMPLES, PATROLS, SUPREMUM, Solve, endless

from firstmover import Client, local

PENNIES = np.array([[1, -1], [-1, 1]])[:, :, None]


def test_the_frame_is_the_coverage_csv_with_the_fractions(client: Client) -> None:
    job = client.submit(EXAMPLES / "targets.csv", resources=2)
    result = job.result()
    frame = result.to_frame()
    sheet = pd.read_csv(io.StringIO(job.coverage_csv()), index_col=0)
    pd.testing.assert_frame_equal(frame[["coverage"]], sheet)
    assert frame["exact"].to_dict() == result.coverage
    assert job.evaluate(frame["exact"].sort_values()) == job.evaluate(result)


def test_a_roster_as_a_frame_has_the_rows_of_its_csv(client: Client) -> None:
    job = client.submit(EXAMPLES / "reserve.json")
    frame = job.roster(9, seed=2).to_frame()
    sheet = pd.read_csv(io.StringIO(job.samples_csv(9, seed=2))).dropna(subset="unit")
    assert list(frame) == list(sheet)
    assert list(frame["day"]) == list(sheet["day"])
    assert list(frame["targets"].str.join("; ")) == list(sheet["targets"])


def test_actions_that_share_a_name_are_not_merged() -> None:
    game = local.Game('NFG 1 R "" { "a" "b" } { { "x" } { "y" "y" } } 0 1 0 2')
    result = game.solve()
    with pytest.raises(ValueError, match="share a name"):
        _ = result.coverage
    assert list(result.to_frame()["probability"]) == [0, 1]
    assert game.evaluate(result) == game.evaluate([0, 1])


def test_a_result_without_a_strategy_can_still_be_shown() -> None:
    result = local.solve([PENNIES, -PENNIES, 0 * PENNIES])
    assert (result.coverage, len(result.to_frame())) == (None, 0)
    assert repr(result) == "<Result no_equilibrium>"
    assert "No equilibrium" in result._repr_html_()


def test_a_repr_is_one_short_line(solve: Solve) -> None:
    result = solve(EXAMPLES / "targets.csv", resources=2)
    assert repr(result) == "<Result optimal: value -1.04717 (-111/106), not attained; 6 targets>"
    assert pickle.loads(pickle.dumps(result)) == result
    long = dataclasses.replace(result, value=Fraction(10**5000 + 1, 3 * 10**5000))
    assert repr(long) == "<Result optimal: value 0.333333, not attained; 6 targets>"
    assert repr(solve(endless(), node_limit=1)).startswith("<Result node_limit: value from ")
    assert (
        repr(local.evaluate(SUPREMUM, [0.5, 0.5]))
        == "<Evaluation: 2 equilibria; worst 1, best 7.5>"
    )


def test_the_notebook_view_keeps_users_text_as_text() -> None:
    odd = "<img src=x onerror='alert(1)'> & $5"
    game = {
        "resources": [{"name": odd + "kind", "schedules": [{"name": odd, "targets": [odd]}]}],
        "targets": [{"name": odd, "covered": 0, "uncovered": -1}],
        "attackers": [{"name": odd + "thief", "covered": [0], "uncovered": [1]}],
    }
    sheet = f'name,value,"{odd}"\na,3,7\nb,1,5\n'
    for result, count in [(local.solve(game), 6), (local.solve(sheet, resources=1), 1)]:
        view = ElementTree.fromstring(result._repr_html_())
        assert {one.tag for one in view.iter()} <= {
            "div",
            "p",
            "strong",
            "table",
            "thead",
            "tbody",
            "tr",
            "th",
            "td",
        }
        assert "".join(view.itertext()).count(odd) == count


def test_the_notebook_view_shows_the_largest_shares_of_a_long_strategy() -> None:
    values = pd.Series({f"site {at}": 1000 + at**2 for at in range(300)})
    view = ElementTree.fromstring(local.solve(values, resources=30)._repr_html_())
    names = [cell.text for cell in view.findall("table[1]/tbody/tr/td[1]")]
    assert names == [*(f"site {299 - at}" for at in range(20)), "… and 280 more"]
    assert "boat: north" in local.solve(PATROLS)._repr_html_()
