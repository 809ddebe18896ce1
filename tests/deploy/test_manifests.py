"""The manifests fit their schemas, and each other."""

import re

import kubernetes_validate
import pytest
from cloudcoil.models.keda import v1alpha1 as keda

import deployment
from deployment import KUSTOMIZATION, MANIFESTS, Document, of_kind


@pytest.mark.parametrize("manifest", MANIFESTS, ids=lambda manifest: manifest["kind"])
def test_a_manifest_fits_its_schema_and_has_no_unknown_field(manifest: Document) -> None:
    if manifest["apiVersion"] == "keda.sh/v1alpha1":
        # The model drops a field that it does not know.
        model = getattr(keda, manifest["kind"]).model_validate(manifest)
        assert model.model_dump(by_alias=True, exclude_unset=True) == manifest
    else:
        for version in ("1.30", "1.37"):
            kubernetes_validate.validate(manifest, version, strict=True)


def test_the_kustomization_lists_every_manifest() -> None:
    files = {path.name for path in deployment.KUBERNETES.glob("*.yaml")}
    assert files == {"kustomization.yaml", *KUSTOMIZATION["resources"]}


def test_the_image_follows_the_versions_of_the_crate() -> None:
    cargo = (deployment.ROOT / "Cargo.toml").read_text()
    package = dict(re.findall(r'^([a-z-]+) = "(.*)"$', cargo, re.MULTILINE))
    assert KUSTOMIZATION["images"][0]["newTag"] == package["version"]
    assert f"FROM rust:{package['rust-version']}-" in deployment.DOCKERFILE


def test_each_selector_picks_the_pods_that_it_is_meant_for() -> None:
    deployments = of_kind("Deployment")

    def picked(selector: dict[str, str]) -> list[str]:
        return [
            name
            for name, spec in deployments.items()
            if selector.items() <= spec["template"]["metadata"]["labels"].items()
        ]

    for name, spec in [*deployments.items(), *of_kind("PodDisruptionBudget").items()]:
        assert picked(spec["selector"]["matchLabels"]) == [name]
    assert picked(of_kind("Service")["firstmover"]["selector"]) == ["firstmover-api"]


def test_keda_gives_each_unfinished_job_a_solver() -> None:
    (scaling,) = of_kind("ScaledObject").values()
    (trigger,) = scaling["triggers"]
    assert scaling["scaleTargetRef"]["name"] == "firstmover-worker"
    assert "replicas" not in of_kind("Deployment")["firstmover-worker"]
    solvers = deployment.in_kubernetes("worker").environment["FIRSTMOVER_WORKERS"]
    assert trigger["metadata"]["targetQueryValue"] == solvers
    assert trigger["authenticationRef"]["name"] in of_kind("TriggerAuthentication")


def test_the_manual_creates_each_secret_that_is_read() -> None:
    references = [
        entry["valueFrom"]["secretKeyRef"]
        for spec in of_kind("Deployment").values()
        for entry in spec["template"]["spec"]["containers"][0]["env"]
        if "valueFrom" in entry
    ]
    references += of_kind("TriggerAuthentication")["firstmover-database"]["secretTargetRef"]
    for reference in references:
        assert f"create secret generic {reference['name']} " in deployment.MANUAL
        assert f"--from-literal={reference['key']}=" in deployment.MANUAL
