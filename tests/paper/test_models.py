"""SCIP loads the exported models and finds the right values. Run by scripts/check-models."""

import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from pyscipopt import Model

Case = dict[str, Any]

CASES: dict[str, Case] = {
    case["name"]: case
    for name in ("named", "planning")
    for line in (Path(__file__).parents[1] / "cases" / f"{name}.jsonl").read_text().splitlines()
    for case in [json.loads(line)]
}

SMALL = [
    "supremum_without_maximum",
    "optimism_on_a_knife_edge",
    "closure_is_not_termwise",
    "closure_is_not_termwise_unattained",
    "duplicate_follower_action",
    "tie_between_attained_and_not",
    "leader_has_one_action",
    "follower_has_one_action",
    "all_zero",
    "leader_in_the_middle",
    "tolerant_followers",
    *[
        name
        for name, case in CASES.items()
        if name.startswith("constrained") and case["expected"]["pessimistic"]
    ][:6],
]


def firstmover(case: Case, *arguments: str) -> str:
    envelope = {"game": case["game"], "options": case.get("options", {})}
    command = [os.environ["FIRSTMOVER"], *arguments, "-"]
    return subprocess.check_output(command, input=json.dumps(envelope), text=True)


def solved(case: Case, folder: Path, *arguments: str) -> Model:
    """The case's model after SCIP has solved it, or has searched 500 nodes."""
    path = folder / "model.lp"
    path.write_text(firstmover(case, "export", "--to", *arguments))
    model = Model()
    model.hideOutput()
    model.readProblem(str(path))
    # The QCQP's dual variables have no bound, so SCIP does not always close its gap.
    model.setParam("limits/totalnodes", 500)
    model.optimize()
    return model


def supremum(case: Case) -> float:
    return float(Fraction(case["expected"]["pessimistic"]["value"]))


@pytest.mark.parametrize("name", SMALL)
def test_the_qcqp_is_worth_the_supremum(name: str, tmp_path: Path) -> None:
    model = solved(CASES[name], tmp_path, "qcqp")
    assert model.getObjVal() == pytest.approx(supremum(CASES[name]), abs=1e-2)


# Not for the QCQP: there an unbounded dual variable turns SCIP's tolerance into a broken tie.
@pytest.mark.parametrize("name", [*SMALL, "equilibrium_at_one_point"])
def test_the_milp_is_just_below_the_supremum_and_highs_does_as_well(
    name: str, tmp_path: Path
) -> None:
    case = CASES[name]
    model = solved(case, tmp_path, "restricted-milp", "--big-m", "1000")
    assert model.getStatus() == "optimal"
    assert supremum(case) - 0.1 <= model.getObjVal() <= supremum(case) + 1e-5
    ours = firstmover(case, "solve", "--json", "--method", "restricted-milp", "--big-m", "1000")
    assert json.loads(ours)["strategy_value"] >= model.getObjVal() - 1e-5


@pytest.mark.parametrize("big_m", [10, 100, 1000])
def test_the_milp_of_the_papers_example_has_its_closed_form(big_m: int, tmp_path: Path) -> None:
    case = CASES["supremum_without_maximum"]
    model = solved(case, tmp_path, "restricted-milp", "--big-m", str(big_m))
    assert model.getObjVal() == pytest.approx(7.5 - 5 * 6.5 / (2 * big_m + 5), abs=1e-5)


@pytest.mark.parametrize("form", ["qcqp", "restricted-milp"])
def test_a_game_without_an_equilibrium_has_an_infeasible_model(form: str, tmp_path: Path) -> None:
    assert solved(CASES["no_equilibrium"], tmp_path, form).getStatus() == "infeasible"
