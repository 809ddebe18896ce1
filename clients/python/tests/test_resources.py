"""Kinds of resource: lotteries over deployments, and rosters."""

import csv
import io
from fractions import Fraction

import pytest
from games import EXAMPLES, PATROLS, SUPREMUM

from firstmover import Assignment, Client, Deployment, InputError


def test_the_deployments_give_exactly_the_coverage_and_the_cost(client: Client) -> None:
    result = client.solve(EXAMPLES / "reserve.json")
    assert result.deployments
    assert result.strategy
    assert sum(one.probability for one in result.deployments) == 1
    coverage, cost = dict.fromkeys(result.names.strategy, Fraction(0)), Fraction(0)
    for day in result.deployments:
        for target in {target for one in day.assignments for target in one.targets}:
            coverage[target] += day.probability
        cost += day.probability * sum(Fraction(str(one.cost)) for one in day.assignments)
    assert tuple(coverage.values()) == result.strategy
    assert cost == result.cost != 0
    units = [one for day in result.deployments for one in day.assignments]
    ends = {(one.resource, one.path and (one.path[0], one.path[-1])) for one in units}
    assert ends == {("ranger", ("camp", "camp")), ("boat", None)}


def test_a_results_deployments_are_worth_what_it_says(client: Client) -> None:
    job = client.submit(EXAMPLES / "reserve.json")
    result = job.result()
    evaluation = job.evaluate(deployments=result.deployments)
    assert evaluation.worst is not None
    assert evaluation.worst.value == result.strategy_value
    assert evaluation.deployments == result.deployments
    assert evaluation == job.evaluate(result.deployments) == job.evaluate(result.raw["deployments"])


def test_a_lottery_of_ones_own_is_evaluated_net_of_its_cost(client: Client) -> None:
    job = client.submit(PATROLS)
    lottery = [
        Deployment(Fraction(1, 3), [Assignment("boat", "north")]),
        Deployment(Fraction(1, 2), [Assignment("boat", targets=["quay"])]),
        Deployment(Fraction(1, 6)),
    ]
    evaluation = job.evaluate(deployments=lottery)
    assert evaluation.worst is not None
    # The gate is open two days in three, and the northern round costs 3/4 on the third.
    assert (evaluation.worst.value, evaluation.cost) == (-4 - Fraction(1, 4), 0.25)
    assert evaluation.strategy == (1 / 3, 1 / 3, 1 / 2)
    assert job.evaluate([Fraction(1, 3), Fraction(1, 3), 0.5]) == evaluation


def test_plans_that_cannot_be_carried_out_are_refused(client: Client) -> None:
    job = client.submit(PATROLS)
    with pytest.raises(InputError, match='no schedule named "south"') as caught:
        job.evaluate([Deployment(Fraction(1), [Assignment("boat", "south")])])
    assert caught.value.place == "/deployments/0/assignments/0"
    with pytest.raises(InputError, match="no lottery"):
        job.evaluate({"gate": 1})
    with pytest.raises(TypeError, match="either"):
        job.evaluate([0, 0, 0], deployments=[Deployment(Fraction(1))])


def test_a_seed_gives_one_roster_as_objects_as_targets_and_as_csv(client: Client) -> None:
    job = client.submit(EXAMPLES / "reserve.json")
    roster = job.roster(30, seed=4)
    assert set(roster) <= {one.assignments for one in job.result().deployments or ()}
    covered = [{target for one in day for target in one.targets} for day in roster]
    assert covered == [set(names) for names in job.samples(30, seed=4)]
    rows = csv.DictReader(io.StringIO(job.samples_csv(30, seed=4)))
    assert [(row["day"], row["unit"], row["schedule"]) for row in rows if row["unit"]] == [
        (str(number), str(one.unit), one.schedule)
        for number, day in enumerate(roster, start=1)
        for one in day
    ]


def test_other_games_have_draws_but_no_deployments(client: Client) -> None:
    job = client.submit(SUPREMUM)
    assert (job.result().cost, job.result().deployments) == (None, None)
    assert job.samples_csv(2).startswith('"sample","choice 1"\n1,')
    with pytest.raises(InputError, match="use samples"):
        job.roster()
