"""The service under test is the one that `scripts/check-python` starts."""

import os
from collections.abc import Iterator

import pytest
from games import Solve
from proxy import Proxy

from firstmover import Client, local


@pytest.fixture
def client() -> Iterator[Client]:
    assert "FIRSTMOVER_URL" in os.environ, "run these tests through scripts/check-python"
    with Client() as client:
        yield client


@pytest.fixture(params=["service", "local"])
def solve(request: pytest.FixtureRequest, client: Client) -> Solve:
    return client.solve if request.param == "service" else local.solve


@pytest.fixture
def proxy() -> Iterator[Proxy]:
    with Proxy(os.environ["FIRSTMOVER_URL"]) as proxy:
        yield proxy
        proxy.shutdown()
