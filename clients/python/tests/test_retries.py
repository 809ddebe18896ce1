import socket
import time
import uuid
from fractions import Fraction

import pytest
from games import SUPREMUM
from proxy import Proxy

from firstmover import ApiError, Client, InputError, UnavailableError


def test_lost_replies_and_outages_make_exactly_one_job(client: Client, proxy: Proxy) -> None:
    run = str(uuid.uuid4())
    proxy.faults = ["lose reply", 503, "lose reply", 429]
    with Client(proxy.url) as unlucky:
        job = unlucky.submit(SUPREMUM, labels={"run": run})
        assert len(proxy.seen) == 5
        assert len({seen.key for seen in proxy.seen}) == 1
        proxy.faults = [502, "lose reply"]
        assert job.result().value == Fraction(15, 2)
    assert [found.id for found in client.jobs(label=f"run={run}")] == [job.id]


def test_only_a_key_of_the_callers_joins_two_submissions(client: Client) -> None:
    key = str(uuid.uuid4())
    first, second = (client.submit(SUPREMUM, idempotency_key=key) for _ in range(2))
    assert first.id == second.id
    assert client.submit(SUPREMUM).id != client.submit(SUPREMUM).id
    with pytest.raises(InputError, match="Idempotency-Key"):
        client.submit(SUPREMUM + 1, idempotency_key=key)


def test_a_delete_whose_reply_is_lost_succeeds(proxy: Proxy) -> None:
    with Client(proxy.url) as client:
        job = client.submit(SUPREMUM)
        proxy.faults = ["lose reply"]
        job.delete()
        with pytest.raises(ApiError, match="no such job"):
            job.state()


def test_bad_input_is_not_sent_again(proxy: Proxy) -> None:
    with Client(proxy.url) as client, pytest.raises(InputError):
        client.submit({"payoffs": []})
    assert len(proxy.seen) == 1


@pytest.mark.parametrize("key", ["run 7\n", " run", "run ", "a\r\nb: c", "a\0", "Łódź", "k" * 256])
def test_a_key_that_cannot_be_sent_is_refused_at_once(proxy: Proxy, key: str) -> None:
    with Client(proxy.url) as client, pytest.raises(InputError, match="idempotency_key must"):
        client.submit(SUPREMUM, idempotency_key=key)
    assert not proxy.seen


def test_the_longest_key_arrives_as_it_is(proxy: Proxy) -> None:
    key = f"{uuid.uuid4()} night shift ".ljust(255, "~")
    with Client(proxy.url) as client:
        client.submit(SUPREMUM, idempotency_key=key)
    assert [seen.key for seen in proxy.seen] == [key]


def test_retry_after_is_honoured_within_the_patience(
    proxy: Proxy, monkeypatch: pytest.MonkeyPatch
) -> None:
    pauses: list[float] = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    proxy.faults, proxy.retry_after = [429, 503], "30"
    with Client(proxy.url, retry_for=20) as client, pytest.raises(ApiError, match="HTTP 429"):
        client.submit(SUPREMUM)
    with Client(proxy.url, retry_for=40) as client:
        client.submit(SUPREMUM)
    assert [int(pause) for pause in pauses] == [30]


def test_a_service_that_is_not_there_is_named() -> None:
    # Bound and not listening, so the port is ours and refuses connections.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        advice = f"{url}.*`firstmover.local.solve`"
        with Client(url, retry_for=0.2) as client, pytest.raises(UnavailableError, match=advice):
            client.solve(SUPREMUM)
