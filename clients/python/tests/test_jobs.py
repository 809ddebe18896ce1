import os
import subprocess
import uuid
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from games import EXAMPLES, SUPREMUM, endless

from firstmover import ApiError, Client, Job, JobError


def test_a_hard_job_reports_bounds_and_keeps_its_best_when_cancelled(client: Client) -> None:
    job = client.submit(endless())
    seen = next(one for one in job.watch(0.1) if one.strategy and one.upper_bound is not None)
    with pytest.raises(TimeoutError):
        job.result(timeout=0.05)
    result = job.cancel()
    assert result is not None
    assert (result.termination, result.value) == ("cancelled", None)
    bounds = [seen.lower_bound, result.lower_bound, result.upper_bound, seen.upper_bound]
    assert bounds == sorted(bound for bound in bounds if bound is not None)
    assert job.history()[-1].lower_bound == job.progress().lower_bound == result.lower_bound
    assert result.strategy is not None
    worst = job.evaluate(result.strategy).worst
    assert worst is not None
    assert worst.value == result.strategy_value


def test_a_job_cancelled_in_the_queue_has_no_result(client: Client) -> None:
    # The service has one worker.
    running = client.submit(endless())
    next(one for one in running.watch(0.1) if one.elapsed_seconds)
    queued = client.submit(SUPREMUM)
    assert queued.cancel() is None
    running.delete()
    with pytest.raises(JobError, match="before it started"):
        queued.result()


def test_an_interrupted_solve_cancels_its_job(
    client: Client, monkeypatch: pytest.MonkeyPatch
) -> None:
    def interrupt(_: Job) -> None:
        raise KeyboardInterrupt

    monkeypatch.setattr(Job, "result", interrupt)
    with pytest.raises(KeyboardInterrupt):
        client.solve(endless())
    assert next(client.jobs()).state().status == "cancelled"


def test_evaluate_takes_lists_arrays_and_names(client: Client) -> None:
    job = client.submit(EXAMPLES / "supremum.json")
    tie = job.evaluate([Fraction(1, 2), "1/2"])
    assert [(one.names, one.value) for one in tie.equilibria] == [
        (("down", "left"), 1),
        (("up", "right"), Fraction(15, 2)),
    ]
    assert (tie.worst, tie.best) == tie.equilibria
    assert job.evaluate(np.array([0.5, 0.5])) == job.evaluate({"first": 0.5, "second": 0.5}) == tie


def test_samples_follow_the_coverage_and_repeat_with_a_seed(client: Client) -> None:
    job = client.submit(EXAMPLES / "targets.csv", resources=2)
    patrols = job.samples(4000, seed=1)
    assert patrols == job.samples(4000, seed=1) != job.samples(4000)
    assert max(map(len, patrols)) == 2
    result, visits = job.result(), Counter(name for patrol in patrols for name in patrol)
    assert result.strategy is not None
    for name, share in zip(result.names.strategy, result.strategy, strict=True):
        assert visits[name] / 4000 == pytest.approx(float(share), abs=0.04)


def test_the_certificate_verifies(client: Client, tmp_path: Path) -> None:
    game, proof = EXAMPLES / "wildlife.json", tmp_path / "proof.zst"
    proof.write_bytes(client.submit(game, certificate=True).certificate())
    assert subprocess.run([os.environ["FIRSTMOVER"], "verify", game, proof]).returncode == 0


def test_jobs_are_listed_by_label_across_pages(client: Client) -> None:
    batch = f"a&b={uuid.uuid4()}"
    ids = [client.submit(SUPREMUM, labels={"batch": batch}).id for _ in range(53)]
    assert [job.id for job in client.jobs(label=f"batch={batch}")] == ids[::-1]


def test_a_wrong_key_is_refused() -> None:
    with Client(api_key="wrong") as client, pytest.raises(ApiError) as caught:
        client.solve(SUPREMUM)
    assert (caught.value.status, caught.value.code) == (401, "unauthorized")
