import uuid
from fractions import Fraction
from typing import Any

import nashpy
import pytest
from games import EXAMPLES, SITES, SUPREMUM, endless
from proxy import Proxy

from firstmover import ApiError, Client, InputError, JobError, Revision, Submission


def test_a_batch_of_revisions_gives_the_curve_in_order(client: Client) -> None:
    job = client.submit(SITES, resources=1)
    parents: list[Any] = [job, job.id, job.result()]
    batch = client.submit_batch(Revision(one, {"/resources": at}) for at, one in enumerate(parents))
    results = batch.results()
    assert [result.value for result in results] == [-3, -0.75, 0]
    assert [one.id for one in batch.jobs()] == [result.job_id for result in results]
    assert batch.jobs()[0].state().batch_id == batch.id
    state = client.batch(batch.id).state()
    assert (state.status, state.counts["completed"], state.webhook) == ("completed", 3, None)


def test_a_jobs_own_options_override_the_batchs(client: Client) -> None:
    file, alpha = EXAMPLES / "supremum.json", Fraction(1, 7)
    enveloped = {"game": {"payoffs": SUPREMUM}, "options": {"concept": "pessimistic"}}
    jobs: list[Any] = [
        SUPREMUM,
        file,
        Submission(file, concept="pessimistic"),
        Submission(enveloped, alpha=alpha),
    ]
    batch = client.submit_batch([*jobs, nashpy.Game([[3, 6, 1], [2, 5, 4]])], concept="optimistic")
    assert [result.value for result in batch.results()] == [10, 10, 7.5, 7.5, 2.5]
    assert batch.jobs()[3].state().raw["options"]["alpha"] == "1/7"


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"payoffs": [[[1, 2]], [[1, "two"]]]}, "/jobs/1/game/payoffs/1/0/1"),
        (SITES, "revision of its job"),
        (EXAMPLES / "template.xlsx", "revision of its job"),
        (b'{"payoffs": [[[1]], [[1]]], "payoffs": [[[2]], [[2]]]}', "repeated"),
        (b'{"payoffs": ', "line 1"),
        (Submission(SUPREMUM, leader=0), "no leader="),  # type: ignore[call-arg]
    ],
)
def test_one_faulty_job_is_named_and_none_is_stored(client: Client, job: Any, words: str) -> None:
    run = str(uuid.uuid4())
    with pytest.raises(InputError, match=words) as caught:
        client.submit_batch([SUPREMUM, job], labels={"run": run})
    assert (caught.value.place or "").startswith("/jobs/1")
    assert not list(client.jobs(label=f"run={run}"))


def test_a_batch_is_cancelled_and_deleted_as_a_whole(client: Client) -> None:
    # The service has one worker.
    batch = client.submit_batch([endless(), SUPREMUM])
    running, queued = batch.jobs()
    next(one for one in running.watch(0.1) if one.elapsed_seconds)
    with pytest.raises(TimeoutError, match="still running"):
        batch.results(timeout=0.05)
    assert batch.cancel().counts["cancelled"] == 2
    assert running.result().termination == "cancelled"
    with pytest.raises(JobError, match=queued.id):
        batch.results()
    batch.delete()
    batch.delete()
    with pytest.raises(ApiError, match="no such job"):
        running.state()


def test_a_batch_whose_reply_is_lost_is_made_once(proxy: Proxy) -> None:
    run = str(uuid.uuid4())
    proxy.faults = ["lose reply", 503]
    with Client(proxy.url) as client:
        batch = client.submit_batch([SUPREMUM] * 2, labels={"run": run})
        assert {job.id for job in client.jobs(label=f"run={run}")} == set(batch.wait().job_ids)
