"""The proxy that the environment names is for other machines only."""

import os

import pytest
from games import SUPREMUM
from proxy import Proxy

from firstmover import ApiError, Client


@pytest.fixture(params=["http_proxy", "HTTP_PROXY", "ALL_PROXY"])
def office(request: pytest.FixtureRequest, proxy: Proxy, monkeypatch: pytest.MonkeyPatch) -> Proxy:
    """The environment's only proxy, which refuses and passes nothing on."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv(request.param, proxy.url)
    proxy.faults = [403]
    return proxy


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "LOCALHOST"])
def test_a_service_on_this_machine_is_reached_directly(office: Proxy, host: str) -> None:
    with Client(os.environ["FIRSTMOVER_URL"].replace("127.0.0.1", host)) as client:
        assert client.solve(SUPREMUM).value == 7.5
    assert not office.seen


@pytest.mark.parametrize("host", ["service.invalid", "localhost.invalid", "127.0.0.1.invalid"])
def test_any_other_is_asked_for_through_the_proxy(office: Proxy, host: str) -> None:
    with Client(f"http://{host}") as client, pytest.raises(ApiError, match="HTTP 403"):
        client.submit(SUPREMUM)
    assert len(office.seen) == 1
