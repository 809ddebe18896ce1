"""The native wheel gives what the service gives, and leaves Python free meanwhile."""

import dataclasses
import json
import os
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from importlib import metadata
from pathlib import Path
from typing import Any

import firstmover_native
import pytest
from games import EXAMPLES, PATROLS, SUPREMUM, endless

import firstmover
from firstmover import Client, InputError, Result, local

FILES: dict[str, dict[str, Any]] = {
    "supremum.json": {"alpha": Fraction(1, 7)},
    "inspection.json": {"concept": "optimistic"},
    "wildlife.json": {"follower_tolerance": "1/10"},
    "reserve.json": {},
    "market-entry.nfg": {"leader": 0},
    "estimates.csv": {"resources": 2, "columns": {"#1": "name"}},
    "template.xlsx": {"sheet": "targets"},
}


def without_circumstances(result: Result) -> Result:
    return dataclasses.replace(result, job_id="", stats={}, raw={**result.raw, "stats": {}})


def test_the_wheel_is_abi3_and_of_this_release() -> None:
    assert "Tag: cp310-abi3-" in (
        metadata.distribution("firstmover-native").read_text("WHEEL") or ""
    )
    assert firstmover_native.__version__ == firstmover.__version__


def test_a_wheel_of_another_release_is_refused(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(firstmover_native, "__version__", "0.0.1")
    with pytest.raises(ImportError, match="of one release"):
        local.solve(SUPREMUM)


@pytest.mark.parametrize("name", FILES)
def test_results_evaluations_and_draws_are_those_of_the_service(client: Client, name: str) -> None:
    job, game = (
        client.submit(EXAMPLES / name, **FILES[name]),
        local.Game(EXAMPLES / name, **FILES[name]),
    )
    result = game.solve()
    assert result.termination == "optimal"
    assert without_circumstances(result) == without_circumstances(job.result())
    assert game.reading == job.reading()
    assert game.evaluate(result) == job.evaluate(result)
    assert game.evaluate(result.strategy) == job.evaluate(result.strategy)
    assert game.samples(result, 20, seed=3) == job.samples(20, seed=3)
    assert game.samples_csv(result, 20, seed=3) == job.samples_csv(20, seed=3)
    assert game.coverage_csv(result) == job.coverage_csv()


def test_a_roster_is_drawn_from_a_result_or_from_a_coverage(client: Client) -> None:
    result = local.solve(PATROLS)
    assert local.roster(PATROLS, result, 9, seed=1) == client.submit(PATROLS).roster(9, seed=1)
    assert local.samples(PATROLS, {"quay": 1}, 2) == [("quay",), ("quay",)]


def test_options_override_the_files_and_last_for_one_solve() -> None:
    game = local.Game({"game": {"payoffs": SUPREMUM}, "options": {"concept": "optimistic"}})
    assert [game.solve(concept="pessimistic").value, game.solve().value] == [7.5, 10]


def test_certificates_pass_between_the_wheel_the_service_and_the_command(
    client: Client, tmp_path: Path
) -> None:
    file, proof = EXAMPLES / "supremum.json", tmp_path / "proof.zst"
    proof.write_bytes(local.solve(file, certificate=True).certificate or b"")
    assert subprocess.run([os.environ["FIRSTMOVER"], "verify", file, proof]).returncode == 0
    verified = local.verify(file, proof)
    assert (verified.value, verified.attained) == (Fraction(15, 2), False)
    assert local.verify(file, client.submit(file, certificate=True).certificate()) == verified
    with pytest.raises(InputError) as other:
        local.verify(SUPREMUM + 1, proof)
    with pytest.raises(InputError) as cut:
        local.verify(file, proof.read_bytes()[:-9])
    assert (other.value.code, cut.value.code) == ("wrong_game", "malformed_certificate")


@pytest.mark.parametrize(
    ("game", "options"),
    [
        ({"payoffs": [[[1, 2]], [[1, "two"]]]}, {}),
        (b"{", {}),
        (SUPREMUM, {"time_limit": -1}),
        (b"site,value\ngate,3\n", {}),
    ],
)
def test_bad_input_raises_what_the_service_raises(client: Client, game: Any, options: Any) -> None:
    with pytest.raises(InputError) as here:
        local.solve(game, **options)
    with pytest.raises(InputError) as there:
        client.solve(game, **options)
    assert here.value.args == there.value.args


def test_other_slips_are_named() -> None:
    game, other = local.Game(SUPREMUM), local.solve(PATROLS)
    slips: dict[str, Callable[[], object]] = {
        "HiGHS": lambda: game.solve(method="qcqp"),
        "time_limt": lambda: game.solve(time_limt=1),  # type: ignore[call-arg]
        "count must": lambda: game.samples([1, 0], -1),
        "seed must": lambda: game.samples([1, 0], seed=-1),
        "another game": lambda: game.coverage_csv(other),
        "cannot unpack": lambda: local.solve(b"\x1f\x8b\x08"),
        "whole number": lambda: local.solve(json.dumps(PATROLS), resources=-1),
    }
    for words, call in slips.items():
        with pytest.raises(InputError, match=words):
            call()


def test_threads_share_a_game() -> None:
    game = local.Game(SUPREMUM)
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda at: game.solve(alpha=Fraction(1, at)), range(1, 9))
        assert {result.value for result in results} == {7.5}


def solver_threads() -> int:
    """Those that the extension has started, and any that they started in turn."""
    count = 0
    for name in Path("/proc/self/task").glob("*/comm"):
        try:
            count += name.read_text() == "firstmover\n"
        except OSError:
            continue
    return count


def wait_until(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def crowd() -> local.Game:
    """Under an even coverage, millions of its profiles are tied equilibria."""
    targets = [{"covered": 1, "uncovered": -1}] * 44
    attackers = [{"covered": [-1] * 44, "uncovered": [1] * 44}] * 4
    return local.Game(
        {"interaction": "shared", "resources": 4, "targets": targets, "attackers": attackers}
    )


@pytest.mark.skipif(
    not Path("/proc/self/task").is_dir(), reason="it counts threads as Linux lists them"
)
@pytest.mark.parametrize("work", ["solve", "evaluate"])
def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work(work: str) -> None:
    def press() -> None:
        # This is Python, so it gets no further unless the call has released the GIL.
        if wait_until(lambda: solver_threads() > 0):
            os.kill(os.getpid(), signal.SIGINT)

    game = local.Game(endless()) if work == "solve" else crowd()
    assert wait_until(lambda: solver_threads() == 0)
    # A shell starts a background job with the signal ignored.
    before, keyboard = (
        signal.signal(signal.SIGINT, signal.default_int_handler),
        threading.Thread(target=press),
    )
    keyboard.start()
    with pytest.raises(KeyboardInterrupt):
        game.solve(threads=2) if work == "solve" else game.evaluate(["1/11"] * 44)
    keyboard.join()
    signal.signal(signal.SIGINT, before)
    assert wait_until(lambda: solver_threads() == 0)
    assert local.solve(SUPREMUM).value == 7.5
