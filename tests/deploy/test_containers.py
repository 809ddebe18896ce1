"""What the deployments ask of the binary is really there. `scripts/check-deploy` runs this."""

import json
import os
import re
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import pytest

import deployment
from deployment import Container

BINARY = os.environ["FIRSTMOVER"]
DATABASE_URL = os.environ["SERVICE_DATABASE_URL"]
GAME = (deployment.ROOT / "examples/supremum.json").read_bytes()
PLATFORMS = [deployment.in_compose, deployment.in_kubernetes]


def fetch(url: str, body: bytes | None = None) -> str:
    request = Request(url, body, {"Authorization": "Bearer secret"})
    with build_opener(ProxyHandler({})).open(request, timeout=90) as reply:
        return reply.read().decode()


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True)


@contextmanager
def running(container: Container) -> Iterator[str]:
    """Runs the container's command with only its address and secrets replaced, and probes it."""
    replacements = {
        "FIRSTMOVER_WEBHOOK_HOSTS": "",
        "DATABASE_URL": DATABASE_URL,
        "FIRSTMOVER_API_KEYS": "tester:secret",
        "FIRSTMOVER_LISTEN": "127.0.0.1:0",
    }
    environment = {k: replacements.get(k, v) for k, v in container.environment.items()}
    command = [BINARY, *container.arguments]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr is not None
            started: dict[str, Any] = {}
            while "address" not in started:
                line = process.stderr.readline()
                assert line.startswith("{"), line
                started = json.loads(line)
            assert started["workers"] == int(environment["FIRSTMOVER_WORKERS"])
            url = f"http://{started['address']}"
            for port, path in container.probes:
                assert container.environment["FIRSTMOVER_LISTEN"] == f"0.0.0.0:{port}"
                assert fetch(url + path)
            yield url
        finally:
            process.terminate()
    assert process.returncode == 0


def demand() -> int:
    """What KEDA's query gives."""
    (scaling,) = deployment.of_kind("ScaledObject").values()
    query = scaling["triggers"][0]["metadata"]["query"]
    return int(output("psql", "--no-psqlrc", "-At", "--command", query, DATABASE_URL))


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_job_counts_as_demand_until_a_worker_has_solved_it(
    platform: Callable[[str], Container],
) -> None:
    with running(platform("api")) as api:
        job = json.loads(fetch(f"{api}/v1/jobs", GAME))
        assert demand() == 1
        with running(platform("worker")):
            job = json.loads(fetch(f"{api}/v1/jobs/{job['id']}?wait=60"))
        assert job["result"]["exact"]["value"] == "15/2"
        assert demand() == 0


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("role", ["api", "worker"])
def test_a_container_sets_only_variables_that_its_command_reads(
    platform: Callable[[str], Container], role: str
) -> None:
    container = platform(role)
    read = re.findall(r"\[env:\s+(\w+)", output(BINARY, *container.arguments, "--help"))
    assert set(container.environment) <= {*read, "DATABASE_URL", "PGPASSWORD"}


def test_the_manual_names_only_variables_and_metrics_that_exist() -> None:
    known = output(BINARY, "serve", "--help") + fetch(os.environ["SERVICE_URL"] + "/metrics")
    names = re.compile(r"\b(?:FIRSTMOVER|firstmover)_\w+")
    named = set(names.findall(deployment.MANUAL))
    assert named
    assert named <= set(names.findall(known))
