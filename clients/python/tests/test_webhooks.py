"""Webhooks, to the receiver of the example backend on loopback."""

import csv
import dataclasses
import io
import time
from collections.abc import Callable, Iterator

import backend
import pytest
from games import EXAMPLES, SITES, SUPREMUM

from firstmover import Client, Delivery, InputError, Submission, Webhook


@pytest.fixture
def receiver() -> Iterator[backend.Receiver]:
    with backend.Receiver() as receiver:
        yield receiver
        receiver.shutdown()


def after_a_call(look: Callable[[], Delivery | None]) -> Delivery:
    deadline = time.monotonic() + 60
    while (now := look()) and now.status != "delivered" and not now.last_error:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert now is not None
    return now


def test_the_example_backend_ends_with_the_roster_of_its_revision(
    capsys: pytest.CaptureFixture[str], client: Client
) -> None:
    backend.main(EXAMPLES / "reserve.json")
    printed, revision = capsys.readouterr(), next(client.jobs())
    assert revision.game()["resources"][0]["count"] == 3
    assert f"With three: {revision.result()}" in printed.err
    rows = list(csv.DictReader(io.StringIO(printed.out)))
    assert {row["day"] for row in rows} == set("1234567")
    lottery = revision.result().deployments or ()
    schedules = {one.schedule for day in lottery for one in day.assignments}
    assert {row["schedule"] for row in rows if row["unit"]} <= schedules


def test_a_job_shows_its_delivery_and_never_its_secret(
    client: Client, receiver: backend.Receiver
) -> None:
    job = client.submit(SUPREMUM, webhook=receiver.webhook, concept="optimistic", leader=2)
    assert receiver.endings.get(timeout=60)["id"] == job.id
    assert after_a_call(lambda: job.state().webhook).status == "delivered"
    assert job.result().value == 10
    assert receiver.webhook.secret not in f"{receiver.webhook} {job.state().raw}"


def test_a_batch_and_a_job_in_it_are_each_announced(
    client: Client, receiver: backend.Receiver
) -> None:
    jobs = [Submission(SUPREMUM), Submission(SUPREMUM, webhook=receiver.webhook)]
    batch = client.submit_batch(jobs, webhook=receiver.webhook)
    announced = {receiver.endings.get(timeout=60)["id"] for _ in range(2)}
    assert announced == {batch.id, batch.jobs()[1].id}
    assert after_a_call(lambda: batch.state().webhook).status == "delivered"


def test_the_example_refuses_a_call_signed_with_another_secret(
    client: Client, receiver: backend.Receiver
) -> None:
    other = dataclasses.replace(receiver.webhook, secret="whsec_" + "QUJD" * 8)
    job = client.submit(SUPREMUM, webhook=other)
    delivery = after_a_call(lambda: job.state().webhook)
    job.delete()
    assert (delivery.status, "401" in (delivery.last_error or "")) == ("pending", True)
    assert receiver.endings.empty()


def test_a_sheet_gets_its_webhook_through_a_revision(
    client: Client, receiver: backend.Receiver
) -> None:
    with pytest.raises(InputError, match="revision of its job"):
        client.submit(SITES, resources=1, webhook=receiver.webhook)
    revision = client.submit(SITES, resources=1).revise(webhook=receiver.webhook)
    assert receiver.endings.get(timeout=60)["from"] == revision.state().parent_id


def test_a_faulty_secret_is_refused_at_submission(
    client: Client, receiver: backend.Receiver
) -> None:
    with pytest.raises(InputError, match="/webhook/secret"):
        client.submit(SUPREMUM, webhook=Webhook(receiver.webhook.url, "hunter2"))
