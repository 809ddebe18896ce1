"""Jobs through the client that openapi-python-client makes. `scripts/check-clients` runs these."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

import pytest
from firstmover_client import AuthenticatedClient, models
from firstmover_client.api.batches import delete_batch, get_batch, submit_batch
from firstmover_client.api.files import certificate, game
from firstmover_client.api.jobs import cancel, delete, get, list_, submit
from firstmover_client.api.planning import evaluate, samples
from firstmover_client.api.progress import progress
from firstmover_client.types import File

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def client() -> Iterator[AuthenticatedClient]:
    url = os.environ["FIRSTMOVER_URL"]
    direct = {"trust_env": False}
    with AuthenticatedClient(
        url, "secret", raise_on_unexpected_status=True, httpx_args=direct
    ) as it:
        yield it


def solved(job: object) -> tuple[models.Job, models.Solution]:
    assert isinstance(job, models.Job)
    assert isinstance(job.result, models.Solution)
    assert job.result.termination == models.Termination.OPTIMAL
    return job, job.result


def test_a_job_is_submitted_read_used_and_deleted(client: AuthenticatedClient) -> None:
    table = models.NormalFormGame.from_dict(json.loads((EXAMPLES / "supremum.json").read_text()))
    envelope = models.Envelope(game=table, options=models.Options(certificate=True))
    queued = submit.sync(client=client, body=envelope)
    assert isinstance(queued, models.Job)

    job, result = solved(get.sync(queued.id, client=client, wait=100))
    assert (result.exact.value, result.attained) == ("15/2", False)
    assert (job.game.players, job.game.to_dict()["shape"]) == (3, [2, 2, 2])
    assert solved(cancel.sync(job.id, client=client))[1] == result

    page = list_.sync(client=client)
    assert isinstance(page, models.JobList)
    assert page.jobs[0].id == job.id
    history = progress.sync(job.id, client=client)
    assert isinstance(history, models.History)
    assert history.progress[-1].upper_bound == 7.5

    plan = models.EvaluateRequest(strategy=[0.6, "2/5"])
    worth = evaluate.sync(job.id, client=client, body=plan)
    assert isinstance(worth, models.Evaluation)
    assert isinstance(worth.worst, models.Equilibrium)
    assert worth.worst.exact_value == "7"
    drawn = samples.sync(job.id, client=client, body=models.SamplesRequest(count=7))
    assert isinstance(drawn, models.Samples)
    assert len(drawn.samples) == 7
    proof = certificate.sync(job.id, client=client)
    assert isinstance(proof, File)
    assert proof.payload.read(4) == b"\x28\xb5\x2f\xfd"

    assert delete.sync_detailed(job.id, client=client).status_code == 204
    gone = get.sync(job.id, client=client)
    assert isinstance(gone, models.Problem)
    assert gone.code == "not_found"


def test_a_file_is_submitted_and_its_game_comes_back(client: AuthenticatedClient) -> None:
    with (EXAMPLES / "targets.csv").open("rb") as sheet:
        job, result = solved(submit.sync(client=client, body=File(sheet), resources=2, wait=100))
    assert (result.exact.value, job.game.to_dict()["targets"]) == ("-111/106", 6)
    back = game.sync(job.id, client=client)
    assert isinstance(back, models.SecurityGame)
    assert back.resources == 2


def test_a_bayesian_game_and_its_prospects_are_typed(client: AuthenticatedClient) -> None:
    stated = models.BayesianGame.from_dict(json.loads((EXAMPLES / "inspection.json").read_text()))
    job, result = solved(submit.sync(client=client, body=stated, wait=100))
    assert job.game.to_dict()["types"] == 3
    assert isinstance(result.prospects, list)
    assert [one.actions[0] for one in result.prospects] == result.response
    assert game.sync(job.id, client=client) == stated


def test_intervals_come_back_and_can_be_sent_again(client: AuthenticatedClient) -> None:
    with (EXAMPLES / "estimates.csv").open("rb") as sheet:
        job, result = solved(submit.sync(client=client, body=File(sheet), resources=2, wait=100))
    back = game.sync(job.id, client=client)
    assert isinstance(back, models.SecurityGame)
    assert back.attackers[0].to_dict()["uncovered"][0] == [1, 3]
    assert solved(submit.sync(client=client, body=back, wait=100))[1].value == result.value


def test_a_batch_of_revisions_is_typed(client: AuthenticatedClient) -> None:
    with (EXAMPLES / "targets.csv").open("rb") as sheet:
        parent, _ = solved(submit.sync(client=client, body=File(sheet), resources=1, wait=100))
    change = models.PatchOperation(op="replace", path="/resources", value=2)
    revision = models.Revision(from_=parent.id, patch=[change])
    job, result = solved(submit.sync(client=client, body=revision, wait=100))
    assert (job.from_, result.exact.value) == (parent.id, "-111/106")

    queued = submit_batch.sync(client=client, body=models.BatchRequest(jobs=[revision, revision]))
    assert isinstance(queued, models.Batch)
    batch = get_batch.sync(queued.id, client=client, wait=100)
    assert isinstance(batch, models.Batch)
    assert (batch.counts.completed, batch.jobs[1].batch) == (2, batch.id)
    assert delete_batch.sync_detailed(batch.id, client=client).status_code == 204


def test_kinds_of_resource_give_a_lottery_and_a_roster(client: AuthenticatedClient) -> None:
    stated = models.SecurityGame.from_dict(json.loads((EXAMPLES / "reserve.json").read_text()))
    job, result = solved(submit.sync(client=client, body=stated, wait=100))
    assert isinstance(result.deployments, list)
    plan = models.EvaluateRequest.from_dict({"deployments": result.to_dict()["deployments"]})
    worth = evaluate.sync(job.id, client=client, body=plan)
    assert isinstance(worth, models.Evaluation)
    assert worth.cost == result.cost
    drawn = samples.sync(job.id, client=client, body=models.SamplesRequest(count=7))
    assert isinstance(drawn, models.Samples)
    assert isinstance(drawn.assignments, list)
    assert all(day in [one.assignments for one in result.deployments] for day in drawn.assignments)
