import uuid
from fractions import Fraction

import pandas as pd
import pytest
from games import SITES, SUPREMUM
from proxy import Proxy

from firstmover import ApiError, Client, InputError, local


def test_a_revision_changes_what_its_paths_name_and_outlives_its_parent(client: Client) -> None:
    job = client.submit(SITES, resources=0)
    revision = job.revise({"/targets/dock/uncovered": Fraction(-10, 3)})
    assert job.result().value == -3
    job.delete()
    assert (revision.result().value, revision.state().parent_id) == (Fraction(-10, 3), job.id)
    assert revision.game()["targets"][0]["uncovered"] == "-10/3"
    assert revision.revise(resources=2).result().value == 0


def test_a_patch_may_be_operations_and_may_hold_a_series(client: Client) -> None:
    job = client.submit(SITES, resources=1)
    floor = {"op": "add", "path": "/targets/yard/min_coverage", "value": 0.5}
    assert job.revise([floor]).result().value == job.revise(floor).result().value == -1.5
    gains = pd.Series({"yard": 9, "dock": 2})
    revised = job.revise({"/attackers/0/uncovered": gains}).game()
    assert revised["attackers"][0]["uncovered"] == [2, 9]


def test_options_are_the_parents_unless_given(client: Client) -> None:
    job = client.submit(SUPREMUM, concept="optimistic")
    assert job.revise().result().value == 10
    assert job.revise(concept="pessimistic").result().value == 7.5


def test_a_local_game_is_revised_as_a_job_is(client: Client) -> None:
    job, game = client.submit(SITES, resources=1), local.Game(SITES, resources=1)
    patch = {"/targets/dock/uncovered": Fraction(-10, 3), "/resources": 0}
    assert game.revise(patch).to_dict() == job.revise(patch).game() != job.game()
    assert (game.revise(patch).solve().value, game.solve().value) == (
        Fraction(-10, 3),
        Fraction(-3, 4),
    )
    assert local.Game(SUPREMUM, concept="optimistic").revise([]).solve().value == 10
    with pytest.raises(InputError, match="quay"):
        game.revise({"/targets/quay/uncovered": -1})


def test_a_faulty_revision_names_its_cause(client: Client) -> None:
    job = client.submit(SITES, resources=1)
    with pytest.raises(InputError, match="quay") as caught:
        job.revise({"/resources": 2, "/targets/quay/uncovered": -1})
    assert (caught.value.place or "").startswith("/patch/1")
    with pytest.raises(ApiError) as gone:
        client.job(str(uuid.uuid4())).revise()
    assert gone.value.code == "not_found"


def test_a_revision_whose_reply_is_lost_is_made_once(proxy: Proxy) -> None:
    run = str(uuid.uuid4())
    with Client(proxy.url) as client:
        job = client.submit(SUPREMUM)
        proxy.faults = ["lose reply"]
        revision = job.revise(labels={"run": run})
        assert [found.id for found in client.jobs(label=f"run={run}")] == [revision.id]
