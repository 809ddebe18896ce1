"""Bayesian games, interval payoffs and prospects."""

import json
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from games import EXAMPLES, SUPREMUM

from firstmover import BayesianGame, Client, FollowerType, InputError, Interval, Prospect


def guarded(uncovered: object, attackers: int = 1) -> dict[str, Any]:
    """One guard for a vault and a shed, against attackers who gain nothing where it stands."""
    targets = [
        {"name": "vault", "covered": 0, "uncovered": -12},
        {"name": "shed", "covered": 0, "uncovered": -6},
    ]
    attacker = {"covered": [0, 0], "uncovered": uncovered}
    return {"resources": 1, "targets": targets, "attackers": [attacker] * attackers}


def test_a_typed_bayesian_game_is_the_same_as_its_file(client: Client) -> None:
    file = EXAMPLES / "inspection.json"
    stated = json.loads(file.read_text())
    types = [
        FollowerType(
            np.array(kind["payoffs"]),
            kind["leader_payoffs"],
            weight=Fraction(str(kind["weight"])),
            name=kind["name"],
            actions=kind["actions"],
        )
        for kind in stated["types"]
    ]
    game, expected = BayesianGame(types, actions=stated["actions"]), client.solve(file)
    assert expected.value is not None
    for result in (client.solve(game), client.solve({"game": game}), client.solve(stated)):
        assert (result.value, result.names) == (expected.value, expected.names)


def test_weights_are_not_rescaled_and_constraints_hold(client: Client) -> None:
    kind = FollowerType([[0], [0]], [[1], [0]], weight=3)
    assert client.solve(BayesianGame([kind, kind])).value == 6
    at_most_a_third = {"coefficients": [1, 0], "max": Fraction(1, 3)}
    assert client.solve(BayesianGame([kind, kind], constraints=[at_most_a_third])).value == 2


@pytest.mark.parametrize(
    "uncovered",
    [
        [Interval(1, Fraction(3)), Interval(2, 2)],
        {"shed": 2, "vault": Interval("1", 3.0)},
        [(1, 3), 2],
        np.stack([[1, 2], [3, 2]], axis=-1),
    ],
)
def test_every_form_of_an_interval_is_guarded_against(client: Client, uncovered: object) -> None:
    # The vault is a choice until 3(1 - c) < 2c, and the shed then costs 6c.
    result = client.solve(guarded(uncovered))
    assert (result.value, result.attained) == (Fraction(-18, 5), False)


def test_faulty_parts_are_refused_with_their_place(client: Client) -> None:
    with pytest.raises(InputError, match="3 is above 1") as caught:
        client.solve(guarded({"vault": Interval(3, 1), "shed": 2}))
    assert caught.value.place == "/attackers/0/uncovered/vault"
    with pytest.raises(InputError, match="/types/0/leader_payoffs"):
        client.solve(BayesianGame([FollowerType(np.ones((2, 3)), np.ones((3, 2)))]))


def test_prospects_name_the_choices_and_the_margin(client: Client) -> None:
    result = client.solve(guarded([5, 3]), resources=0)
    assert result.prospects == (Prospect((0,), ("vault",), 1, 1, "shed", 2.0),)
    result = client.solve(guarded([5, 3]), resources=0, follower_tolerance=2)
    assert result.prospects == (Prospect((0, 1), ("vault", "shed"), 2, None, None, None),)
    assert client.solve(SUPREMUM).prospects is None


def test_a_count_of_any_size_is_exact(client: Client) -> None:
    job = client.submit(guarded([1, 1], attackers=200), resources=0)
    assert job.evaluate([0, 0]).count == 2**200
