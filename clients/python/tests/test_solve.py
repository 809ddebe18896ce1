import gzip
import io
import json
import pickle
import re
from decimal import Decimal
from fractions import Fraction
from importlib import metadata, resources
from typing import Any

import numpy as np
import pytest
from games import EXAMPLES, ROOT, SUPREMUM, Solve
from proxy import Proxy

import firstmover
from firstmover import Client, InputError
from firstmover._numbers import read_fraction, write_fraction

FILE = EXAMPLES / "supremum.json"
FORMS = {
    "array": SUPREMUM,
    "fortran order": np.asfortranarray(SUPREMUM),
    "single precision": SUPREMUM.astype(np.float32),
    "half precision": SUPREMUM.astype(np.float16),
    "array of fractions": np.vectorize(Fraction, otypes=[object])(SUPREMUM),
    "array for each player": list(SUPREMUM),
    "arrays of mixed types": [SUPREMUM[0], SUPREMUM[1], SUPREMUM[2].astype(int)],
    "lists": SUPREMUM.tolist(),
    "dict": json.loads(FILE.read_text()),
    "dict with an array": {"title": "named", "payoffs": SUPREMUM},
    "dict with the leader first": {"leader": 0, "payoffs": np.moveaxis(SUPREMUM[[2, 0, 1]], 3, 1)},
    "envelope": {"game": {"payoffs": SUPREMUM}, "options": {"gap": 0}},
    "path": FILE,
    "path as text": str(FILE),
    "text": FILE.read_text(),
    "text on one line": json.dumps(json.loads(FILE.read_text())),
    "packed bytes": gzip.compress(FILE.read_bytes()),
}


def test_the_package_under_test_is_the_typed_wheel() -> None:
    assert "site-packages" in firstmover.__file__
    assert resources.files("firstmover").joinpath("py.typed").is_file()
    assert firstmover.__version__ == metadata.version("firstmover")
    assert f'\nversion = "{firstmover.__version__}"' in (ROOT / "Cargo.toml").read_text()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_game_gives_the_exact_supremum(solve: Solve, form: str) -> None:
    result = solve(FORMS[form])
    assert (result.value, result.attained) == (Fraction(15, 2), False)
    assert result.limit_strategy == (Fraction(1, 2), Fraction(1, 2))
    assert result.strategy is not None
    assert sum(result.strategy) == 1
    assert result.strategy_value == 5 + 5 * result.strategy[1]


def test_options_reach_the_service_exactly(client: Client) -> None:
    result = firstmover.solve(FILE, alpha=Fraction(1, 3 * 10**9), node_limit=None, leader="Leader")
    assert client.job(result.job_id).state().raw["options"]["alpha"] == "1/3000000000"
    assert result.names.response == ("up", "right")
    assert firstmover.solve(FILE, concept="optimistic").value == 10


@pytest.mark.parametrize("payoff", [Fraction(1, 3), Decimal("0.10000000000000000001"), 2**62 + 1])
def test_payoffs_that_no_double_holds_stay_exact(client: Client, payoff: Any) -> None:
    assert client.solve([np.array([[0.5]]), np.array([[payoff]])]).value == Fraction(payoff)


def test_single_precision_means_the_same_in_binary_and_in_json(client: Client) -> None:
    payoffs = np.full((2, 1, 1), 0.1, dtype=np.float32)
    assert client.solve(payoffs).value == client.solve({"title": "t", "payoffs": payoffs}).value


def test_fractions_may_be_longer_than_python_prints() -> None:
    long = Fraction(-(10**5000) - 1, 3**9000)
    assert read_fraction(write_fraction(long)) == long


def test_a_game_without_an_equilibrium_has_no_value_or_strategy(client: Client) -> None:
    pennies = np.array([[1, -1], [-1, 1]])[:, :, None]
    result = client.solve([pennies, -pennies, 0 * pennies])
    assert (result.termination, result.value, result.strategy) == ("no_equilibrium", None, None)


def test_arrays_go_in_binary_and_large_named_games_go_compressed(proxy: Proxy) -> None:
    payoffs = np.random.default_rng(2).random((3, 30, 30, 30))
    with Client(proxy.url) as client:
        plain = client.solve(payoffs)
        named = client.solve({"title": "named", "payoffs": payoffs})
    binary, packed = (seen.body for seen in proxy.seen if seen.method == "POST")
    assert binary.startswith(b"\x93NUMPY")
    assert len(binary) < payoffs.nbytes + 256
    assert json.loads(gzip.decompress(packed))["title"] == "named"
    assert plain.value is not None
    assert plain.value == named.value


def test_bad_input_raises_an_error_with_its_place(client: Client) -> None:
    with pytest.raises(InputError, match="/payoffs/1") as caught:
        client.solve({"payoffs": [[[1, 2]], [[1, "two"]]]})
    assert pickle.loads(pickle.dumps(caught.value)).place == "/payoffs/1/0/1"
    with pytest.raises(InputError, match=r"\[0, 0, 0, 1\]"):
        client.solve(np.where(SUPREMUM == 0, np.nan, SUPREMUM))
    with pytest.raises(InputError, match="/payoffs/0/0/0/1"):
        client.solve(np.ma.masked_equal(SUPREMUM, 0))
    with pytest.raises(InputError, match="time_limt"):
        client.solve(SUPREMUM, time_limt=1)  # type: ignore[call-arg]


@pytest.mark.parametrize("page", ["docs/python.md", "clients/python/README.md"])
def test_the_examples_in_the_manual_run(page: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_a_result_says_how_its_file_was_read(client: Client) -> None:
    archive = io.BytesIO()
    np.savez_compressed(archive, A=np.array([[3, 6, 1], [2, 5, 4]]))
    result = client.solve(archive.getvalue())
    assert (result.leader, result.value) == (0, Fraction(5, 2))
    assert result.description[0].startswith("Read 2 players with 2 \u00d7 3 actions.")
    assert result.warnings[0].code == "zero_sum"
