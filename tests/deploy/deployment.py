"""Reads the Dockerfile and deploy/, down to what each container runs."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import yaml

Document = dict[str, Any]

ROOT = Path(__file__).parents[2]
KUBERNETES = ROOT / "deploy/kubernetes"
DOCKERFILE = (ROOT / "Dockerfile").read_text()
MANUAL = (ROOT / "docs/deployment.md").read_text()
COMPOSE = yaml.safe_load((ROOT / "deploy/compose.yaml").read_text())
KUSTOMIZATION = yaml.safe_load((KUBERNETES / "kustomization.yaml").read_text())
MANIFESTS: list[Document] = [
    document
    for name in KUSTOMIZATION["resources"]
    for document in yaml.safe_load_all((KUBERNETES / name).read_text())
]
IMAGE_ENVIRONMENT = dict(re.findall(r"^ENV (\w+)=(\S+)$", DOCKERFILE, re.MULTILINE))


@dataclass(frozen=True)
class Container:
    """How the image is started, and the port and path of each request made of it."""

    arguments: list[str]
    environment: dict[str, str]
    probes: set[tuple[int, str]]


def of_kind(kind: str) -> dict[str, Document]:
    """The `spec` of each manifest of a kind, by name."""
    return {m["metadata"]["name"]: m["spec"] for m in MANIFESTS if m["kind"] == kind}


def in_compose(role: str) -> Container:
    service = COMPOSE["services"][role]
    probe = urlsplit(service["healthcheck"]["test"][-1])
    environment = IMAGE_ENVIRONMENT | service["environment"]
    return Container(service["command"], environment, {(probe.port, probe.path)})


def in_kubernetes(role: str) -> Container:
    pod = of_kind("Deployment")[f"firstmover-{role}"]["template"]
    (container,) = pod["spec"]["containers"]
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    kinds = ("startupProbe", "livenessProbe", "readinessProbe")
    requests = [container[kind]["httpGet"] for kind in kinds]
    probes = {(ports[request["port"]], request["path"]) for request in requests}
    notes = pod["metadata"]["annotations"]
    probes.add((int(notes["prometheus.io/port"]), notes["prometheus.io/path"]))
    given = {entry["name"]: entry.get("value", "") for entry in container["env"]}
    return Container(container["args"], IMAGE_ENVIRONMENT | given, probes)
